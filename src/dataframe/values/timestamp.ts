import { type Exact, floorDivideExact, multiplyExact, toExact } from '../../types/exact.js';

const MICROS_PER_MILLISECOND = 1000;

/** A TIMESTAMP: an ordinary `Date`, with the microseconds that a `Date` would drop. */
export interface Timestamp extends Date {
  /** The exact instant, since 1970-01-01 00:00 UTC. */
  readonly epochMicroseconds: bigint;
}

/**
 * The property is not enumerable, so the result still equals a plain `Date` in tests.
 * @internal
 */
export function timestampOf(micros: Exact): Timestamp {
  const date = new Date(millisecondsOf(micros));
  return Object.defineProperty(date, 'epochMicroseconds', { value: BigInt(micros) }) as Timestamp;
}

/**
 * The microseconds that a date carries count only while its time has not been changed.
 * @internal
 */
export function microsecondsOf(date: Date & Partial<Timestamp>): Exact {
  const carried = date.epochMicroseconds;
  if (typeof carried === 'bigint' && millisecondsOf(carried) === date.getTime()) {
    return toExact(carried);
  }
  return multiplyExact(date.getTime(), MICROS_PER_MILLISECOND);
}

function millisecondsOf(micros: Exact): number {
  return Number(floorDivideExact(micros, MICROS_PER_MILLISECOND));
}
