/** Dates and timestamps to and from text. Without a pattern, the conversions are casts. */
import { anyNullable, literal } from '../../logical/build.js';
import type { Expression } from '../../logical/expression.js';
import type { Settings } from '../../settings/settings.js';
import { joinMicros, MICROS_PER_SECOND } from '../../types/calendar.js';
import {
  BIGINT,
  BOOLEAN,
  type DataType,
  DATE,
  isNumeric,
  STRING,
  TIMESTAMP,
  TIMESTAMP_NTZ,
} from '../../types/data-type.js';
import { divideExact, type Exact, multiplyExact, wrapInt64 } from '../../types/exact.js';
import { zoneOf } from '../../types/time-zone.js';
import type { Behavior } from '../behavior.js';
import { castNode, castTo } from '../cast/cast.js';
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
import { checkedMicros } from './clock.js';
import { formatting, parsingByPattern } from './patterns.js';

const SOURCE: Parameter = { name: 'expr', type: [STRING, DATE, 'anyTimestamp'] };
const DEFAULT_PATTERN = literal('yyyy-MM-dd HH:mm:ss', STRING);
const PATTERN_OR_DEFAULT: Parameter = { name: 'fmt', type: STRING, default: DEFAULT_PATTERN };

type Reader = (source: never, pattern: string | null) => Exact | null;

/** Only text needs the pattern. A timestamp of either type keeps its count of microseconds. */
function microsReader({ type, types, settings }: BoundCall, mustMatch: boolean): Reader {
  if (types[0].kind === 'string') {
    const parse = parsingByPattern(
      type.kind === 'timestamp_ntz' ? type.kind : 'timestamp',
      settings,
      mustMatch,
    );
    return (text: string | null, pattern) =>
      text === null || pattern === null ? null : parse(text, pattern);
  }
  if (types[0].kind !== 'date') return (micros: Exact | null) => micros;
  const zone = zoneOf(settings.timeZone);
  return (days: number | null) =>
    days === null ? null : checkedMicros(zone.toInstant(joinMicros(days, 0)));
}

const readers = [TIMESTAMP, TIMESTAMP_NTZ].map((type) =>
  scalar({
    names: [`read_${type.kind}`],
    internal: true,
    parameters: [
      { ...SOURCE, strict: true },
      { name: 'fmt', type: STRING },
      { name: 'mustMatch', type: BOOLEAN },
    ],
    returns: type,
    acceptsNulls: true,
    nullable: (call) => !call.constant(2) || anyNullable(call.arguments),
    doc: 'The timestamp that a text spells in a pattern.',
    examples: [],
    bind: (call) => microsReader(call, call.constant(2) === true),
  }),
);

function convert(site: CallSite, { call }: RewriteContext, target: DataType): Expression {
  const { settings } = site;
  const mustMatch = settings.ansi && !site.name.startsWith('try_');
  const isEpochSeconds = target.kind === 'timestamp' && isNumeric(site.types[0]);
  const source = isEpochSeconds ? site.arguments[0] : requireType(site, 0, SOURCE.type);
  const pattern = site.arguments.at(1);
  if (!pattern) {
    return mustMatch
      ? castTo(source, target, settings)
      : castNode(source, target, 'legacy', settings);
  }
  const reader = target.kind === 'timestamp_ntz' ? 'read_timestamp_ntz' : 'read_timestamp';
  return castTo(call(reader, source, pattern, literal(mustMatch, BOOLEAN)), target, settings);
}

function conversion(targetFor: (settings: Settings) => DataType): Behavior<RewriteFunction> {
  return {
    parameters: [
      { name: 'expr', type: 'any' },
      { name: 'fmt', type: STRING, optional: true },
    ],
    rewrite: (site, context) => convert(site, context, targetFor(site.settings)),
  };
}

const toUnixTimestamp = scalar({
  names: ['to_unix_timestamp'],
  parameters: [
    { ...SOURCE, strict: true },
    { ...PATTERN_OR_DEFAULT, strict: true },
  ],
  returns: BIGINT,
  acceptsNulls: true,
  nullable: (call) => !call.settings.ansi || anyNullable(call.arguments),
  doc: 'The whole seconds since 1970-01-01 00:00 UTC of a date, a timestamp, or text in a pattern.',
  examples: [["to_unix_timestamp('02/01/1970', 'dd/MM/yyyy')", '86400']],
  bind(call) {
    const read = microsReader(call, call.settings.ansi);
    return (source: never, pattern: string | null) => {
      const micros = read(source, pattern);
      return micros === null ? null : divideExact(micros, MICROS_PER_SECOND);
    };
  },
});

const unixTimestamp = rewrite({
  names: ['unix_timestamp'],
  parameters: [
    { ...SOURCE, strict: true, optional: true },
    { ...PATTERN_OR_DEFAULT, strict: true },
  ],
  doc: 'Like `to_unix_timestamp`. With no arguments, it is of the present.',
  examples: [["unix_timestamp('1970-01-01 00:01:00')", '60']],
  display: ([source = 'current_timestamp()', pattern = DEFAULT_PATTERN.value]) =>
    `unix_timestamp(${source}, ${String(pattern)})`,
  rewrite: ({ arguments: operands }, { call }) =>
    call('to_unix_timestamp', ...(operands.length > 0 ? operands : [call('now')])),
});

const fromUnixTime = scalar({
  names: ['from_unixtime'],
  parameters: [{ name: 'unix_time', type: BIGINT }, PATTERN_OR_DEFAULT],
  returns: STRING,
  nullable: true,
  doc: "The time that many seconds after 1970-01-01 00:00 UTC, as text in the session's time zone.",
  examples: [['from_unixtime(90)', '1970-01-01 00:01:30']],
  bind({ settings }) {
    const format = formatting('timestamp', settings);
    return (seconds: Exact, pattern: string) =>
      format(wrapInt64(multiplyExact(seconds, MICROS_PER_SECOND)), pattern);
  },
});

const dateFormat = scalar({
  names: ['date_format'],
  parameters: [
    { name: 'timestamp', type: TIMESTAMP },
    { name: 'fmt', type: STRING },
  ],
  returns: STRING,
  doc: 'A timestamp as text, in a datetime pattern.',
  examples: [
    ["date_format('2024-02-09 13:45', 'EEE d MMM yyyy, h:mm a')", 'Fri 9 Feb 2024, 1:45 PM'],
  ],
  bind: ({ settings }) => formatting('timestamp', settings),
});

export const convertFunctions = [
  ...readers,
  toUnixTimestamp,
  unixTimestamp,
  fromUnixTime,
  dateFormat,
  rewrite({
    names: ['to_date'],
    doc: 'The date that a string spells, in the pattern if there is one; or that of a timestamp.',
    examples: [
      ["to_date('2024-2-9 13:45')", '2024-02-09'],
      ["to_date('09/02/2024', 'dd/MM/yyyy')", '2024-02-09'],
    ],
    ...conversion(() => DATE),
  }),
  rewrite({
    names: ['try_to_date'],
    doc: 'Like `to_date`, but NULL for text that spells no date, even with ANSI on.',
    examples: [["try_to_date('2023-02-29')", 'NULL']],
    ...conversion(() => DATE),
  }),
  rewrite({
    names: ['to_timestamp'],
    doc: 'A timestamp of the type that spark.sql.timestampType names, from a string, a date or seconds.',
    examples: [
      ["to_timestamp('2024-02-09T13:45:00+01:00')", '2024-02-09 12:45:00'],
      ["to_timestamp('9 Feb 24 1:45 pm', 'd MMM yy h:mm a')", '2024-02-09 13:45:00'],
    ],
    ...conversion(sessionTimestampType),
  }),
  rewrite({
    names: ['try_to_timestamp'],
    doc: 'Like `to_timestamp`, but NULL for text that spells no timestamp, even with ANSI on.',
    examples: [["try_to_timestamp('25:00', 'HH:mm')", 'NULL']],
    ...conversion(sessionTimestampType),
  }),
  rewrite({
    names: ['to_timestamp_ltz'],
    doc: 'Like `to_timestamp`, always with a time zone.',
    examples: [['to_timestamp_ltz(90)', '1970-01-01 00:01:30']],
    ...conversion(() => TIMESTAMP),
  }),
  rewrite({
    names: ['to_timestamp_ntz'],
    doc: 'Like `to_timestamp`, always without a time zone.',
    examples: [["to_timestamp_ntz('2024-02-09T13:45:00+01:00')", '2024-02-09 13:45:00']],
    ...conversion(() => TIMESTAMP_NTZ),
  }),
];
