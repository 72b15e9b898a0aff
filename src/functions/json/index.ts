import type { FunctionDeclaration } from '../declaration.js';
import { conversionFunctions } from './conversion.js';
import { extractionFunctions } from './extraction.js';

export const jsonFunctions: readonly FunctionDeclaration[] = [
  ...conversionFunctions,
  ...extractionFunctions,
];
