import { SparkError } from '../../errors/spark-error.js';
import type { LiteralTerm, Term } from '../../syntax/expression.js';
import { MICROS_PER_HOUR, MICROS_PER_SECOND } from '../../types/calendar.js';
import type { CalendarInterval } from '../../types/value.js';

const WIDEST_OFFSET = 18 * MICROS_PER_HOUR;

/** The zone that the string or the interval of SET TIME ZONE stands for. */
export function zoneId(zone: Term): string {
  if (zone.kind !== 'literal') {
    const message = 'SET TIME ZONE takes a string, an interval or LOCAL.';
    throw new SparkError('INVALID_QUERY', message, { span: zone.span });
  }
  if (typeof zone.value === 'string') return zone.value;
  const offset = microsecondsOf(zone);
  if (offset === undefined || Math.abs(offset) > WIDEST_OFFSET || offset % MICROS_PER_SECOND) {
    const message = 'The offset of a time zone must be whole seconds, and at most 18 hours.';
    const condition = 'INVALID_INTERVAL_FORMAT.TIMEZONE_INTERVAL_OUT_OF_RANGE';
    throw new SparkError(condition, message, { span: zone.span });
  }
  return offsetId(offset / MICROS_PER_SECOND);
}

/** Gives `undefined` for an interval that counts in calendar units. */
function microsecondsOf({ type, value }: LiteralTerm): number | undefined {
  if (type.kind === 'dayTimeInterval') return Number(value);
  if (type.kind !== 'calendarInterval') return undefined;
  const { months, days, microseconds } = value as CalendarInterval;
  return months === 0 && days === 0 ? Number(microseconds) : undefined;
}

/** As Java spells it: `Z`, `+01:00` or `-15:40:32`. */
function offsetId(seconds: number): string {
  if (seconds === 0) return 'Z';
  const size = Math.abs(seconds);
  const parts = [Math.floor(size / 3600), Math.floor(size / 60) % 60];
  if (size % 60 !== 0) parts.push(size % 60);
  return (seconds < 0 ? '-' : '+') + parts.map((part) => String(part).padStart(2, '0')).join(':');
}
