/** Casts to intervals. A number counts the interval's last field. */
import { rescale } from '../../types/decimal.js';
import { type Exact, fitsInt64, multiplyExact } from '../../types/exact.js';
import { FIELD_SIZES, type IntervalType, truncateInterval } from '../../types/interval-fields.js';
import {
  parseCalendarInterval,
  parseDayTimeInterval,
  parseYearMonthInterval,
} from '../../types/interval-text.js';
import type { Implementation } from '../declaration.js';
import { type Conversion, orNull, strictOverflow } from './conversion.js';

export function toInterval(conversion: Conversion<IntervalType>): Implementation {
  const { from, to, mode } = conversion;
  if (from.kind === to.kind) return { body: (length: Exact) => truncateInterval(length, to) };
  if (from.kind !== 'string') return fromNumber(conversion);
  const parse = (text: string): Exact =>
    to.kind === 'dayTimeInterval'
      ? parseDayTimeInterval(text, to)
      : parseYearMonthInterval(text, to);
  return mode === 'try' ? orNull(parse) : { body: parse };
}

/** Bad text gives NULL even in an ANSI cast. */
export function toCalendarInterval(): Implementation {
  return orNull(parseCalendarInterval);
}

function fromNumber(conversion: Conversion<IntervalType>): Implementation {
  const { from, to } = conversion;
  const scale = from.kind === 'decimal' ? from.scale : 0;
  const size = FIELD_SIZES[to.end];
  const fits =
    to.kind === 'dayTimeInterval' ? fitsInt64 : (months: Exact) => months === (Number(months) | 0);
  const fail = strictOverflow(conversion);
  return {
    body: (amount: Exact) => {
      const length = rescale(multiplyExact(amount, size), scale, 0);
      return fits(length) ? length : fail(amount);
    },
  };
}
