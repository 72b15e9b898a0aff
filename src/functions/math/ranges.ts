/** Functions that place values among others. */
import { comparatorFor } from '../../types/compare.js';
import { BIGINT, DOUBLE } from '../../types/data-type.js';
import { addExact, type Exact, MAX_INT64, toExact } from '../../types/exact.js';
import type { Value } from '../../types/value.js';
import {
  castToCommonType,
  noCommonType,
  widerTypeWithoutStrings,
} from '../coercion/common-type.js';
import { type Example, type ParameterType, scalar, type ScalarFunction } from '../declaration.js';

function extreme(name: string, direction: 1 | -1, example: Example): ScalarFunction {
  return scalar({
    names: [name],
    parameters: [
      { name: 'first', type: 'orderable' },
      { name: 'others', type: 'orderable', variadic: true },
    ],
    doc: `The ${name} of the arguments that are not NULL.`,
    examples: [example],
    coerce: (call) => castToCommonType(call, widerTypeWithoutStrings),
    returns: ({ types }) => types[0],
    nullable: (call) => call.arguments.every((operand) => operand.nullable),
    acceptsNulls: true,
    bind: ({ type, types }) => {
      const compare = comparatorFor(type);
      const better = (a: Value, b: Value): Value =>
        a === null || (b !== null && compare(b, a) * direction > 0) ? b : a;
      return types.length === 2 ? better : (...values: Value[]) => values.reduce(better);
    },
  });
}

/** The bounds may run downward. A value before the first is in bucket 0. */
function bucketOf(value: number, first: number, last: number, count: Exact): Exact | null {
  const hasBuckets = count > 0 && count < MAX_INT64 && first !== last;
  if (!hasBuckets || Number.isNaN(value) || !Number.isFinite(first) || !Number.isFinite(last)) {
    return null;
  }
  const ascending = first < last;
  if (ascending ? value < first : value > first) return 0;
  if (ascending ? value >= last : value <= last) return addExact(count, 1);
  const position = (Number(count) * (value - first)) / (last - first);
  return Number.isFinite(position) ? toExact(BigInt(Math.trunc(position)) + 1n) : 1;
}

const MEASURE: ParameterType = [DOUBLE, 'yearMonthInterval', 'dayTimeInterval'];

const widthBucket = scalar({
  names: ['width_bucket'],
  parameters: [
    { name: 'value', type: MEASURE },
    { name: 'min', type: MEASURE },
    { name: 'max', type: MEASURE },
    { name: 'count', type: BIGINT },
  ],
  doc: 'Which of `count` equal buckets between two bounds holds a value, counting from 1.',
  examples: [
    ['width_bucket(35, 0, 100, 10)', '4'],
    ['width_bucket(100, 0, 100, 10)', '11'],
  ],
  returns: ({ types }) => {
    const measures = types.slice(0, 3);
    if (measures.every(({ kind }) => kind === types[0].kind)) return BIGINT;
    throw noCommonType('The value and the bounds of width_bucket', measures);
  },
  nullable: true,
  bind: () => (value: Exact, first: Exact, last: Exact, count: Exact) =>
    bucketOf(Number(value), Number(first), Number(last), count),
});

export const rangeFunctions = [
  extreme('greatest', 1, ['greatest(1, NULL, 2.5)', '2.5']),
  extreme('least', -1, ["least('pear', NULL, 'fig')", 'fig']),
  widthBucket,
];
