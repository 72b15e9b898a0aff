/** Dates and timestamps in CSV, JSON and XML, as the options `dateFormat` and its kin shape them. */
import { patternOptions } from '../../settings/datetime.js';
import { setting } from '../../settings/settings.js';
import { patternFormatter, patternParser } from '../../types/datetime-pattern/index.js';
import { parseDate, parseTimestamp, parseTimestampNtz } from '../../types/datetime-text.js';
import type { Exact } from '../../types/exact.js';
import { zoneOf } from '../../types/time-zone.js';
import { type RecordContext, refuseOtherLocales } from './options.js';

export type DatetimeKind = 'date' | 'timestamp' | 'timestamp_ntz';

type DatetimeParser = (text: string) => Exact | undefined;

const FORMATS = {
  date: { option: 'dateFormat', written: 'yyyy-MM-dd' },
  timestamp: { option: 'timestampFormat', written: "yyyy-MM-dd'T'HH:mm:ss[.SSS][XXX]" },
  timestamp_ntz: { option: 'timestampNTZFormat', written: "yyyy-MM-dd'T'HH:mm:ss[.SSS]" },
};

const LEGACY_PATTERNS: Partial<Record<DatetimeKind, string>> = {
  date: 'yyyy-MM-dd',
  timestamp: "yyyy-MM-dd'T'HH:mm:ss.SSSXXX",
};

/** The time of day, then a zone or an offset. */
const ZONED_TIME = /:[\d.]+\s*[^\d\s:.]/;

export function declaredPattern(kind: DatetimeKind, context: RecordContext): string | undefined {
  const standard = isLegacy(context) ? LEGACY_PATTERNS[kind] : undefined;
  return context.options.text(FORMATS[kind].option) ?? standard;
}

function isLegacy({ settings }: RecordContext): boolean {
  return setting(settings, 'spark.sql.legacy.timeParserPolicy') === 'LEGACY';
}

export function timeZoneOf({ options, settings }: RecordContext): string {
  return options.text('timeZone') ?? settings.timeZone;
}

function optionsOf(context: RecordContext): ReturnType<typeof patternOptions> {
  refuseOtherLocales(context);
  return { ...patternOptions(context.settings, timeZoneOf(context)), isOfRecords: true };
}

export function datetimeWriter(
  kind: DatetimeKind,
  context: RecordContext,
): (value: Exact) => string {
  const pattern = declaredPattern(kind, context) ?? FORMATS[kind].written;
  return patternFormatter(pattern, kind, optionsOf(context));
}

/** Whether text that does not match the pattern is then read as a cast would read it. */
export function fallsBackToCast(kind: DatetimeKind, context: RecordContext): boolean {
  const allowed = context.options.flag('enableDateTimeParsingFallback');
  return (
    kind !== 'timestamp_ntz' &&
    (allowed ?? (isLegacy(context) || declaredPattern(kind, context) === undefined))
  );
}

export function datetimeParser(kind: DatetimeKind, context: RecordContext): DatetimeParser {
  const lenient = castParser(kind, context);
  if (declaredPattern(kind, context) === undefined) return lenient;
  const strict = strictDatetimeParser(kind, context);
  return fallsBackToCast(kind, context) ? (text) => strict(text) ?? lenient(text) : strict;
}

/** What inference takes for a value of the type. */
export function strictDatetimeParser(kind: DatetimeKind, context: RecordContext): DatetimeParser {
  const pattern = declaredPattern(kind, context);
  if (pattern !== undefined) return patternParser(pattern, kind, optionsOf(context));
  return kind === 'date' ? parseIsoDate : castParser(kind, context);
}

function castParser(kind: DatetimeKind, context: RecordContext): DatetimeParser {
  if (kind === 'date') return parseDate;
  if (kind === 'timestamp_ntz') {
    return (text) => (ZONED_TIME.test(text) ? undefined : parseTimestampNtz(text));
  }
  const zone = zoneOf(timeZoneOf(context));
  return (text) => parseTimestamp(text, zone);
}

function parseIsoDate(text: string): number | undefined {
  return /^(-?\d{4}|[+-][1-9]\d{4,})-\d\d-\d\d$/.test(text) ? parseDate(text) : undefined;
}

/** The timestamp types that inference tries, in order. */
export function inferredTimestampKinds({ settings }: RecordContext): DatetimeKind[] {
  const prefersNtz = setting(settings, 'spark.sql.timestampType') === 'TIMESTAMP_NTZ';
  return prefersNtz ? ['timestamp_ntz', 'timestamp'] : ['timestamp'];
}

/** The same for formats that also infer dates. */
export function inferredDatetimeKinds(context: RecordContext): DatetimeKind[] {
  const timestamps = inferredTimestampKinds(context);
  const prefersDate = !isLegacy(context) && (context.options.flag('preferDate') ?? true);
  return prefersDate ? ['date', ...timestamps] : timestamps;
}
