import type { FunctionDeclaration } from '../declaration.js';
import { assertionFunctions } from './assertion.js';
import { introspectionFunctions } from './introspection.js';

export const miscFunctions: readonly FunctionDeclaration[] = [
  ...assertionFunctions,
  ...introspectionFunctions,
];
