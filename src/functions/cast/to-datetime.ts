/** Casts to DATE, TIMESTAMP, TIMESTAMP_NTZ and TIME. A number counts seconds since the epoch. */
import {
  dayOfMicros,
  joinMicros,
  MICROS_PER_SECOND,
  MICROSECOND_SCALE,
} from '../../types/calendar.js';
import type { TimeType } from '../../types/data-type.js';
import {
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

/** Digits beyond the type's precision are dropped. */
export function toTime(conversion: Conversion<TimeType>): Implementation {
  const step = 10 ** (MICROSECOND_SCALE - conversion.to.precision);
  const truncate = (micros: number): number => micros - (micros % step);
  if (conversion.from.kind === 'time') return { body: truncate, narrow: truncate };
  return parsing(conversion, (text) => {
    const micros = parseTime(text);
    return micros === undefined ? undefined : truncate(micros);
  });
}
