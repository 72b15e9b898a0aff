import type { FunctionDeclaration } from '../declaration.js';
import { arrayFunctions } from './array.js';
import { concatFunctions } from './concat.js';
import { elementFunctions } from './element.js';
import { subscriptFunctions } from './extract.js';
import { higherOrderFunctions } from './higher-order.js';
import { insertionFunctions } from './insert.js';
import { mapLambdaFunctions } from './map-lambdas.js';
import { mapPartFunctions } from './map-parts.js';
import { mapFunctions } from './map.js';
import { orderFunctions } from './order.js';
import { reshapingFunctions } from './reshape.js';
import { arraySearchFunctions } from './search.js';
import { sequenceFunctions } from './sequence.js';
import { setFunctions } from './sets.js';
import { structFunctions } from './struct.js';

export const collectionFunctions: readonly FunctionDeclaration[] = [
  ...structFunctions,
  ...arrayFunctions,
  ...arraySearchFunctions,
  ...setFunctions,
  ...insertionFunctions,
  ...reshapingFunctions,
  ...orderFunctions,
  ...mapFunctions,
  ...mapPartFunctions,
  ...subscriptFunctions,
  ...elementFunctions,
  ...concatFunctions,
  ...sequenceFunctions,
  ...higherOrderFunctions,
  ...mapLambdaFunctions,
];
