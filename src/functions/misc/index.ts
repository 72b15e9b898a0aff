import type { FunctionDeclaration } from '../declaration.js';
import { hashFunctions } from '../hash/index.js';
import { urlFunctions } from '../url/index.js';
import { aesFunctions } from './aes.js';
import { assertionFunctions } from './assertion.js';
import { bitmapFunctions } from './bitmap.js';
import { introspectionFunctions } from './introspection.js';

export const miscFunctions: readonly FunctionDeclaration[] = [
  ...assertionFunctions,
  ...introspectionFunctions,
  ...hashFunctions,
  ...aesFunctions,
  ...urlFunctions,
  ...bitmapFunctions,
];
