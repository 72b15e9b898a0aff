import type { FunctionDeclaration } from '../declaration.js';
import { aesFunctions } from './aes.js';
import { assertionFunctions } from './assertion.js';
import { bitmapFunctions } from './bitmap.js';
import { inputFileFunctions } from './input-file.js';
import { introspectionFunctions } from './introspection.js';
import { partitionFunctions } from './partitions.js';

export const miscFunctions: readonly FunctionDeclaration[] = [
  ...assertionFunctions,
  ...introspectionFunctions,
  ...aesFunctions,
  ...inputFileFunctions,
  ...bitmapFunctions,
  ...partitionFunctions,
];
