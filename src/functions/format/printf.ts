/** The formats of `java.util.Formatter` in the US locale, over values as Spark holds them. */
import { notImplemented, SparkError } from '../../errors/spark-error.js';
import { type DataType, isFloating, typeSql } from '../../types/data-type.js';
import { formatScientificDecimal, magnitudeOf } from '../../types/decimal.js';
import type { Exact } from '../../types/exact.js';
import { formatDouble, formatFloat } from '../../types/float-text.js';
import type { Value } from '../../types/value.js';
import { hashCode } from '../hash/hash-code.js';
import { checkValueSize } from '../size-limit.js';
import {
  exponentOf,
  grouped,
  type Magnitude,
  rounded,
  shownMagnitude,
  splitAtPoint,
} from './digits.js';
import { hexadecimalDigits } from './hexadecimal.js';
import { isTimeField, timeText } from './time-fields.js';

interface Specifier {
  readonly text: string;
  readonly flags: string;
  readonly width: number;
  readonly precision: number | undefined;
  /** In lower case. */
  readonly conversion: string;
  /** The letter after `%t`. */
  readonly timeField: string;
}

type Piece = (values: readonly Value[]) => string;

const TOKEN = /[^%]+|%(?:(\d+)\$)?([-#+ 0,(<]*)(\d+)?(?:\.(\d+))?([tT]?[a-zA-Z%])|%/g;

const ALLOWED_FLAGS: Partial<Record<string, string>> = {
  ...{ s: '-', b: '-', c: '-', h: '-', t: '-', '%': '-', n: '' },
  ...{ d: '-+ 0,(', o: '-#0', x: '-#0' },
  ...{ a: '-#+ 0', e: '-#+ 0(', f: '-#+ 0,(', g: '-+ 0,(' },
};

/** Dates, times and intervals reach the formatter as the integers that hold them. */
const INTEGER_BITS: Partial<Record<DataType['kind'], number>> = {
  ...{ tinyint: 8, smallint: 16, int: 32, date: 32, yearMonthInterval: 32 },
  ...{ bigint: 64, timestamp: 64, timestamp_ntz: 64, dayTimeInterval: 64 },
};

function illegal(text: string, reason: string): SparkError {
  return new SparkError('INVALID_ARGUMENT', `In the format, ${text} ${reason}.`);
}

function check({ text, flags, width, precision, conversion, timeField }: Specifier): void {
  const allowed = ALLOWED_FLAGS[conversion];
  const isKnown = conversion === 't' ? isTimeField(timeField) : !/[DOFN]$/.test(text);
  if (allowed === undefined || !isKnown) throw illegal(text, 'is no conversion');
  const isLegal =
    [...flags].every((flag) => allowed.includes(flag)) &&
    !/(.).*\1|-.*0|0.*-|\+.* | .*\+/.test(flags) &&
    (width > 0 ? conversion !== 'n' : !/[-0]/.test(flags)) &&
    (precision === undefined || 'sbhaefg'.includes(conversion));
  if (!isLegal) throw illegal(text, 'has flags, a width or a precision that do not go together');
  checkValueSize(Math.max(width, 'aefg'.includes(conversion) ? (precision ?? 0) : 0), 'characters');
}

function plainText(value: Value, type: DataType): string {
  if (type.kind === 'double') return formatDouble(value as number);
  if (type.kind === 'float') return formatFloat(value as number);
  if (type.kind === 'decimal') return formatScientificDecimal(value as Exact, type.scale);
  if (typeof value !== 'object' && type.kind !== 'time') return String(value);
  throw notImplemented(`a value of type ${typeSql(type)} in a format. Cast it to a string`);
}

function hashText(value: Value, type: DataType): string {
  const code = hashCode(value, type);
  if (code === undefined) throw notImplemented(`%h of this ${typeSql(type)}`);
  return (code >>> 0).toString(16);
}

function signed(isNegative: boolean, digits: string, { flags, width }: Specifier): string {
  const minus = flags.includes('(') ? '(' : '-';
  const prefix = isNegative ? minus : flags.replace(/[^+ ]/g, '');
  const suffix = prefix === '(' ? ')' : '';
  const room = flags.includes('0') ? width - prefix.length - suffix.length : 0;
  return prefix + digits.padStart(room, '0') + suffix;
}

function integerText(value: Exact, bits: number, specifier: Specifier): string {
  const { flags, width, conversion } = specifier;
  if (conversion === 'd') {
    const digits = grouped(String(magnitudeOf(value)), flags.includes(',') ? 3 : 0);
    return signed(value < 0, digits, specifier);
  }
  const prefix = flags.includes('#') ? (conversion === 'x' ? '0x' : '0') : '';
  const digits = BigInt.asUintN(bits, BigInt(value)).toString(conversion === 'x' ? 16 : 8);
  return prefix + digits.padStart(flags.includes('0') ? width - prefix.length : 0, '0');
}

function fixedText(number: Magnitude, places: number, flags: string): string {
  const [whole, fraction] = splitAtPoint(rounded(number, places, 'halfUp'));
  const point = places > 0 || flags.includes('#') ? '.' : '';
  return grouped(whole || '0', flags.includes(',') ? 3 : 0) + point + fraction.padEnd(places, '0');
}

function floatingDigits(value: number, { conversion, flags, precision = 6 }: Specifier): string {
  const number = shownMagnitude(value);
  if (conversion === 'f') return fixedText(number, precision, flags);
  const places = conversion === 'e' ? precision : Math.max(precision - 1, 0);
  const { unscaled, scale } = rounded(number, places - exponentOf(number), 'halfUp');
  const exponent = exponentOf({ unscaled, scale });
  if (conversion === 'g' && exponent >= -4 && exponent <= places) {
    return fixedText({ unscaled, scale }, places - exponent, flags);
  }
  const power = (exponent < 0 ? '-' : '+') + String(Math.abs(exponent)).padStart(2, '0');
  return `${fixedText({ unscaled, scale: scale + exponent }, places, flags)}e${power}`;
}

function floatingText(value: number, specifier: Specifier): string {
  if (Number.isNaN(value)) return 'NaN';
  if (!Number.isFinite(value)) return signed(value < 0, 'Infinity', { ...specifier, width: 0 });
  const isNegative = value < 0 || Object.is(value, -0);
  if (specifier.conversion !== 'a') {
    return signed(isNegative, floatingDigits(value, specifier), specifier);
  }
  const { flags, width, precision } = specifier;
  const prefix = signed(isNegative, '0x', { ...specifier, width: 0 });
  const digits = hexadecimalDigits(Math.abs(value), precision);
  // Java fills the width with zeros first, and the precision after that.
  const filled = digits.padStart(flags.includes('0') ? width - prefix.length : 0, '0');
  return prefix + filled.replace(/(?<=\.)[\da-f]+/, (part) => part.padEnd(precision ?? 0, '0'));
}

function convert(value: Value, type: DataType, specifier: Specifier): string {
  const { conversion, precision } = specifier;
  if (conversion === 'b') return String(value !== null && value !== false).slice(0, precision);
  if (value === null) return 'null'.slice(0, precision);
  if (conversion === 's') return plainText(value, type).slice(0, precision);
  if (conversion === 'h') return hashText(value, type).slice(0, precision);
  if (isFloating(type) && 'aefg'.includes(conversion)) {
    return floatingText(value as number, specifier);
  }
  const bits = INTEGER_BITS[type.kind];
  const integer = value as Exact;
  if (bits && 'dox'.includes(conversion)) return integerText(integer, bits, specifier);
  if (bits === 64 && conversion === 't') return timeText(integer, specifier.timeField);
  if (bits && bits <= 32 && conversion === 'c' && integer >= 0 && integer <= 0x10ffff) {
    return String.fromCodePoint(Number(integer));
  }
  throw illegal(specifier.text, `cannot show this ${typeSql(type)}`);
}

export function compileFormat(format: string, types: readonly DataType[]): Piece {
  let [next, previous] = [0, -1];
  const pieces = Array.from(format.matchAll(TOKEN), (token): Piece => {
    const [text, position, written, width = '0', places, letters] = token;
    if (text === '%') throw illegal(text, 'starts no conversion');
    if (!letters) return () => text;
    const [letter, timeField = ''] = letters;
    const conversion = letter.toLowerCase();
    const flags = written.replace('<', '');
    const precision = places ? Number(places) : undefined;
    const specifier = { text, flags, width: Number(width), precision, conversion, timeField };
    check(specifier);
    const justify = (shown: string): string =>
      flags.includes('-') ? shown.padEnd(specifier.width) : shown.padStart(specifier.width);
    if (conversion === '%' || conversion === 'n') return () => justify(letter === '%' ? '%' : '\n');
    const index = written !== flags ? previous : position ? Number(position) - 1 : next++;
    if (index < 0 || index >= types.length) throw illegal(text, 'has no argument');
    previous = index;
    return (values) => {
      const shown = convert(values[index], types[index], specifier);
      return justify(letter === conversion ? shown : shown.toUpperCase());
    };
  });
  return (values) =>
    pieces.reduce((text, piece) => {
      checkValueSize(text.length, 'characters');
      return text + piece(values);
    }, '');
}
