/** `extract(field FROM source)`, for dates, timestamps, times and intervals. */
import { SparkError } from '../../errors/spark-error.js';
import { didYouMean } from '../../errors/suggest.js';
import { literal } from '../../logical/build.js';
import type { Expression } from '../../logical/expression.js';
import { MICROS_PER_DAY, MICROS_PER_HOUR, MICROS_PER_MINUTE } from '../../types/calendar.js';
import {
  type DataType,
  DOUBLE,
  INT,
  isInterval,
  STRING,
  TINYINT,
  typeSql,
} from '../../types/data-type.js';
import { divideExact, type Exact, remainderExact } from '../../types/exact.js';
import type { CalendarInterval } from '../../types/value.js';
import { type CallSite, rewrite, type RewriteContext, scalar } from '../declaration.js';
import { FRACTIONAL_SECONDS } from './fields.js';

/** The function that reads each field of a date or a timestamp, and the ways to spell the field. */
const SPELLINGS: Readonly<Record<string, readonly string[]>> = {
  year: ['YEAR', 'Y', 'YEARS', 'YR', 'YRS'],
  iso_year: ['YEAROFWEEK'],
  quarter: ['QUARTER', 'QTR'],
  month: ['MONTH', 'MON', 'MONS', 'MONTHS'],
  weekofyear: ['WEEK', 'W', 'WEEKS'],
  day: ['DAY', 'D', 'DAYS'],
  dayofweek: ['DAYOFWEEK', 'DOW'],
  iso_weekday: ['DAYOFWEEK_ISO', 'DOW_ISO'],
  dayofyear: ['DOY'],
  hour: ['HOUR', 'H', 'HOURS', 'HR', 'HRS'],
  minute: ['MINUTE', 'M', 'MIN', 'MINS', 'MINUTES'],
  fractional_second: ['SECOND', 'S', 'SEC', 'SECONDS', 'SECS'],
};

interface IntervalField {
  readonly type: DataType;
  readonly read: (interval: CalendarInterval) => number;
}

function wholeUnits(micros: Exact, unit: number, largerUnit: number): number {
  return Number(divideExact(remainderExact(micros, largerUnit), unit));
}

/** From the largest to the smallest. Each has the sign of the interval. */
const INTERVAL_FIELDS: Readonly<Record<string, IntervalField>> = {
  year: { type: INT, read: ({ months }) => (months / 12) | 0 },
  month: { type: TINYINT, read: ({ months }) => (months % 12) | 0 },
  day: {
    type: INT,
    read: ({ days, microseconds }) => days + Number(divideExact(microseconds, MICROS_PER_DAY)),
  },
  hour: {
    type: TINYINT,
    read: ({ microseconds }) => wholeUnits(microseconds, MICROS_PER_HOUR, MICROS_PER_DAY),
  },
  minute: {
    type: TINYINT,
    read: ({ microseconds }) => wholeUnits(microseconds, MICROS_PER_MINUTE, MICROS_PER_HOUR),
  },
  fractional_second: {
    type: FRACTIONAL_SECONDS,
    read: ({ microseconds }) => wholeUnits(microseconds, 1, MICROS_PER_MINUTE),
  },
};

const UNITS = ['year', 'month', 'day', 'hour', 'minute', 'second'];

/** An INTERVAL DAY TO HOUR has only days and hours, and a TIME has no date. */
function fieldsOf(type: DataType): string[] {
  const between = (first: string, last: string): string[] =>
    Object.keys(INTERVAL_FIELDS).slice(UNITS.indexOf(first), UNITS.indexOf(last) + 1);
  switch (type.kind) {
    case 'yearMonthInterval':
    case 'dayTimeInterval':
      return between(type.start, type.end);
    case 'calendarInterval':
      return between('year', 'second');
    case 'time':
      return between('hour', 'second');
    default:
      return Object.keys(SPELLINGS);
  }
}

function fieldSpelled(spelling: string, type: DataType): string {
  const fields = fieldsOf(type);
  const field = fields.find((each) => SPELLINGS[each].includes(spelling.toUpperCase()));
  if (field) return field;
  const suggestion = didYouMean(
    spelling,
    fields.map((each) => SPELLINGS[each][0]),
  );
  const message = `A value of type ${typeSql(type)} has no field \`${spelling}\`.${suggestion}`;
  throw new SparkError('INVALID_EXTRACT_FIELD', message);
}

function rewriteExtract(site: CallSite, { call }: RewriteContext): Expression {
  const source = site.arguments[1];
  const spelling = site.constant(0);
  if (spelling === null) return literal(null, DOUBLE);
  if (typeof spelling !== 'string') {
    const message = `The field of \`${site.name}\` must be a constant string, such as 'YEAR'.`;
    throw new SparkError('NON_FOLDABLE_ARGUMENT', message);
  }
  const field = fieldSpelled(spelling, source.type);
  return isInterval(source.type)
    ? call('interval_field', source, literal(field, STRING))
    : call(field, source);
}

const extract = rewrite({
  names: ['extract', 'date_part', 'datepart'],
  parameters: [
    { name: 'field', type: 'any' },
    { name: 'source', type: 'any' },
  ],
  doc:
    'A field of a date, timestamp, time or interval: YEAR, YEAROFWEEK, QUARTER, MONTH, WEEK, DAY, ' +
    'DOW, DOW_ISO, DOY, HOUR, MINUTE or SECOND.',
  examples: [
    ["extract(QUARTER FROM DATE '2024-08-15')", '3'],
    ["date_part('month', DATE '2024-08-15')", '8'],
  ],
  display: (texts, { name }) => `${name}(${texts.join(name === 'date_part' ? ', ' : ' FROM ')})`,
  rewrite: rewriteExtract,
});

const intervalField = scalar({
  names: ['interval_field'],
  internal: true,
  parameters: [
    { name: 'interval', type: 'any' },
    { name: 'field', type: STRING, constant: true },
  ],
  returns: (call) => INTERVAL_FIELDS[String(call.constant(1))].type,
  doc: 'One field of an interval.',
  examples: [["extract(HOUR FROM INTERVAL '1 02:30' DAY TO MINUTE)", '2']],
  bind(call) {
    const { read } = INTERVAL_FIELDS[String(call.constant(1))];
    if (call.types[0].kind === 'calendarInterval') return read;
    return call.types[0].kind === 'yearMonthInterval'
      ? (months: number) => read({ months, days: 0, microseconds: 0 })
      : (microseconds: Exact) => read({ months: 0, days: 0, microseconds });
  },
});

export const extractFunctions = [extract, intervalField];
