import type { FunctionDeclaration } from '../declaration.js';
import { hllFunctions } from './hll-functions.js';
import { kllFunctions } from './kll-functions.js';
import { thetaFunctions } from './theta-functions.js';
import { topKFunctions } from './top-k-functions.js';

export const sketchFunctions: readonly FunctionDeclaration[] = [
  ...hllFunctions,
  ...thetaFunctions,
  ...kllFunctions,
  ...topKFunctions,
];
