/** Comparisons, IN and BETWEEN. */
import { SparkError } from '../../errors/spark-error.js';
import { and, compare, FALSE, inList, isNull, literal, not, or } from '../../logical/build.js';
import { isConstant } from '../../logical/expression-tree.js';
import type { ComparisonOperator, Expression } from '../../logical/expression.js';
import { nullInEmptyIsNull } from '../../settings/empty-in.js';
import { inText } from '../../syntax/name-text.js';
import { BOOLEAN, type DataType, isNumeric, isOrderable, typeSql } from '../../types/data-type.js';
import { powerOfTen } from '../../types/decimal.js';
import { callSiteOf } from '../call-site.js';
import { castTo } from '../cast/cast.js';
import { comparisonType, membershipType, noCommonType } from '../coercion/common-type.js';
import { castCompared } from '../coercion/compared.js';
import { withWholeBound } from '../coercion/whole-bound.js';
import { evaluateOnce } from '../conditional/evaluate-once.js';
import { insteadOf } from '../conditional/instead-of.js';
import {
  type CallSite,
  type Example,
  rewrite,
  type RewriteContext,
  type RewriteFunction,
} from '../declaration.js';
import { operandMismatch, TWO_OPERANDS } from './operands.js';

function requireOrder(type: DataType): DataType {
  if (isOrderable(type)) return type;
  const message = `Values of the type ${typeSql(type)} cannot be compared. Compare their parts.`;
  throw new SparkError('DATATYPE_MISMATCH.INVALID_ORDERING_TYPE', message);
}

function resolveComparison(operator: ComparisonOperator, written: CallSite): Expression {
  const simpler = withWholeBound(operator, written.arguments);
  if (simpler && !Array.isArray(simpler)) return insteadOf(written.arguments, simpler);
  const call = simpler ? callSiteOf({ ...written, arguments: simpler }) : written;
  const type = comparisonType(call.arguments[0], call.arguments[1], call.settings);
  if (!type) throw operandMismatch(operator, call.arguments, 'a value that can be compared');
  const [left, right] = castCompared(call, requireOrder(type));
  return compare(operator, left, right);
}

/** With ANSI off, a boolean equals 1 or 0. Spark reduces `flag = 1` to `flag`, also in its name. */
function equalityOfBooleanAndNumber(
  operator: '=' | '<=>',
  { arguments: operands, settings }: CallSite,
  { call }: RewriteContext,
): Expression | undefined {
  const flag = operands.find(({ type }) => type.kind === 'boolean');
  const number = operands.find(({ type }) => isNumeric(type));
  if (settings.ansi || !flag || !number) return undefined;
  const { type } = number;
  const one = type.kind === 'decimal' ? powerOfTen(type.scale) : 1;
  if (number.kind === 'literal' && (number.value === one || number.value === 0)) {
    const test = number.value === one ? flag : not(flag);
    return operator === '=' ? test : and([call('isnotnull', flag), test]);
  }
  const [left, right] = operands.map((operand) => castTo(operand, type, settings));
  return compare(operator, left, right);
}

function comparison(
  names: readonly [ComparisonOperator, ...string[]],
  doc: string,
  examples: readonly Example[],
): RewriteFunction {
  const [operator] = names;
  const isEquality = operator === '=' || operator === '<=>';
  return rewrite({
    names,
    parameters: TWO_OPERANDS,
    doc,
    examples,
    namedAfterResult: true,
    rewrite: (call, context) =>
      (isEquality && equalityOfBooleanAndNumber(operator, call, context)) ||
      resolveComparison(operator, call),
  });
}

const equalNull = rewrite({
  names: ['equal_null'],
  parameters: TWO_OPERANDS,
  doc: 'The same as `<=>`.',
  examples: [['equal_null(1, NULL)', 'false']],
  rewrite: (call, context) => context.call('<=>', ...call.arguments),
});

const membership = rewrite({
  names: ['in'],
  parameters: [
    { name: 'value', type: 'any' },
    { name: 'candidates', type: 'any', variadic: true, optional: true },
  ],
  doc: 'Whether a value equals any in a list. It is NULL if only a NULL could match.',
  examples: [
    ['2 IN (1, 2.0)', 'true'],
    ['3 IN (1, NULL)', 'NULL'],
  ],
  display: inText,
  rewrite: (call, context) => {
    const type = membershipType(call.types, call.settings);
    if (!type) throw noCommonType('The value and the list of IN', call.types);
    const [tested, ...list] = castCompared(call, requireOrder(type));
    if (list.length === 0) {
      return nullInEmptyIsNull(call.settings)
        ? and([isNull(tested), literal(null, BOOLEAN)])
        : FALSE;
    }
    // Spark stops at the first match, so an item after it cannot fail.
    const isLazy =
      call.settings.ansi && list.length > 1 && (isConstant(tested) || !list.every(isConstant));
    if (!isLazy || list.every(({ kind }) => kind === 'literal')) return inList(tested, list);
    return evaluateOnce(tested, context, (value) =>
      or(list.map((item) => compare('=', value, item))),
    );
  },
});

const between = rewrite({
  names: ['between'],
  parameters: [
    { name: 'value', type: 'any' },
    { name: 'lower', type: 'any' },
    { name: 'upper', type: 'any' },
  ],
  doc: 'Whether a value lies within two bounds, both included.',
  examples: [['3 BETWEEN 1 AND 3', 'true']],
  rewrite: ({ arguments: [operand, lower, upper] }, context) =>
    evaluateOnce(operand, context, (value) =>
      and([context.call('>=', value, lower), context.call('<=', value, upper)]),
    ),
});

export const comparisonOperators = [
  comparison(['=', '=='], 'Whether two values are equal. It is NULL if either is.', [
    ["1 = '1'", 'true'],
    ['NULL = NULL', 'NULL'],
  ]),
  comparison(['<=>'], 'Whether two values are equal or both NULL.', [['NULL <=> NULL', 'true']]),
  comparison(['<'], 'Whether the left value sorts before the right.', [["'B' < 'a'", 'true']]),
  comparison(['<='], 'Whether the left value is at most the right.', [['1.0 <= 1', 'true']]),
  comparison(['>'], 'Whether the left value sorts after the right.', [
    ["double('NaN') > double('Infinity')", 'true'],
  ]),
  comparison(['>='], 'Whether the left value is at least the right.', [
    ['array(1, 2) >= array(1, 3)', 'false'],
  ]),
  equalNull,
  membership,
  between,
];
