/** Dates and timestamps from their fields. */
import type { Condition } from '../../errors/conditions.js';
import { SparkError } from '../../errors/spark-error.js';
import { anyNullable, literal } from '../../logical/build.js';
import type { Expression } from '../../logical/expression.js';
import type { Settings } from '../../settings/settings.js';
import { callText } from '../../syntax/name-text.js';
import {
  daysOf,
  FARTHEST_YEAR,
  isValidDate,
  joinMicros,
  MICROS_PER_MINUTE,
  MICROS_PER_SECOND,
} from '../../types/calendar.js';
import {
  BOOLEAN,
  type DataType,
  DATE,
  decimalType,
  INT,
  STRING,
  TIMESTAMP,
  TIMESTAMP_NTZ,
} from '../../types/data-type.js';
import type { Exact } from '../../types/exact.js';
import { zoneOf } from '../../types/time-zone.js';
import type { Behavior } from '../behavior.js';
import { requireType, sessionTimestampType } from '../coercion/implicit.js';
import {
  type BoundCall,
  type CallSite,
  type Parameter,
  rewrite,
  type RewriteContext,
  type RewriteFunction,
  scalar,
} from '../declaration.js';
import { checkedMicros, zoneFor } from './clock.js';
import { checkedDate } from './date-arithmetic.js';

/** Its unscaled value is microseconds. */
export const SECONDS = decimalType(16, 6);

const OUT_OF_BOUNDS = 'DATETIME_FIELD_OUT_OF_BOUNDS.WITH_SUGGESTION';
const ZONE: Parameter = { name: 'timezone', type: STRING, optional: true };
const FIELDS: readonly Parameter[] = [
  ...['year', 'month', 'day', 'hour', 'min'].map((name) => ({ name, type: INT })),
  { name: 'sec', type: SECONDS },
];
const DATE_AND_TIME: readonly Parameter[] = [
  { name: 'date', type: DATE, strict: true },
  { name: 'time', type: 'time', strict: true, optional: true },
];

function isDate(year: number, month: number, day: number): boolean {
  return Math.abs(year) <= FARTHEST_YEAR && isValidDate(year, month, day);
}

/** Gives `undefined` for a time that no clock shows. */
export function microOfDayOf(hour: number, minute: number, micros: Exact): number | undefined {
  const isValid = hour >= 0 && hour < 24 && minute >= 0 && minute < 60;
  if (!isValid || micros < 0 || micros >= MICROS_PER_MINUTE) return undefined;
  return (hour * 60 + minute) * MICROS_PER_MINUTE + Number(micros);
}

const makeDate = scalar({
  names: ['make_date'],
  parameters: ['year', 'month', 'day'].map((name) => ({ name, type: INT })),
  returns: DATE,
  nullable: (call) => !call.settings.ansi || anyNullable(call.arguments),
  doc: 'The date with these fields. If there is none, NULL with ANSI off and else an error.',
  examples: [
    ['make_date(2024, 2, 29)', '2024-02-29'],
    ['make_date(2023, 2, 29)', 'NULL'],
  ],
  bind:
    ({ settings }) =>
    (year: number, month: number, day: number) => {
      if (isDate(year, month, day)) {
        return checkedDate(daysOf(year, month, day));
      }
      if (!settings.ansi) return null;
      throw new SparkError(
        OUT_OF_BOUNDS,
        `There is no day ${day} of month ${month} in the year ${year}. ` +
          'To get NULL instead, set spark.sql.ansi.enabled to false.',
      );
    },
});

function bindFromFields(call: BoundCall, mustExist: boolean) {
  const ownZone = zoneOf(call.settings.timeZone);
  const fail = (condition: Condition, problem: string): null => {
    if (!mustExist) return null;
    throw new SparkError(condition, `${problem} Use try_make_timestamp to get NULL instead.`);
  };
  return (
    year: number,
    month: number,
    day: number,
    hour: number,
    minute: number,
    micros: Exact,
    zoneId?: string,
  ) => {
    const zone = zoneId === undefined ? ownZone : zoneOf(zoneId);
    // The 60th second is the start of the next minute.
    const isLeapSecond = micros >= MICROS_PER_MINUTE && micros < 61 * MICROS_PER_SECOND;
    if (isLeapSecond && micros !== MICROS_PER_MINUTE) {
      return fail('INVALID_FRACTION_OF_SECOND', 'The 60th second can have no fraction.');
    }
    const time = microOfDayOf(hour, minute, isLeapSecond ? 0 : micros);
    if (time === undefined || !isDate(year, month, day)) {
      const fields = `${year}-${month}-${day} ${hour}:${minute}:${Number(micros) / MICROS_PER_SECOND}`;
      return fail(OUT_OF_BOUNDS, `There is no such time as ${fields}.`);
    }
    const local = joinMicros(
      daysOf(year, month, day),
      isLeapSecond ? time + MICROS_PER_MINUTE : time,
    );
    return checkedMicros(call.type.kind === 'timestamp_ntz' ? local : zone.toInstant(local));
  };
}

const builders = [TIMESTAMP, TIMESTAMP_NTZ].flatMap((type) => [
  scalar({
    names: [`${type.kind}_of_fields`],
    internal: true,
    parameters: [{ name: 'mustExist', type: BOOLEAN }, ...FIELDS, ZONE],
    returns: type,
    nullable: (call) => !call.constant(0) || anyNullable(call.arguments),
    doc: 'The timestamp with these fields.',
    examples: [],
    bind(call) {
      const build = bindFromFields(call, call.constant(0) === true);
      return (_: boolean, ...fields: Parameters<typeof build>) => build(...fields);
    },
  }),
  scalar({
    names: [`${type.kind}_of_date`],
    internal: true,
    parameters: [...DATE_AND_TIME, ZONE],
    returns: type,
    doc: 'The timestamp at a time of day on a date.',
    examples: [],
    bind({ settings }) {
      const ownZone = zoneFor(type, settings);
      return (days: number, time = 0, zoneId?: string) => {
        const zone = zoneId === undefined ? ownZone : zoneOf(zoneId);
        return checkedMicros(zone.toInstant(joinMicros(days, time)));
      };
    },
  }),
]);

function argumentCounts(name: string): readonly number[] {
  if (name.endsWith('_ntz')) return [2, 6];
  return name.endsWith('_ltz') ? [2, 3, 6, 7] : [1, 2, 3, 6, 7];
}

function fitFields(call: CallSite): Expression[] {
  const counts = argumentCounts(call.name);
  const { length } = call.arguments;
  if (!counts.includes(length)) {
    const message = `\`${call.name}\` takes ${counts.join(' or ')} arguments, not ${length}.`;
    throw new SparkError('WRONG_NUM_ARGS.WITHOUT_SUGGESTION', message);
  }
  const parameters = length < FIELDS.length ? DATE_AND_TIME : FIELDS;
  return [...parameters, ZONE]
    .slice(0, length)
    .map(({ type, strict }, index) => requireType(call, index, type, strict));
}

function makeTimestamp(site: CallSite, { call }: RewriteContext, type: DataType): Expression {
  const { name, settings, arguments: operands } = site;
  if (operands.length < FIELDS.length) {
    return call(name.endsWith('_ntz') ? 'timestamp_ntz_of_date' : 'timestamp_of_date', ...operands);
  }
  const mustExist = literal(settings.ansi && !name.startsWith('try_'), BOOLEAN);
  return call(`${type.kind}_of_fields`, mustExist, ...operands);
}

/** Spark names several of these columns after the functions that they stand for. */
function columnName(texts: readonly string[], { name }: CallSite): string {
  if (texts.length >= FIELDS.length) {
    return callText(name, name === 'try_make_timestamp' ? texts.slice(0, FIELDS.length) : texts);
  }
  if (name === 'try_make_timestamp_ntz') return `${name}(${callText('make_timestamp_ntz', texts)})`;
  return callText(name.endsWith('_ltz') ? 'make_timestamp' : name, texts);
}

function timestampMaker(typeFor: (settings: Settings) => DataType): Behavior<RewriteFunction> {
  return {
    parameters: [...FIELDS, ZONE].map(({ name }) => ({ name, type: 'any', optional: true })),
    coerce: fitFields,
    display: columnName,
    rewrite: (site, context) => makeTimestamp(site, context, typeFor(site.settings)),
  };
}

export const constructFunctions = [
  makeDate,
  ...builders,
  rewrite({
    names: ['make_timestamp'],
    doc:
      'The timestamp with these fields, or at a DATE and a TIME; in the time zone, if one follows. ' +
      'If there is none, NULL with ANSI off and else an error.',
    examples: [
      ["make_timestamp(2024, 2, 9, 13, 45, 30.5, 'Europe/Paris')", '2024-02-09 12:45:30.5'],
    ],
    ...timestampMaker(sessionTimestampType),
  }),
  rewrite({
    names: ['make_timestamp_ltz'],
    doc: 'Like `make_timestamp`, always with a time zone.',
    examples: [['make_timestamp_ltz(2024, 2, 9, 13, 45, 60)', '2024-02-09 13:46:00']],
    ...timestampMaker(() => TIMESTAMP),
  }),
  rewrite({
    names: ['make_timestamp_ntz'],
    doc: 'Like `make_timestamp`, always without a time zone.',
    examples: [['make_timestamp_ntz(2024, 2, 9, 13, 45, 0)', '2024-02-09 13:45:00']],
    ...timestampMaker(() => TIMESTAMP_NTZ),
  }),
  rewrite({
    names: ['try_make_timestamp'],
    doc: 'Like `make_timestamp`, but NULL for a field out of range, even with ANSI on.',
    examples: [['try_make_timestamp(2024, 13, 1, 0, 0, 0)', 'NULL']],
    ...timestampMaker(sessionTimestampType),
  }),
  rewrite({
    names: ['try_make_timestamp_ltz'],
    doc: 'Like `try_make_timestamp`, always with a time zone.',
    examples: [['try_make_timestamp_ltz(2024, 1, 1, 24, 0, 0)', 'NULL']],
    ...timestampMaker(() => TIMESTAMP),
  }),
  rewrite({
    names: ['try_make_timestamp_ntz'],
    doc: 'Like `try_make_timestamp`, always without a time zone.',
    examples: [['try_make_timestamp_ntz(2024, 1, 1, 0, 0, 60.5)', 'NULL']],
    ...timestampMaker(() => TIMESTAMP_NTZ),
  }),
];
