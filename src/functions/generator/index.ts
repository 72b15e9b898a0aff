import type { FunctionDeclaration } from '../declaration.js';
import { explodeFunctions } from './explode.js';
import { stackFunctions } from './stack.js';

export const generatorFunctions: readonly FunctionDeclaration[] = [
  ...explodeFunctions,
  ...stackFunctions,
];
