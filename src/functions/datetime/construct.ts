/** Dates and timestamps from numbers. */
import { SparkError } from '../../errors/spark-error.js';
import { anyNullable } from '../../plan/build.js';
import { daysOf, isValidDate, MICROS_PER_SECOND } from '../../types/calendar.js';
import { DATE, INT, isFloating, TIMESTAMP } from '../../types/data-type.js';
import { powerOfTen } from '../../types/decimal.js';
import {
  divideExact,
  type Exact,
  fitsInt64,
  multiplyExact,
  remainderExact,
} from '../../types/exact.js';
import type { Behavior } from '../behavior.js';
import { saturateToInt64 } from '../cast/to-integral.js';
import { type Body, type BoundCall, scalar, type ScalarFunction } from '../declaration.js';
import { checkedDate } from './date-arithmetic.js';

/** Java's calendar has no year beyond this, in either direction. */
const FARTHEST_YEAR = 999_999_999;

/** A fraction of a microsecond is dropped from a FLOAT or a DOUBLE, but is an error in a DECIMAL. */
function bindSinceEpoch({ name, types: [type] }: BoundCall, unit: number): Body {
  if (isFloating(type)) {
    return (count: number) => (Number.isFinite(count) ? saturateToInt64(count * unit) : null);
  }
  const one = type.kind === 'decimal' ? powerOfTen(type.scale) : 1;
  return (count: Exact) => {
    const scaled = multiplyExact(count, unit);
    if (remainderExact(scaled, one) !== 0) {
      const message = `\`${name}\` takes at most six decimal places. Round its argument.`;
      throw new SparkError('INVALID_ARGUMENT', message);
    }
    const micros = divideExact(scaled, one);
    if (fitsInt64(micros)) return micros;
    throw new SparkError('DATETIME_OVERFLOW', 'The result is beyond the range of a timestamp.');
  };
}

function sinceEpoch(type: 'numeric' | 'integral', unit: number): Behavior<ScalarFunction> {
  return {
    parameters: [{ name: 'count', type, strict: true }],
    returns: TIMESTAMP,
    nullable: (call) => isFloating(call.types[0]) || anyNullable(call.arguments),
    bind: (call) => bindSinceEpoch(call, unit),
  };
}

const makeDate = scalar({
  names: ['make_date'],
  parameters: ['year', 'month', 'day'].map((name) => ({ name, type: INT })),
  returns: DATE,
  nullable: (call) => !call.settings.ansi || anyNullable(call.arguments),
  doc: 'The date with these fields. If there is none, NULL with ANSI off and else an error.',
  examples: [
    ['make_date(2024, 2, 29)', '2024-02-29'],
    ['make_date(2023, 2, 29)', 'NULL'],
  ],
  bind:
    ({ settings }) =>
    (year: number, month: number, day: number) => {
      if (Math.abs(year) <= FARTHEST_YEAR && isValidDate(year, month, day)) {
        return checkedDate(daysOf(year, month, day));
      }
      if (!settings.ansi) return null;
      throw new SparkError(
        'DATETIME_FIELD_OUT_OF_BOUNDS.WITH_SUGGESTION',
        `There is no day ${day} of month ${month} in the year ${year}. ` +
          'To get NULL instead, set spark.sql.ansi.enabled to false.',
      );
    },
});

export const constructFunctions = [
  makeDate,
  scalar({
    names: ['timestamp_seconds'],
    doc: 'The timestamp that many seconds after 1970-01-01 00:00 UTC.',
    examples: [['timestamp_seconds(90.5)', '1970-01-01 00:01:30.5']],
    ...sinceEpoch('numeric', MICROS_PER_SECOND),
  }),
  scalar({
    names: ['timestamp_millis'],
    doc: 'The timestamp that many milliseconds after 1970-01-01 00:00 UTC.',
    examples: [['timestamp_millis(-1)', '1969-12-31 23:59:59.999']],
    ...sinceEpoch('integral', 1000),
  }),
  scalar({
    names: ['timestamp_micros'],
    doc: 'The timestamp that many microseconds after 1970-01-01 00:00 UTC.',
    examples: [['timestamp_micros(1)', '1970-01-01 00:00:00.000001']],
    ...sinceEpoch('integral', 1),
  }),
];
