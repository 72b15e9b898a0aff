import type { FunctionDeclaration } from '../declaration.js';
import { approximateFunctions } from './approximate.js';
import { averageFunctions } from './average.js';
import { bitFunctions } from './bits.js';
import { collectFunctions } from './collect.js';
import { countFunctions } from './count.js';
import { covarianceFunctions } from './covariance.js';
import { extremeFunctions } from './extreme.js';
import { listagg } from './listagg.js';
import { mode } from './mode.js';
import { momentFunctions } from './moments.js';
import { groupedForm } from './negative-zero.js';
import { percentileFunctions } from './percentile.js';
import { pickFunctions } from './pick.js';
import { product } from './product.js';
import { regressionFunctions } from './regression.js';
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
  ...regressionFunctions,
  ...percentileFunctions,
  ...bitFunctions,
  ...approximateFunctions,
  product,
  mode,
  listagg,
  groupedForm,
];
