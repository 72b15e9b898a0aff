/**
 * An ORC timestamp is a wall-clock time, counted from the start of 2015 in the writer's zone. Spark
 * takes it for that time in the zone of its process, whatever the session's zone is.
 */
import { daysOf, joinMicros, MICROS_PER_SECOND } from '../../types/calendar.js';
import { addExact, type Exact, fitsInt64, multiplyExact } from '../../types/exact.js';
import { findZone, UTC, type Zone } from '../../types/time-zone.js';
import { gregorianDay, gregorianInstant, oldOffsetAt, processZone } from '../julian.js';
import { Type_Kind } from './generated/orc_proto_pb.js';
import type { Next } from './run-length.js';
import type { OrcColumn } from './schema.js';
import type { Stripe } from './stripe.js';

const START_OF_2015 = joinMicros(daysOf(2015, 1, 1), 0);

export async function timestamps(column: OrcColumn, stripe: Stripe): Promise<Next<Exact>> {
  const nextSecond = await stripe.integers(column, 'data', true);
  const nextNanos = await stripe.integers(column, 'secondary', false);
  const reader = processZone();
  const isInstant = column.kind === Type_Kind.TIMESTAMP_INSTANT;
  const writer = isInstant ? UTC : writerZoneOf(stripe, reader);
  const origin = writer.toInstant(START_OF_2015);
  const keepsInstant = isInstant || writer.id === reader.id;
  const convertDay = dayConverter(stripe);
  return () => {
    const second = addExact(origin, multiplyExact(nextSecond(), MICROS_PER_SECOND));
    const nanos = nanosOf(Number(nextNanos()));
    // Before 1970, writers round towards zero if there is a millisecond or more to round.
    const borrowed = second < 0 && nanos >= 1_000_000 ? MICROS_PER_SECOND : 0;
    const written = addExact(second, Math.floor(nanos / 1000) - borrowed);
    if (!fitsInt64(written)) throw outOfRange();
    const moved = keepsInstant ? written : sameClock(written, writer, reader);
    return gregorianInstant(moved, reader, convertDay);
  };
}

export function dayConverter({ isProleptic }: Stripe): (day: number) => number {
  return isProleptic ? (day) => day : gregorianDay;
}

function writerZoneOf({ writerZone }: Stripe, otherwise: Zone): Zone {
  const zone = writerZone ? findZone(writerZone) : otherwise;
  if (!zone) throw new Error(`it was written in the unknown time zone '${writerZone}'`);
  return zone;
}

/** The low three bits count the zeros that were cut off, less one. */
function nanosOf(stored: number): number {
  const zeros = stored & 7;
  const nanos = Math.floor(stored / 8) * (zeros === 0 ? 1 : 10 ** (zeros + 1));
  if (Math.abs(nanos) < 1e9) return nanos;
  throw outOfRange();
}

/** The instant at which clocks in `to` show what those in `from` show at `instant`. */
function sameClock(instant: Exact, from: Zone, to: Zone): Exact {
  const clock = addExact(instant, oldOffsetAt(instant, from));
  const guess = addExact(clock, -oldOffsetAt(instant, to));
  return addExact(clock, -oldOffsetAt(guess, to));
}

function outOfRange(): Error {
  return new Error('a timestamp is out of range');
}
