/** Literals such as `DATE '2024-01-31'` and `TIMESTAMP 'yesterday'`. */
import { dayOfMicros, joinMicros } from './calendar.js';
import { type DataType, DATE, TIMESTAMP, TIMESTAMP_NTZ } from './data-type.js';
import {
  parseDate,
  parseTime,
  parseTimestamp,
  parseTimestampNtz,
  readTimestamp,
} from './datetime-text.js';
import type { Exact } from './exact.js';
import { findZone, zoneOf } from './time-zone.js';
import { trimBlanks } from './trim.js';

export interface Moment {
  readonly timeZone: string;
  /** Microseconds since the epoch. */
  readonly now: Exact;
}

export interface LiteralContext extends Moment {
  /** Whether a plain TIMESTAMP means TIMESTAMP_NTZ. */
  readonly defaultIsNtz: boolean;
}

export interface TypedValue {
  readonly value: Exact;
  readonly type: DataType;
}

const TIME: DataType = { kind: 'time', precision: 6 };
const SPECIAL_WORD = /^(epoch|now|today|tomorrow|yesterday)(?![a-z])\s*(.*)$/i;
const DAYS_FROM_TODAY: Readonly<Record<string, number>> = { yesterday: -1, today: 0, tomorrow: 1 };

/** Gives `undefined` when the text is not valid, or the name is not of a date or time type. */
export function readTypedLiteral(
  typeName: string,
  text: string,
  context: LiteralContext,
): TypedValue | undefined {
  const type = literalType(typeName.toLowerCase(), text, context);
  if (!type) return undefined;
  const value = readSpecialValue(text, type, context) ?? parse(text, type, context);
  return value === undefined ? undefined : { value, type };
}

function literalType(name: string, text: string, context: LiteralContext): DataType | undefined {
  switch (name) {
    case 'date':
      return DATE;
    case 'time':
      return TIME;
    case 'timestamp_ltz':
      return TIMESTAMP;
    case 'timestamp_ntz':
      return TIMESTAMP_NTZ;
    case 'timestamp':
      // Text that names a zone is an instant, whatever the default.
      return context.defaultIsNtz && !readTimestamp(text)?.zone ? TIMESTAMP_NTZ : TIMESTAMP;
    default:
      return undefined;
  }
}

function parse(text: string, { kind }: DataType, { timeZone }: Moment): Exact | undefined {
  if (kind === 'date') return parseDate(text);
  if (kind === 'time') return parseTime(text);
  return kind === 'timestamp' ? parseTimestamp(text, zoneOf(timeZone)) : parseTimestampNtz(text);
}

/** Reads `epoch`, `now`, `today`, `tomorrow` or `yesterday` as a date or a timestamp. */
export function readSpecialValue(
  text: string,
  { kind }: DataType,
  { timeZone, now }: Moment,
): Exact | undefined {
  const word = specialWordIn(text);
  if (!word || (kind !== 'date' && kind !== 'timestamp' && kind !== 'timestamp_ntz')) {
    return undefined;
  }
  if (word === 'epoch') return 0;
  if (word === 'now' && kind === 'timestamp') return now;
  const zone = zoneOf(timeZone);
  const localNow = zone.toLocal(now);
  const local =
    word === 'now' ? localNow : joinMicros(dayOfMicros(localNow) + DAYS_FROM_TODAY[word], 0);
  if (kind === 'date') return dayOfMicros(local);
  return kind === 'timestamp' ? zone.toInstant(local) : local;
}

/** Any word but `now` may be followed by a zone, which has no effect. */
function specialWordIn(text: string): string | undefined {
  const match = SPECIAL_WORD.exec(trimBlanks(text));
  if (!match) return undefined;
  const word = match[1].toLowerCase();
  return match[2] === '' || (word !== 'now' && findZone(match[2])) ? word : undefined;
}
