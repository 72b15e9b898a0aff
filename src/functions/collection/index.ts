import type { FunctionDeclaration } from '../declaration.js';
import { arrayFunctions } from './array.js';
import { concatFunctions } from './concat.js';
import { elementFunctions } from './element.js';
import { extractionFunctions } from './extract.js';
import { higherOrderFunctions } from './higher-order.js';
import { mapFunctions } from './map.js';
import { sequenceFunctions } from './sequence.js';
import { structFunctions } from './struct.js';

export const collectionFunctions: readonly FunctionDeclaration[] = [
  ...structFunctions,
  ...arrayFunctions,
  ...mapFunctions,
  ...extractionFunctions,
  ...elementFunctions,
  ...concatFunctions,
  ...sequenceFunctions,
  ...higherOrderFunctions,
];
