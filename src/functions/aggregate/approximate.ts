/** Aggregates that estimate. Their values are Spark's for rows in one partition. */
import { SparkError } from '../../errors/spark-error.js';
import { literal } from '../../logical/build.js';
import { callText } from '../../syntax/name-text.js';
import {
  arrayType,
  BIGINT,
  BINARY,
  type DataType,
  DATE,
  DOUBLE,
  INT,
  STRING,
  structType,
  TIMESTAMP,
  TIMESTAMP_NTZ,
} from '../../types/data-type.js';
import { decimalToDouble, rescale } from '../../types/decimal.js';
import { type Exact, negateExact } from '../../types/exact.js';
import type { Value } from '../../types/value.js';
import { type Accumulator, aggregate, type CallSite, type Parameter } from '../declaration.js';
import { shownMagnitude } from '../format/digits.js';
import { Library } from '../library.js';
import { checkValueSize } from '../size-limit.js';
import { accumulatorOf, keepValue } from './group-state.js';
import { fractionsOf, PERCENTAGE, truncated } from './percentile.js';

const library = new Library(() => import('./sketches.js'));

const MAX_INT32 = 2 ** 31 - 1;
const ROWS = 'FROM VALUES (1), (2), (2), (NULL), (9) t(x)';

/** Of the types that a sketch holds as doubles. */
const MEASURE: Parameter = {
  name: 'col',
  type: ['numeric', DATE, TIMESTAMP, TIMESTAMP_NTZ, 'yearMonthInterval', 'dayTimeInterval'],
};

function toDouble(value: Exact, type: DataType): number {
  return type.kind === 'decimal' ? decimalToDouble(value, type.scale) : Number(value);
}

function fromDouble(value: number, type: DataType): Exact {
  if (type.kind === 'double') return value;
  if (type.kind === 'float') return Math.fround(value);
  if (type.kind !== 'decimal') return truncated(value);
  const { unscaled, scale } = shownMagnitude(value);
  const magnitude = rescale(unscaled, scale, type.scale);
  return value < 0 ? negateExact(magnitude) : magnitude;
}

/**
 * Merged partial sketches would make an estimate depend on how threads shared the rows. So the
 * values are kept, and sketched in one pass. With no values the result is NULL.
 */
function inRowOrder(type: DataType, estimate: (values: readonly number[]) => Value): Accumulator {
  return accumulatorOf<number[]>({
    empty: () => [],
    add: (values, value: Exact) => keepValue(values, toDouble(value, type)),
    merge: (values, later) => later.forEach((value) => keepValue(values, value)),
    result: (values) => (values.length === 0 ? null : estimate(values)),
  });
}

/** A constant argument that must lie strictly between two bounds. */
function between(call: CallSite, index: number, below: number, above: number): number {
  const value = call.constant(index);
  if (value !== null && Number(value) > below && Number(value) < above) return Number(value);
  throw new SparkError(
    `DATATYPE_MISMATCH.${value === null ? 'UNEXPECTED_NULL' : 'VALUE_OUT_OF_RANGE'}`,
    `Argument ${index + 1} of \`${call.name}\` must be above ${below} and below ${above}.`,
  );
}

/** The number of bits that choose a register, for the relative standard deviation. */
function precisionOf(call: CallSite): number {
  const [type, given] = [
    call.types.at(1) ?? DOUBLE,
    call.arguments.length > 1 ? call.constant(1) : 0.05,
  ];
  const isFraction =
    (type.kind === 'double' || type.kind === 'decimal') && typeof given === 'number';
  const precision = isFraction ? Math.ceil(2 * Math.log2(1.106 / toDouble(given, type))) : NaN;
  if (!(precision >= 4)) {
    const message = `The deviation of \`${call.name}\` must be a constant above 0 and up to 0.39.`;
    throw new SparkError('FAILED_FUNCTION_CALL', message);
  }
  checkValueSize(2 ** precision, 'bytes');
  return precision;
}

const countDistinct = aggregate({
  names: ['approx_count_distinct'],
  library,
  parameters: [
    { name: 'expr', type: 'any' },
    { name: 'relativeSD', type: 'any', optional: true },
  ],
  returns(call) {
    precisionOf(call);
    return BIGINT;
  },
  nullable: false,
  doc: 'The number of distinct values by HyperLogLog++, by default with a standard deviation of 5%.',
  examples: [[`SELECT approx_count_distinct(x) ${ROWS}`, '3']],
  display: ([text], { name, distinct }) => callText(name, [text], distinct),
  bind: (call) => accumulatorOf(library.module.hyperLogLog(call.types[0], precisionOf(call))),
});

const percentile = aggregate({
  names: ['percentile_approx', 'approx_percentile'],
  library,
  parameters: [
    MEASURE,
    PERCENTAGE,
    { name: 'accuracy', type: 'integral', constant: true, default: literal(10_000, INT) },
  ],
  returns(call) {
    between(call, 2, 0, MAX_INT32 + 1);
    return typeof fractionsOf(call, 1) === 'number'
      ? call.types[0]
      : arrayType(call.types[0], false);
  },
  doc: 'A value whose rank is within `1 / accuracy` of the percentage, or an array of them.',
  examples: [[`SELECT percentile_approx(x, array(0.5, 1)) ${ROWS}`, '[2,9]']],
  bind(call) {
    const { addToSummary, emptySummary, quantilesOf } = library.module;
    const [[type], fractions] = [call.types, fractionsOf(call, 1)];
    const error = 1 / Number(call.constant(2));
    return inRowOrder(type, (values) => {
      const summary = emptySummary(error);
      for (const value of values) addToSummary(summary, value);
      const found = quantilesOf(summary, [fractions].flat()).map((each) => fromDouble(each, type));
      return typeof fractions === 'number' ? found[0] : found.length > 0 ? found : null;
    });
  },
});

const histogram = aggregate({
  names: ['histogram_numeric'],
  library,
  parameters: [MEASURE, { name: 'nb', type: INT, constant: true }],
  returns(call) {
    between(call, 1, 1, MAX_INT32 + 1);
    return arrayType(
      structType([
        { name: 'x', type: call.types[0], nullable: true },
        { name: 'y', type: DOUBLE, nullable: true },
      ]),
    );
  },
  doc: 'Up to `nb` bins of uneven width, each with its center `x` and its height `y`.',
  examples: [[`SELECT histogram_numeric(x, 2) ${ROWS}`, '[{"x":1,"y":3.0},{"x":9,"y":1.0}]']],
  bind(call) {
    const { addToHistogram, emptyHistogram } = library.module;
    const [[type], capacity] = [call.types, Number(call.constant(1))];
    return inRowOrder(type, (values) => {
      const bins = emptyHistogram(capacity);
      for (const value of values) addToHistogram(bins, value);
      return bins.centers.map((center, index) => [fromDouble(center, type), bins.heights[index]]);
    });
  },
});

function countMinShape(call: CallSite): [depth: number, width: number, seed: number] {
  const width = Math.ceil(2 / between(call, 1, 0, Infinity));
  const depth = Math.ceil(-Math.log1p(-between(call, 2, 0, 1)) / Math.LN2);
  between(call, 3, -Infinity, Infinity);
  checkValueSize(8 * depth * width, 'bytes');
  return [depth, width, Number(BigInt.asIntN(32, BigInt(call.constant(3) as Exact)))];
}

const countMinSketch = aggregate({
  names: ['count_min_sketch'],
  library,
  parameters: [
    { name: 'column', type: ['integral', STRING, BINARY], strict: true },
    { name: 'epsilon', type: DOUBLE, strict: true, constant: true },
    { name: 'confidence', type: DOUBLE, strict: true, constant: true },
    { name: 'seed', type: [INT, BIGINT], strict: true, constant: true },
  ],
  acceptsNamedArguments: true,
  returns(call) {
    countMinShape(call);
    return BINARY;
  },
  nullable: false,
  doc: "A count-min sketch of the values, in the format that Spark's `CountMinSketch` reads.",
  examples: [[`SELECT length(count_min_sketch(x, 0.5D, 0.5D, 1)) ${ROWS}`, '60']],
  bind: (call) => accumulatorOf(library.module.countMin(...countMinShape(call))),
});

export const approximateFunctions = [countDistinct, percentile, histogram, countMinSketch];
