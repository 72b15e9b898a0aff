import { SparkError } from '../../errors/spark-error.js';
import type { Expression } from '../../logical/expression.js';
import { addMonths, civilOf, daysInMonth, WEEKDAY_NAMES, weekdayOf } from '../../types/calendar.js';
import { DATE, INT, SMALLINT, STRING, TINYINT } from '../../types/data-type.js';
import { bindCast } from '../cast/cast.js';
import { requireType } from '../coercion/implicit.js';
import { type CallSite, type Parameter, scalar } from '../declaration.js';

export function checkedDate(days: number): number {
  if (days === (days | 0)) return days;
  throw new SparkError('ARITHMETIC_OVERFLOW', 'The resulting date is outside the range of DATE.');
}

const DATE_AND_DAYS: readonly Parameter[] = [
  { name: 'start_date', type: DATE },
  { name: 'num_days', type: [INT, SMALLINT, TINYINT], strict: true },
];

/** The days may be a string. With ANSI off, it must be a constant that spells an integer. */
function castDays(call: CallSite): readonly Expression[] {
  const { types, settings } = call;
  if (types[1].kind !== 'string') return call.arguments;
  if (!settings.ansi) {
    const text = call.constant(1);
    if (text === undefined) return call.arguments;
    if (
      typeof text === 'string' &&
      bindCast(types[1], INT, 'try', settings).body(text as never) === null
    ) {
      const message = `\`${call.name}\` needs a whole number of days, not '${text}'.`;
      throw new SparkError('SECOND_FUNCTION_ARGUMENT_NOT_INTEGER', message);
    }
  }
  return [call.arguments[0], requireType(call, 1, INT)];
}

const dateAdd = scalar({
  names: ['date_add', 'dateadd'],
  parameters: DATE_AND_DAYS,
  coerce: castDays,
  returns: DATE,
  doc: 'The date that many days later.',
  examples: [["date_add('2024-02-28', 2)", '2024-03-01']],
  display: (texts) => `date_add(${texts.join(', ')})`,
  bind: () => (date: number, days: number) => (date + days) | 0,
});

const dateSubtract = scalar({
  names: ['date_sub'],
  parameters: DATE_AND_DAYS,
  coerce: castDays,
  returns: DATE,
  doc: 'The date that many days earlier.',
  examples: [["date_sub('2024-03-01', 1)", '2024-02-29']],
  bind: () => (date: number, days: number) => (date - days) | 0,
});

const dateDifference = scalar({
  names: ['datediff', 'date_diff'],
  parameters: [
    { name: 'endDate', type: DATE },
    { name: 'startDate', type: DATE },
  ],
  returns: INT,
  doc: 'The number of days from `startDate` to `endDate`.',
  examples: [["datediff('2024-03-01', '2024-02-01')", '29']],
  bind: () => (end: number, start: number) => (end - start) | 0,
});

const monthsAdd = scalar({
  names: ['add_months'],
  parameters: [
    { name: 'start_date', type: DATE },
    { name: 'num_months', type: INT },
  ],
  returns: DATE,
  doc: 'The date that many months later; or the last day of that month, if it is too short.',
  examples: [["add_months('2024-01-31', 1)", '2024-02-29']],
  bind: () => (date: number, months: number) => checkedDate(addMonths(date, months)),
});

const lastDay = scalar({
  names: ['last_day'],
  parameters: [{ name: 'date', type: DATE }],
  returns: DATE,
  doc: "The last day of the date's month.",
  examples: [["last_day('2024-02-10')", '2024-02-29']],
  bind: () => (date: number) => {
    const { year, month, day } = civilOf(date);
    return checkedDate(date - day + daysInMonth(year, month));
  },
});

const WEEKDAYS_BY_NAME = new Map(
  WEEKDAY_NAMES.flatMap((name, weekday) =>
    [2, 3, name.length].map((length) => [name.slice(0, length).toUpperCase(), weekday] as const),
  ),
);

const nextDay = scalar({
  names: ['next_day'],
  parameters: [
    { name: 'start_date', type: DATE },
    { name: 'day_of_week', type: STRING },
  ],
  returns: DATE,
  nullable: true,
  doc: 'The first later date on that day of the week, named in full or by two or three letters.',
  examples: [["next_day('2024-02-29', 'thu')", '2024-03-07']],
  bind:
    ({ settings }) =>
    (date: number, name: string) => {
      const weekday = WEEKDAYS_BY_NAME.get(name.toUpperCase());
      if (weekday !== undefined) return (date + 1 + ((weekday - weekdayOf(date) + 6) % 7)) | 0;
      if (!settings.ansi) return null;
      throw new SparkError('ILLEGAL_DAY_OF_WEEK', `'${name}' is not a day of the week.`);
    },
});

export const dateArithmeticFunctions = [
  dateAdd,
  dateSubtract,
  dateDifference,
  monthsAdd,
  lastDay,
  nextDay,
];
