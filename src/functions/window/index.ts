import type { FunctionDeclaration } from '../declaration.js';
import { offsetFunctions } from './offset.js';
import { rankingFunctions } from './ranking.js';

export const windowFunctions: readonly FunctionDeclaration[] = [
  ...rankingFunctions,
  ...offsetFunctions,
];
