/** Casts to DATE, TIMESTAMP, TIMESTAMP_NTZ and TIME. A number counts seconds since the epoch. */
import { notImplemented } from '../../errors/spark-error.js';
import {
  dayOfMicros,
  daysOf,
  joinMicros,
  MICROS_PER_SECOND,
  MICROSECOND_SCALE,
} from '../../types/calendar.js';
import type { TimeType } from '../../types/data-type.js';
import {
  formatDate,
  parseDate,
  parseTime,
  parseTimestamp,
  parseTimestampNtz,
} from '../../types/datetime-text.js';
import { rescale, roundToDecimal128 } from '../../types/decimal.js';
import {
  type Exact,
  fitsInt64,
  MAX_INT64,
  MIN_INT64,
  multiplyExact,
  wrapInt64,
} from '../../types/exact.js';
import { zoneOf } from '../../types/time-zone.js';
import type { Implementation } from '../declaration.js';
import {
  type Conversion,
  impossible,
  malformed,
  overflow,
  parsing,
  strictOverflow,
} from './conversion.js';
import { saturateToInt64 } from './to-integral.js';

export function toDate(conversion: Conversion): Implementation {
  if (conversion.from.kind === 'string') return parsing(conversion, parseDate);
  if (conversion.from.kind === 'timestamp_ntz') return { body: dayOfMicros };
  const zone = zoneOf(conversion.timeZone);
  return { body: (instant: Exact) => dayOfMicros(zone.toLocal(instant)) };
}

export function toTimestampNtz(conversion: Conversion): Implementation {
  if (conversion.from.kind === 'string') return parsing(conversion, parseTimestampNtz);
  if (conversion.from.kind === 'date') {
    return inRange(conversion, (days: number) => joinMicros(days, 0));
  }
  return inRange(conversion, zoneOf(conversion.timeZone).toLocal);
}

export function toTimestamp(conversion: Conversion): Implementation {
  const { from } = conversion;
  const zone = zoneOf(conversion.timeZone);
  switch (from.kind) {
    case 'string':
      return parsing(conversion, (text) => parseTimestamp(text, zone));
    case 'date':
      return inRange(conversion, (days: number) => zone.toInstant(joinMicros(days, 0)));
    case 'timestamp_ntz':
      return inRange(conversion, zone.toInstant);
    case 'boolean':
      return { body: (value: boolean) => Number(value) };
    case 'tinyint':
    case 'smallint':
    case 'int':
    case 'bigint':
      return { body: saturatedMicros, narrow: (seconds: number) => seconds * MICROS_PER_SECOND };
    case 'decimal':
      return {
        body: (unscaled: Exact) =>
          wrapInt64(rescale(roundToDecimal128(unscaled), from.scale, MICROSECOND_SCALE, 'down')),
      };
    case 'float':
    case 'double':
      return fromFloatingSeconds(conversion);
    default:
      throw impossible(conversion);
  }
}

function inRange<Source extends Exact>(
  conversion: Conversion,
  microsOf: (value: Source) => Exact,
): Implementation {
  const fail = strictOverflow(conversion);
  return {
    body: (value: Source) => {
      const micros = microsOf(value);
      return fitsInt64(micros) ? micros : fail(value);
    },
  };
}

/** Even an ANSI cast stops at the first or the last timestamp. */
function saturatedMicros(seconds: Exact): Exact {
  const micros = multiplyExact(seconds, MICROS_PER_SECOND);
  if (fitsInt64(micros)) return micros;
  return micros > 0 ? MAX_INT64 : MIN_INT64;
}

function fromFloatingSeconds(conversion: Conversion): Implementation {
  const failUnlessFinite = malformed(conversion);
  const failToFit = overflow(conversion);
  const limit = conversion.mode === 'legacy' ? Infinity : 2 ** 63;
  return {
    body: (seconds: number) => {
      if (!Number.isFinite(seconds)) return failUnlessFinite(seconds);
      const micros = seconds * MICROS_PER_SECOND;
      return Math.abs(micros) <= limit ? saturateToInt64(micros) : failToFit(seconds);
    },
  };
}

/** A TIME loses the digits beyond the type's precision. In Spark 4.1, text keeps all six. */
export function toTime(conversion: Conversion<TimeType>): Implementation {
  if (conversion.from.kind === 'string') return parsing(conversion, parseTime);
  const step = 10 ** (MICROSECOND_SCALE - conversion.to.precision);
  const truncate = (micros: number): number => micros - (micros % step);
  return { body: truncate, narrow: truncate };
}

const [FIRST_DAY, LAST_DAY] = [daysOf(1, 1, 1), daysOf(9999, 12, 31)];
const [FIRST_SKIPPED, LAST_SKIPPED] = [daysOf(1582, 10, 5), daysOf(1582, 10, 14)];

/** Under the LEGACY policy Spark prints by the Julian calendar's rules, which differ for few dates. */
export function formatDateAsOldCalendar(days: number): string {
  const text = formatDate(days);
  const isSkipped = days >= FIRST_SKIPPED && days <= LAST_SKIPPED;
  if (days >= FIRST_DAY && days <= LAST_DAY && !isSkipped) return text;
  throw notImplemented(`${text} as text with spark.sql.legacy.timeParserPolicy=LEGACY`);
}
