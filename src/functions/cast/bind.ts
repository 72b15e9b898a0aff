/** Chooses the body of a cast that analysis has allowed. */
import type { CastMode } from '../../logical/expression.js';
import { setting, type Settings } from '../../settings/settings.js';
import { type DataType, isNumeric, sameType } from '../../types/data-type.js';
import { castPrinter } from '../../types/value-text.js';
import { representationOf } from '../../types/value.js';
import type { Implementation } from '../declaration.js';
import { castVariant } from '../variant/cast.js';
import { type Conversion, impossible, UNCHANGED, UNCHANGED_EXACT } from './conversion.js';
import { slotsOf } from './legality.js';
import { type Converter, convertParts } from './nested.js';
import { toBinary } from './to-binary.js';
import { toBoolean } from './to-boolean.js';
import {
  formatDateAsOldCalendar,
  toDate,
  toTime,
  toTimestamp,
  toTimestampNtz,
} from './to-datetime.js';
import { toDecimal } from './to-decimal.js';
import { toDouble, toFloat } from './to-floating.js';
import { toIntegral } from './to-integral.js';
import { toCalendarInterval, toInterval } from './to-interval.js';

/** The body takes a value that is not NULL. */
export function bindCast(
  from: DataType,
  to: DataType,
  mode: CastMode,
  settings: Settings,
): Implementation {
  const isOldDateText =
    from.kind === 'date' &&
    to.kind === 'string' &&
    setting(settings, 'spark.sql.legacy.timeParserPolicy') === 'LEGACY';
  if (isOldDateText) return { body: formatDateAsOldCalendar };
  return bindConversion({ from, to, mode, timeZone: settings.timeZone });
}

function bindConversion(conversion: Conversion): Implementation {
  const { from, to, mode, timeZone } = conversion;
  if (from.kind === to.kind && (to.kind === 'string' || to.kind === 'binary')) return UNCHANGED;
  if (sameType(from, to)) return representationOf(to) === 'exact' ? UNCHANGED_EXACT : UNCHANGED;
  if (isAlwaysNull(conversion)) return { body: () => null };
  if (from.kind === 'variant' || to.kind === 'variant')
    return castVariant(conversion, bindConversion);
  switch (to.kind) {
    case 'string':
      return { body: castPrinter(from, timeZone, mode !== 'legacy') };
    case 'binary':
      return toBinary(conversion);
    case 'boolean':
      return toBoolean(conversion);
    case 'tinyint':
    case 'smallint':
    case 'int':
    case 'bigint':
      return toIntegral(conversion, to.kind);
    case 'float':
      return toFloat(conversion);
    case 'double':
      return toDouble(conversion);
    case 'decimal':
      return toDecimal({ ...conversion, to });
    case 'date':
      return toDate(conversion);
    case 'timestamp':
      return toTimestamp(conversion);
    case 'timestamp_ntz':
      return toTimestampNtz(conversion);
    case 'time':
      return toTime({ ...conversion, to });
    case 'yearMonthInterval':
    case 'dayTimeInterval':
      return toInterval({ ...conversion, to });
    case 'calendarInterval':
      return toCalendarInterval();
    case 'array':
    case 'map':
    case 'struct':
      return toNested(conversion);
    case 'void':
      throw impossible(conversion);
  }
}

function isAlwaysNull({ from, to }: Conversion): boolean {
  return from.kind === 'void' || (from.kind === 'date' && (isNumeric(to) || to.kind === 'boolean'));
}

function toNested(conversion: Conversion): Implementation {
  const slots = slotsOf(conversion.from, conversion.to);
  if (!slots) throw impossible(conversion);
  const parts = slots.map(({ from, to }) => bindConversion({ ...conversion, from, to }).body);
  return { body: convertParts(conversion.to, parts as Converter[]) };
}
