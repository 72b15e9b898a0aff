import type { Span } from '../../errors/span.js';
import { located, SparkError } from '../../errors/spark-error.js';
import type { LiteralTerm } from '../../syntax/expression.js';
import { setting, type Settings } from '../../settings/settings.js';
import { MICROS_PER_DAY } from '../../types/calendar.js';
import {
  CALENDAR_INTERVAL,
  type DayTimeIntervalType,
  dayTimeIntervalType,
  type YearMonthIntervalType,
  yearMonthIntervalType,
} from '../../types/data-type.js';
import {
  addExact,
  divideExact,
  fitsInt64,
  multiplyExact,
  remainderExact,
} from '../../types/exact.js';
import {
  parseCalendarInterval,
  parseDayTimeInterval,
  parseYearMonthInterval,
} from '../../types/interval-text.js';
import { invalidQuery, literalTerm } from '../terms.js';

const YEAR_MONTH_FIELDS = ['year', 'month'] as const;
const DAY_TIME_FIELDS = ['day', 'hour', 'minute', 'second'] as const;

/** The type from one field to the same or a later one, if there is such a type. */
export function intervalTypeOf(
  start: string,
  end: string,
): YearMonthIntervalType | DayTimeIntervalType | undefined {
  const months = YEAR_MONTH_FIELDS.filter((field) => field === start || field === end);
  if (months[0] === start && months.at(-1) === end) {
    return yearMonthIntervalType(months[0], months.at(-1));
  }
  const times = DAY_TIME_FIELDS.filter((field) => field === start || field === end);
  const isOrdered = times[0] === start && times.at(-1) === end;
  return isOrdered ? dayTimeIntervalType(times[0], times.at(-1)) : undefined;
}

/** `1 year 2 months`. The type runs from the largest unit that is written to the smallest. */
export function unitsInterval(text: string, span: Span, settings: Settings): LiteralTerm {
  const interval = located(span, () => parseCalendarInterval(text));
  if (isLegacy(settings)) return literalTerm(interval, CALENDAR_INTERVAL, span);

  const units = text.toLowerCase().replaceAll('week', 'day');
  const months = YEAR_MONTH_FIELDS.filter((field) => units.includes(field));
  const times = DAY_TIME_FIELDS.filter((field) => units.includes(field));
  if (months.length > 0 && times.length > 0) {
    const message = 'An interval cannot mix years or months with smaller units. Use two intervals.';
    throw invalidQuery(message, span);
  }
  if (months.length > 0) {
    return literalTerm(interval.months, yearMonthIntervalType(months[0], months.at(-1)), span);
  }
  const micros = addExact(multiplyExact(interval.days, MICROS_PER_DAY), interval.microseconds);
  if (!fitsInt64(micros)) {
    throw new SparkError(
      'INTERVAL_ARITHMETIC_OVERFLOW.WITHOUT_SUGGESTION',
      'The interval is too long.',
      { span },
    );
  }
  return literalTerm(micros, dayTimeIntervalType(times[0], times.at(-1)), span);
}

/** `'1-2' YEAR TO MONTH`. */
export function rangeInterval(
  { text, start, end }: { text: string; start: string; end: string },
  span: Span,
  settings: Settings,
): LiteralTerm {
  const type = start === end ? undefined : intervalTypeOf(start, end);
  if (!type) {
    const message = `There is no interval from ${start} to ${end}.`;
    throw new SparkError('INVALID_INTERVAL_FORMAT.UNSUPPORTED_FROM_TO_EXPRESSION', message, {
      span,
    });
  }
  if (type.kind === 'yearMonthInterval') {
    const months = located(span, () => parseYearMonthInterval(text, type));
    if (!isLegacy(settings)) return literalTerm(months, type, span);
    return literalTerm({ months, days: 0, microseconds: 0 }, CALENDAR_INTERVAL, span);
  }
  const micros = located(span, () => parseDayTimeInterval(text, type));
  if (!isLegacy(settings)) return literalTerm(micros, type, span);
  const days = Number(divideExact(micros, MICROS_PER_DAY));
  const microseconds = remainderExact(micros, MICROS_PER_DAY);
  return literalTerm({ months: 0, days, microseconds }, CALENDAR_INTERVAL, span);
}

function isLegacy(settings: Settings): boolean {
  return setting(settings, 'spark.sql.legacy.interval.enabled');
}
