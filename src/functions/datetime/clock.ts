/** Moving timestamps along a zone's calendar and clock. */
import { SparkError } from '../../errors/spark-error.js';
import type { Settings } from '../../settings/settings.js';
import { addMonths, joinMicros, MICROS_PER_DAY, splitMicros } from '../../types/calendar.js';
import type { DataType } from '../../types/data-type.js';
import {
  addExact,
  divideExact,
  type Exact,
  fitsInt64,
  multiplyExact,
  remainderExact,
  subtractExact,
} from '../../types/exact.js';
import { UTC, type Zone, zoneOf } from '../../types/time-zone.js';
import type { CalendarInterval } from '../../types/value.js';

/** The zone that shows values of the type. Those that are already wall-clock times need none. */
export function zoneFor({ kind }: DataType, { timeZone }: Settings): Zone {
  return kind === 'timestamp_ntz' || kind === 'time' ? UTC : zoneOf(timeZone);
}

export function checkedMicros(microseconds: Exact): Exact {
  if (fitsInt64(microseconds)) return microseconds;
  throw new SparkError('DATETIME_OVERFLOW', 'The result is beyond the range of a timestamp.');
}

/** Each whole 24 hours of a length count as a calendar day, whatever the clocks do on it. */
export function daysAndRest(length: Exact): CalendarInterval {
  return {
    months: 0,
    days: Number(divideExact(length, MICROS_PER_DAY)),
    microseconds: remainderExact(length, MICROS_PER_DAY),
  };
}

/** Keeps the time on the clock. Where that time comes twice, it keeps the offset too if it can. */
function moveByCalendar(instant: Exact, months: number, days: number, zone: Zone): Exact {
  if (months === 0 && days === 0) return instant;
  const local = zone.toLocal(instant);
  const start = splitMicros(local);
  const moved = joinMicros(addMonths(start.days, months) + days, start.microOfDay);
  const atSameOffset = checkedMicros(addExact(instant, subtractExact(moved, local)));
  return zone.toLocal(atSameOffset) === moved ? atSameOffset : zone.toInstant(moved);
}

export function timestampMover(zone: Zone, direction: 1 | -1) {
  return (instant: Exact, { months, days, microseconds }: CalendarInterval): Exact => {
    const byMonths = moveByCalendar(instant, months * direction, 0, zone);
    const byDays = moveByCalendar(byMonths, 0, days * direction, zone);
    return checkedMicros(addExact(byDays, multiplyExact(microseconds, direction)));
  };
}
