import type { FunctionDeclaration } from '../declaration.js';
import { constructFunctions } from './construct.js';
import { convertFunctions } from './convert.js';
import { currentFunctions } from './current.js';
import { dateArithmeticFunctions } from './date-arithmetic.js';
import { extractFunctions } from './extract.js';
import { fieldFunctions } from './fields.js';
import { truncateFunctions } from './truncate.js';

export const datetimeFunctions: readonly FunctionDeclaration[] = [
  ...currentFunctions,
  ...fieldFunctions,
  ...extractFunctions,
  ...dateArithmeticFunctions,
  ...truncateFunctions,
  ...convertFunctions,
  ...constructFunctions,
];
