import type { FunctionDeclaration } from '../declaration.js';
import { constructFunctions } from './construct.js';
import { convertFunctions } from './convert.js';
import { currentFunctions } from './current.js';
import { dateArithmeticFunctions } from './date-arithmetic.js';
import { epochFunctions } from './epoch.js';
import { extractFunctions } from './extract.js';
import { fieldFunctions } from './fields.js';
import { makeIntervalFunctions } from './make-interval.js';
import { timeWindowFunctions } from './time-windows.js';
import { timeFunctions } from './time.js';
import { timestampArithmeticFunctions } from './timestamp-arithmetic.js';
import { truncateFunctions } from './truncate.js';
import { zoneFunctions } from './zones.js';

export const datetimeFunctions: readonly FunctionDeclaration[] = [
  ...currentFunctions,
  ...fieldFunctions,
  ...extractFunctions,
  ...dateArithmeticFunctions,
  ...truncateFunctions,
  ...convertFunctions,
  ...constructFunctions,
  ...epochFunctions,
  ...makeIntervalFunctions,
  ...timeFunctions,
  ...timeWindowFunctions,
  ...timestampArithmeticFunctions,
  ...zoneFunctions,
];
