import type { FunctionDeclaration } from '../declaration.js';
import { arithmeticOperators } from './arithmetic.js';
import { bitwiseOperators } from './bitwise.js';
import { comparisonOperators } from './comparison.js';
import { datetimeOperators } from './datetimes.js';
import { intervalOperators } from './intervals.js';
import { logicalOperators } from './logic.js';
import { numericOperators } from './numeric.js';
import { signOperators } from './sign.js';

export const operatorFunctions: readonly FunctionDeclaration[] = [
  ...arithmeticOperators,
  ...numericOperators,
  ...intervalOperators,
  ...datetimeOperators,
  ...signOperators,
  ...bitwiseOperators,
  ...comparisonOperators,
  ...logicalOperators,
];
