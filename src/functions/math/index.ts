import type { FunctionDeclaration } from '../declaration.js';
import { elementaryFunctions } from './elementary.js';
import { factorial } from './factorial.js';
import { poissonCopies } from './poisson.js';
import { radixFunctions } from './radix.js';
import { randomFunctions } from './random.js';
import { rangeFunctions } from './ranges.js';
import { roundingFunctions } from './rounding.js';
import { vectorFunctions } from './vector.js';

export const mathFunctions: readonly FunctionDeclaration[] = [
  ...elementaryFunctions,
  ...roundingFunctions,
  ...rangeFunctions,
  ...randomFunctions,
  ...radixFunctions,
  ...vectorFunctions,
  factorial,
  poissonCopies,
];
