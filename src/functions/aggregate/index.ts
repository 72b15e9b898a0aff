import type { FunctionDeclaration } from '../declaration.js';
import { averageFunctions } from './average.js';
import { collectFunctions } from './collect.js';
import { countFunctions } from './count.js';
import { covarianceFunctions } from './covariance.js';
import { extremeFunctions } from './extreme.js';
import { momentFunctions } from './moments.js';
import { pickFunctions } from './pick.js';
import { sumFunctions } from './sum.js';

export const aggregateFunctions: readonly FunctionDeclaration[] = [
  ...countFunctions,
  ...sumFunctions,
  ...averageFunctions,
  ...extremeFunctions,
  ...pickFunctions,
  ...collectFunctions,
  ...momentFunctions,
  ...covarianceFunctions,
];
