/** Dates and timestamps as counts since 1970-01-01 00:00 UTC. */
import { SparkError } from '../../errors/spark-error.js';
import { anyNullable } from '../../logical/build.js';
import { MICROS_PER_SECOND } from '../../types/calendar.js';
import { BIGINT, DATE, INT, isFloating, TIMESTAMP } from '../../types/data-type.js';
import { powerOfTen } from '../../types/decimal.js';
import {
  divideExact,
  type Exact,
  floorDivideExact,
  multiplyExact,
  remainderExact,
} from '../../types/exact.js';
import type { Behavior } from '../behavior.js';
import { UNCHANGED } from '../cast/conversion.js';
import { saturateToInt64 } from '../cast/to-integral.js';
import { type Body, type BoundCall, scalar, type ScalarFunction } from '../declaration.js';
import { checkedMicros } from './clock.js';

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
    return checkedMicros(divideExact(scaled, one));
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

function untilTimestamp(unit: number): Behavior<ScalarFunction> {
  return {
    parameters: [{ name: 'timestamp', type: TIMESTAMP, strict: true }],
    returns: BIGINT,
    bind: () => (micros: Exact) => floorDivideExact(micros, unit),
  };
}

export const epochFunctions = [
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
  scalar({
    names: ['unix_seconds'],
    doc: 'The seconds since 1970-01-01 00:00 UTC, rounded down.',
    examples: [["unix_seconds(TIMESTAMP '1969-12-31 23:59:59.5')", '-1']],
    ...untilTimestamp(MICROS_PER_SECOND),
  }),
  scalar({
    names: ['unix_millis'],
    doc: 'The milliseconds since 1970-01-01 00:00 UTC, rounded down.',
    examples: [["unix_millis(TIMESTAMP '1970-01-01 00:00:01')", '1000']],
    ...untilTimestamp(1000),
  }),
  scalar({
    names: ['unix_micros'],
    doc: 'The microseconds since 1970-01-01 00:00 UTC.',
    examples: [["unix_micros(TIMESTAMP '1970-01-01 00:00:01')", '1000000']],
    ...untilTimestamp(1),
  }),
  scalar({
    names: ['unix_date'],
    parameters: [{ name: 'date', type: DATE, strict: true }],
    returns: INT,
    doc: 'The days since 1970-01-01.',
    examples: [["unix_date(DATE '1970-02-01')", '31']],
    bind: () => UNCHANGED,
  }),
  scalar({
    names: ['date_from_unix_date'],
    parameters: [{ name: 'days', type: INT }],
    returns: DATE,
    doc: 'The date that many days after 1970-01-01.',
    examples: [['date_from_unix_date(31)', '1970-02-01']],
    bind: () => UNCHANGED,
  }),
];
