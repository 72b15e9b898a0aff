/** `scalarWriter` for a whole column. The usual values go straight to bytes. */
import {
  civilOf,
  dayOfMicros,
  daysOf,
  MICROS_PER_DAY,
  MICROS_PER_SECOND,
} from '../../types/calendar.js';
import { type DataType, isIntegral } from '../../types/data-type.js';
import { MAX_SAFE } from '../../types/exact.js';
import type { Printer } from '../../types/printer.js';
import { type Zone, zoneOf } from '../../types/time-zone.js';
import { encodeUtf8 } from '../../types/utf8.js';
import { readerOf } from '../../vector/access.js';
import {
  integerWriter,
  type RowWriter,
  TextBuilder,
  textWriter,
} from '../../vector/text-builder.js';
import type { FlatVector } from '../../vector/vector.js';
import { declaredPattern, timeZoneOf } from './datetimes.js';
import type { RecordContext } from './options.js';
import { scalarWriter } from './scalar-writer.js';

const [POINT, HYPHEN, PLUS, COLON, LETTER_T, LETTER_Z] = encodeUtf8('.-+:TZ');
const [FIRST_DAY, END_DAY] = [daysOf(1000, 1, 1), daysOf(10_000, 1, 1)];
/** The most digits after the point that are written here. */
const MOST_PLACES = 8;

/** Writes a number's text, or writes nothing and says so. */
type NumberWriter = (out: TextBuilder, value: number) => boolean;

export function cellWriter(
  type: DataType,
  context: RecordContext,
): (vector: FlatVector) => RowWriter {
  if (type.kind === 'string') return textWriter;
  if (isIntegral(type)) return integerWriter;
  const print = scalarWriter(type, context) as Printer;
  const writeNumber = numberWriterOf(type, context);
  return (vector) => {
    const read = readerOf(vector);
    if (!writeNumber || vector.form !== 'numbers') return (out, row) => out.text(print(read(row)));
    const { values } = vector;
    return (out, row) => {
      if (!writeNumber(out, values[row])) out.text(print(read(row)));
    };
  };
}

function numberWriterOf(type: DataType, context: RecordContext): NumberWriter | undefined {
  switch (type.kind) {
    case 'double':
      return writeDouble;
    case 'decimal':
      return type.scale >= 0 && type.scale <= 6
        ? (out, unscaled) => writeScaled(out, unscaled, type.scale)
        : undefined;
    case 'date':
    case 'timestamp':
    case 'timestamp_ntz': {
      if (declaredPattern(type.kind, context) !== undefined) return undefined;
      if (type.kind === 'date') return writeDate;
      if (type.kind === 'timestamp_ntz') return writeLocalTime;
      const zone = zoneOf(timeZoneOf(context));
      return (out, instant) => writeInstant(out, instant, zone);
    }
    default:
      return undefined;
  }
}

const UNITS = Int32Array.from({ length: MOST_PLACES + 1 }, (_, places) => 10 ** places);

function writeScaled(out: TextBuilder, unscaled: number, places: number): true {
  if (unscaled < 0) out.byte(HYPHEN);
  // A safe integer's quotient is never rounded up to the next whole number, and `%` is slow.
  const whole = Math.floor(Math.abs(unscaled) / UNITS[places]);
  const fraction = Math.abs(unscaled) - whole * UNITS[places];
  out.integer(whole);
  if (places === 0) return true;
  out.byte(POINT);
  out.digits(fraction, places);
  return true;
}

/** Up to 15 digits that give the double back are its shortest spelling, apart from final zeros. */
function writeDouble(out: TextBuilder, value: number): boolean {
  if (!(Math.abs(value) >= 1e-3 && Math.abs(value) < 1e7)) return false;
  const places = Math.round(value * 100) / 100 === value ? 2 : MOST_PLACES;
  const unscaled = Math.round(value * UNITS[places]);
  if (unscaled / UNITS[places] !== value) {
    // In this range JavaScript spells a fraction as Java does.
    out.text(String(value));
    return true;
  }
  writeScaled(out, unscaled, places);
  while (out.bytes[out.length - 1] === 0x30 && out.bytes[out.length - 2] !== POINT) out.length--;
  return true;
}

function writeDate(out: TextBuilder, days: number): boolean {
  if (days < FIRST_DAY || days >= END_DAY) return false;
  const { year, month, day } = civilOf(days);
  out.digits(year, 4);
  writePair(out, HYPHEN, month);
  writePair(out, HYPHEN, day);
  return true;
}

function writeLocalTime(out: TextBuilder, micros: number): boolean {
  if (Math.abs(micros) > MAX_SAFE - MICROS_PER_DAY) return false;
  const days = dayOfMicros(micros);
  if (!writeDate(out, days)) return false;
  const millis = ((micros - days * MICROS_PER_DAY) / 1000) | 0;
  const seconds = (millis / 1000) | 0;
  writePair(out, LETTER_T, (seconds / 3600) | 0);
  writePair(out, COLON, ((seconds / 60) | 0) % 60);
  writePair(out, COLON, seconds % 60);
  out.byte(POINT);
  out.digits(millis % 1000, 3);
  return true;
}

function writeInstant(out: TextBuilder, instant: number, zone: Zone): boolean {
  const offset = zone.offsetSecondsAt(instant);
  if (offset % 60 !== 0 || !writeLocalTime(out, instant + offset * MICROS_PER_SECOND)) return false;
  if (offset === 0) {
    out.byte(LETTER_Z);
  } else {
    writePair(out, offset < 0 ? HYPHEN : PLUS, (Math.abs(offset) / 3600) | 0);
    writePair(out, COLON, (Math.abs(offset) / 60) % 60);
  }
  return true;
}

function writePair(out: TextBuilder, before: number, value: number): void {
  out.reserve(3);
  const { bytes, length } = out;
  const tens = (value / 10) | 0;
  bytes[length] = before;
  bytes[length + 1] = 0x30 + tens;
  bytes[length + 2] = 0x30 + value - 10 * tens;
  out.length += 3;
}
