/** The functions of the TIME type. */
import { SparkError } from '../../errors/spark-error.js';
import { literal, nullOnError } from '../../logical/build.js';
import { callText } from '../../syntax/name-text.js';
import { MICROS_PER_SECOND, MICROSECOND_SCALE, splitMicros } from '../../types/calendar.js';
import { BIGINT, type DataType, INT, STRING } from '../../types/data-type.js';
import { parseTime } from '../../types/datetime-text.js';
import { divideExact, type Exact } from '../../types/exact.js';
import { zoneOf } from '../../types/time-zone.js';
import { quoteString } from '../../types/value-text.js';
import { castTo } from '../cast/cast.js';
import { type Parameter, rewrite, scalar } from '../declaration.js';
import { microOfDayOf, SECONDS } from './construct.js';
import { parsingByPattern } from './patterns.js';
import { CLOCK_UNITS } from './units.js';

const TIME: DataType = { kind: 'time', precision: MICROSECOND_SCALE };
const UNIT: Parameter = { name: 'unit', type: STRING };
const TEXT_AND_PATTERN: readonly Parameter[] = [
  { name: 'str', type: STRING, strict: true },
  { name: 'format', type: STRING, strict: true, optional: true },
];

function lengthOf(unit: string): number {
  const length = CLOCK_UNITS.get(unit.toUpperCase());
  if (length !== undefined) return length;
  const message = `'${unit}' is not a unit of a TIME. Use ${[...CLOCK_UNITS.keys()].join(', ')}.`;
  throw new SparkError('INVALID_PARAMETER_VALUE.TIME_UNIT', message);
}

function readTime(text: string): number {
  const time = parseTime(text);
  if (time !== undefined) return time;
  const message = `${quoteString(text)} is not a time. Use try_to_time to get NULL instead.`;
  throw new SparkError('CANNOT_PARSE_TIME', message);
}

const currentTime = rewrite({
  names: ['current_time'],
  parameters: [
    { name: 'precision', type: INT, constant: true, default: literal(MICROSECOND_SCALE, INT) },
  ],
  doc: "The time on the session's clock when the statement began, with that many decimal places.",
  examples: [['hour(current_time()) = hour(now())', 'true']],
  rewrite(call, { now, settings }) {
    const precision = call.constant(0);
    if (typeof precision !== 'number' || precision < 0 || precision > MICROSECOND_SCALE) {
      const reason = precision === null ? 'UNEXPECTED_NULL' : 'VALUE_OUT_OF_RANGE';
      throw new SparkError(`DATATYPE_MISMATCH.${reason}`, 'A precision must be from 0 to 6.');
    }
    const { microOfDay } = splitMicros(zoneOf(settings.timeZone).toLocal(now));
    return castTo(literal(microOfDay, TIME), { kind: 'time', precision }, settings);
  },
});

const makeTime = scalar({
  names: ['make_time'],
  parameters: [
    { name: 'hour', type: INT },
    { name: 'minute', type: INT },
    { name: 'second', type: SECONDS },
  ],
  returns: TIME,
  nullable: true,
  doc: 'The time of day with these fields.',
  examples: [['CAST(make_time(13, 45, 30.5) AS STRING)', '13:45:30.5']],
  bind: () => (hour: number, minute: number, micros: Exact) => {
    const time = microOfDayOf(hour, minute, micros);
    if (time !== undefined) return time;
    const message = `There is no such time as ${hour}:${minute}:${Number(micros) / MICROS_PER_SECOND}.`;
    throw new SparkError('DATETIME_FIELD_OUT_OF_BOUNDS.WITHOUT_SUGGESTION', message);
  },
});

const toTime = scalar({
  names: ['to_time'],
  parameters: TEXT_AND_PATTERN,
  returns: TIME,
  nullable: true,
  doc: 'The time of day that a string spells, in the pattern if there is one.',
  examples: [["CAST(to_time('1.45 pm', 'h.mm a') AS STRING)", '13:45:00']],
  bind: ({ types, settings }) =>
    types.length > 1 ? parsingByPattern('time', settings, true) : readTime,
});

const tryToTime = rewrite({
  names: ['try_to_time'],
  parameters: TEXT_AND_PATTERN,
  doc: 'Like `to_time`, but NULL for text that spells no time.',
  examples: [["try_to_time('25:00') IS NULL", 'true']],
  display: (texts) => `try_to_time(${callText('to_time', texts)})`,
  rewrite: (site, { call }) => nullOnError(call('to_time', ...site.arguments)),
});

const timeTruncation = scalar({
  names: ['time_trunc'],
  parameters: [UNIT, { name: 'time', type: 'time', strict: true }],
  returns: ({ types }) => types[1],
  nullable: true,
  doc: "The start of the time's HOUR, MINUTE, SECOND, MILLISECOND or MICROSECOND.",
  examples: [["CAST(time_trunc('minute', TIME '13:45:30') AS STRING)", '13:45:00']],
  bind: () => (unit: string, time: number) => time - (time % lengthOf(unit)),
});

const timeDifference = scalar({
  names: ['time_diff'],
  parameters: [
    UNIT,
    { name: 'start', type: 'time', strict: true },
    { name: 'end', type: 'time', strict: true },
  ],
  returns: BIGINT,
  nullable: true,
  doc: 'The whole units from `start` to `end`, in one of the units of `time_trunc`.',
  examples: [["time_diff('minute', TIME '12:00', TIME '13:45:30')", '105']],
  bind: () => (unit: string, start: number, end: number) =>
    divideExact(end - start, lengthOf(unit)),
});

export const timeFunctions = [
  currentTime,
  makeTime,
  toTime,
  tryToTime,
  timeTruncation,
  timeDifference,
];
