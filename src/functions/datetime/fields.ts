/** The fields of dates and of times of day. */
import {
  civilOf,
  daysOf,
  MICROS_PER_HOUR,
  MICROS_PER_MINUTE,
  MICROS_PER_SECOND,
  MICROSECOND_SCALE,
  MONTH_NAMES,
  splitMicros,
  WEEKDAY_NAMES,
  weekdayOf,
} from '../../types/calendar.js';
import { DATE, decimalType, INT, STRING, TIMESTAMP, TIMESTAMP_NTZ } from '../../types/data-type.js';
import type { Exact } from '../../types/exact.js';
import type { Behavior } from '../behavior.js';
import { scalar, type ScalarFunction } from '../declaration.js';
import { zoneFor } from './clock.js';
import { weekOfYear, yearOfWeek } from './week.js';

export const FRACTIONAL_SECONDS = decimalType(8, 6);

function dateField(read: (days: number) => number): Behavior<ScalarFunction> {
  return { parameters: [{ name: 'date', type: DATE }], returns: INT, bind: () => read };
}

function nameField(
  names: readonly string[],
  read: (days: number) => number,
): Behavior<ScalarFunction> {
  const short = names.map((name) => name.slice(0, 3));
  return { ...dateField(read), returns: STRING, bind: () => (days: number) => short[read(days)] };
}

/** A TIMESTAMP shows the clock of the session's time zone. */
function clockField(read: (microOfDay: number) => number): Behavior<ScalarFunction> {
  return {
    parameters: [{ name: 'expr', type: [TIMESTAMP, TIMESTAMP_NTZ, 'time'] }],
    returns: INT,
    bind({ types, settings }) {
      const [type] = types;
      if (type.kind === 'time') {
        // A TIME that was cast from text can hold more digits than its precision.
        const step = 10 ** (MICROSECOND_SCALE - type.precision);
        return (micros: number) => read(micros - (micros % step));
      }
      const zone = zoneFor(type, settings);
      return (micros: Exact) => read(splitMicros(zone.toLocal(micros)).microOfDay);
    },
  };
}

export const fieldFunctions = [
  scalar({
    names: ['year'],
    doc: 'The year of a date.',
    examples: [["year('2024-02-29')", '2024']],
    ...dateField((days) => civilOf(days).year),
  }),
  scalar({
    names: ['quarter'],
    doc: 'The quarter of the year, from 1 to 4.',
    examples: [["quarter('2024-04-01')", '2']],
    ...dateField((days) => Math.ceil(civilOf(days).month / 3)),
  }),
  scalar({
    names: ['month'],
    doc: 'The month, from 1 to 12.',
    examples: [["month('2024-02-29')", '2']],
    ...dateField((days) => civilOf(days).month),
  }),
  scalar({
    names: ['day', 'dayofmonth'],
    doc: 'The day of the month, from 1.',
    examples: [["day('2024-02-29')", '29']],
    ...dateField((days) => civilOf(days).day),
  }),
  scalar({
    names: ['dayofyear'],
    doc: 'The day of the year, from 1.',
    examples: [["dayofyear('2024-12-31')", '366']],
    ...dateField((days) => days - daysOf(civilOf(days).year, 1, 1) + 1),
  }),
  scalar({
    names: ['dayofweek'],
    doc: 'The day of the week, from 1 for Sunday to 7 for Saturday.',
    examples: [["dayofweek('2024-02-29')", '5']],
    ...dateField((days) => weekdayOf(days + 1) + 1),
  }),
  scalar({
    names: ['weekday'],
    doc: 'The day of the week, from 0 for Monday to 6 for Sunday.',
    examples: [["weekday('2024-02-29')", '3']],
    ...dateField(weekdayOf),
  }),
  scalar({
    names: ['dayname'],
    doc: 'The first three letters of the day of the week, in English.',
    examples: [["dayname('2024-02-29')", 'Thu']],
    ...nameField(WEEKDAY_NAMES, weekdayOf),
  }),
  scalar({
    names: ['monthname'],
    doc: 'The first three letters of the month, in English.',
    examples: [["monthname('2024-02-29')", 'Feb']],
    ...nameField(MONTH_NAMES, (days) => civilOf(days).month - 1),
  }),
  scalar({
    names: ['weekofyear'],
    doc: "The ISO week of the year. Weeks start on Monday, and week 1 has the year's first Thursday.",
    examples: [["weekofyear('2021-01-03')", '53']],
    ...dateField(weekOfYear),
  }),
  scalar({
    names: ['iso_weekday'],
    internal: true,
    doc: 'The day of the week, from 1 for Monday to 7 for Sunday.',
    examples: [["extract(DOW_ISO FROM DATE '2021-01-03')", '7']],
    ...dateField((days) => weekdayOf(days) + 1),
  }),
  scalar({
    names: ['iso_year'],
    internal: true,
    doc: "The year that the date's ISO week belongs to.",
    examples: [["extract(YEAROFWEEK FROM DATE '2021-01-03')", '2020']],
    ...dateField(yearOfWeek),
  }),
  scalar({
    names: ['hour'],
    doc: 'The hour of a timestamp or a time, from 0 to 23.',
    examples: [["hour('2024-02-29 13:45:30')", '13']],
    ...clockField((micros) => Math.floor(micros / MICROS_PER_HOUR)),
  }),
  scalar({
    names: ['minute'],
    doc: 'The minute of a timestamp or a time, from 0 to 59.',
    examples: [["minute('2024-02-29 13:45:30')", '45']],
    ...clockField((micros) => Math.floor(micros / MICROS_PER_MINUTE) % 60),
  }),
  scalar({
    names: ['second'],
    doc: 'The whole second of a timestamp or a time, from 0 to 59.',
    examples: [["second('2024-02-29 13:45:30.9')", '30']],
    ...clockField((micros) => Math.floor(micros / MICROS_PER_SECOND) % 60),
  }),
  scalar({
    names: ['fractional_second'],
    internal: true,
    doc: 'The second of a timestamp or a time, with its fraction.',
    examples: [["extract(SECOND FROM '2024-02-29 13:45:30.9')", '30.900000']],
    ...clockField((micros) => micros % MICROS_PER_MINUTE),
    returns: FRACTIONAL_SECONDS,
  }),
];
