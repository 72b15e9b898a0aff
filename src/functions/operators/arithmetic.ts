/** The arithmetic operators as SQL names them, and their `try_` forms. */
import { nullOnError } from '../../logical/build.js';
import { isNumeric } from '../../types/data-type.js';
import { type Example, rewrite, type RewriteFunction } from '../declaration.js';
import {
  type Dispatch,
  resolveAddition,
  resolveDivision,
  resolveMultiplication,
  resolveSubtraction,
} from './dispatch.js';
import { OR_NULL } from './failure.js';
import { TWO_OPERANDS } from './operands.js';

const resolveRemainder: Dispatch = (operands, { call }) => call('remainder', ...operands);

function operator(
  symbol: string,
  resolve: Dispatch,
  doc: string,
  examples: readonly Example[],
): RewriteFunction {
  return rewrite({
    names: [symbol],
    parameters: TWO_OPERANDS,
    doc,
    examples,
    namedAfterResult: true,
    rewrite: (call, context) => resolve(call.arguments, context),
  });
}

/** Over two numbers, only the operator's own failure gives NULL. Otherwise its operands' do too. */
function tolerant(
  name: string,
  symbol: string,
  numericName: string,
  examples: readonly Example[],
): RewriteFunction {
  return rewrite({
    names: [name],
    parameters: TWO_OPERANDS,
    doc: `Like \`${symbol}\`, but gives NULL where that would overflow or fail.`,
    examples,
    rewrite: ({ arguments: operands, types }, { call }) =>
      types.every(isNumeric)
        ? call(numericName + OR_NULL, ...operands)
        : nullOnError(call(symbol, ...operands)),
  });
}

export const arithmeticOperators = [
  operator('+', resolveAddition, 'Adds numbers or intervals, or moves a date or time forward.', [
    ['1 + 2.5', '3.5'],
    ['2147483647 + 1', '-2147483648'],
    ["DATE '2024-01-31' + INTERVAL '1' MONTH", '2024-02-29'],
    ["DATE '2024-01-31' + 1", '2024-02-01'],
  ]),
  operator('-', resolveSubtraction, 'Subtracts numbers, intervals, dates or times.', [
    ['1 - 0.05', '0.95'],
    ["DATE '2024-03-01' - DATE '2024-02-01'", '29 00:00:00.000000000'],
    ["TIMESTAMP '2024-03-01 00:00:00' - INTERVAL '90' MINUTE", '2024-02-29 22:30:00'],
  ]),
  operator('*', resolveMultiplication, 'Multiplies a number or an interval by a number.', [
    ['1.5 * 1.25', '1.875'],
    ["INTERVAL '1' YEAR * 1.5", '1-6'],
  ]),
  operator('/', resolveDivision, 'Divides, in doubles unless an operand is a decimal.', [
    ['7 / 2', '3.5'],
    ['2.0 / 3', '0.666667'],
    ['1 / 0', 'NULL'],
  ]),
  operator('%', resolveRemainder, 'The remainder of a division, with the sign of the dividend.', [
    ['-7 % 3', '-1'],
    ['7.5 % 2', '1.5'],
  ]),
  rewrite({
    names: ['mod'],
    parameters: TWO_OPERANDS,
    doc: 'The same as `%`.',
    examples: [['mod(7, -3)', '1']],
    rewrite: (call, context) => resolveRemainder(call.arguments, context),
  }),
  tolerant('try_add', '+', 'add', [['try_add(127Y, 1Y)', 'NULL']]),
  tolerant('try_subtract', '-', 'subtract', [['try_subtract(-2147483648, 1)', 'NULL']]),
  tolerant('try_multiply', '*', 'multiply', [['try_multiply(65536, 65536)', 'NULL']]),
  tolerant('try_divide', '/', 'divide', [["try_divide(INTERVAL '1' DAY, 0)", 'NULL']]),
  tolerant('try_mod', '%', 'remainder', [['try_mod(7, 0)', 'NULL']]),
];
