/** The patterns of Java's `DecimalFormat` in the US locale, such as `#,##0.00;(#)`. */
import { SparkError } from '../../errors/spark-error.js';
import { type DataType, isFloating } from '../../types/data-type.js';
import type { Exact } from '../../types/exact.js';
import {
  exactMagnitude,
  exponentOf,
  grouped,
  type Magnitude,
  rounded,
  shownMagnitude,
  splitAtPoint,
} from './digits.js';

type Affixes = readonly [prefix: string, suffix: string];

export interface DecimalPattern {
  readonly positive: Affixes;
  readonly negative: Affixes;
  /** 2 for a percentage, and 3 for per mille. */
  readonly shift: number;
  readonly leastWhole: number;
  readonly wholePlaces: number;
  readonly leastFraction: number;
  readonly mostFraction: number;
  readonly groupSize: number;
  readonly alwaysPoint: boolean;
  /** Zero unless the notation is scientific. */
  readonly exponentDigits: number;
}

const AFFIX = String.raw`((?:'[^']*'|[^'#0,.;])*)`;
const PART = String.raw`${AFFIX}(?:([#0,.]+)(?:E(0+))?${AFFIX})?`;
const PATTERN = new RegExp(`^${PART}(?:;${PART})?$`);

function affixText(affix = ''): string {
  return affix.replace(/'((?:[^']|'')+)'|''|¤¤?/g, (token, quoted?: string) => {
    if (token.startsWith('¤')) return token.length === 1 ? '$' : 'USD';
    return /^'+$/.test(token)
      ? token.slice(token.length / 2)
      : (quoted ?? '').replaceAll("''", "'");
  });
}

export function parseDecimalPattern(pattern: string): DecimalPattern {
  const match = PATTERN.exec(pattern);
  const [, prefix, number = '', exponent = '', suffix = '', minusPrefix, , , minusSuffix] =
    match ?? [];
  const shape = /^([#,]*[0,]*)(?:\.(0*#*))?$/.exec(number);
  const units = `${prefix}${suffix}`.replace(/'[^']*'|[^%‰]/g, '');
  if (!match || !shape || shape[1].endsWith(',') || units.length > 1) {
    throw new SparkError('INVALID_ARGUMENT', `'${pattern}' is not a pattern for numbers.`);
  }
  const [, whole, fraction = ''] = shape;
  const zeros = (text: string): number => text.split('0').length - 1;
  // With a point but no 0, the place before the point is required, or else the one after it.
  const isBare = number.includes('.') && zeros(number) === 0 && number !== '.';
  const positive = [affixText(prefix), affixText(suffix)] as const;
  const negative = [affixText(minusPrefix), affixText(minusSuffix)] as const;
  const hasNegative = /;./.test(pattern) && String(negative) !== String(positive);
  return {
    positive,
    negative: hasNegative ? negative : [`-${positive[0]}`, positive[1]],
    shift: units === '' ? 0 : units === '%' ? 2 : 3,
    leastWhole: isBare && whole !== '' ? 1 : zeros(whole),
    wholePlaces: whole.replaceAll(',', '').length,
    leastFraction: isBare && whole === '' ? 1 : zeros(fraction),
    mostFraction: fraction.length,
    groupSize: whole.includes(',') ? whole.length - 1 - whole.lastIndexOf(',') : 0,
    alwaysPoint: number.startsWith('.') || number.endsWith('.'),
    exponentDigits: exponent.length,
  };
}

function plainText(number: Magnitude, pattern: DecimalPattern): string {
  const [digits, decimals] = splitAtPoint(number);
  const whole = grouped(digits.padStart(pattern.leastWhole, '0'), pattern.groupSize);
  const fraction = decimals.padEnd(pattern.leastFraction, '0');
  return fraction ? `${whole}.${fraction}` : (whole || '0') + (pattern.alwaysPoint ? '.' : '');
}

/** With optional places before the point, the exponent is a multiple of their number. */
function scientificText(number: Magnitude, pattern: DecimalPattern): string {
  const { wholePlaces, exponentDigits } = pattern;
  const isEngineering = wholePlaces > 1 && wholePlaces > pattern.leastWhole;
  const leastWhole = isEngineering ? 1 : pattern.leastWhole;
  const first = exponentOf(number);
  const power = isEngineering
    ? Math.floor(first / wholePlaces) * wholePlaces
    : first + 1 - leastWhole;
  const exponent = number.unscaled === 0 ? 0 : power;
  const shownWhole = number.unscaled === 0 ? leastWhole : first + 1 - exponent;
  const leastFraction = pattern.leastWhole + pattern.leastFraction - shownWhole;
  const mantissa = plainText(
    { ...number, scale: number.scale + exponent },
    { ...pattern, leastWhole, leastFraction, groupSize: 0 },
  );
  const digits = String(Math.abs(exponent)).padStart(exponentDigits, '0');
  const isBlank = mantissa === '0' && leastWhole === 0;
  return `${isBlank ? '' : mantissa}E${exponent < 0 ? '-' : ''}${digits}`;
}

/** A double shows no digits beyond its usual text, but its exact value settles a tie. */
function digitsText(value: Exact, type: DataType, pattern: DecimalPattern): string {
  const isDouble = isFloating(type);
  const exact = exactMagnitude(value, type);
  const shown = isDouble ? shownMagnitude(Number(value)) : exact;
  const shift = isDouble ? 0 : pattern.shift;
  const places =
    pattern.exponentDigits > 0
      ? pattern.wholePlaces + pattern.mostFraction - 1 - exponentOf(shown)
      : pattern.mostFraction + shift;
  const { unscaled, scale } = places >= shown.scale ? shown : rounded(exact, places, 'halfEven');
  const write = pattern.exponentDigits > 0 ? scientificText : plainText;
  return write({ unscaled, scale: scale - shift }, pattern);
}

export function writeDecimal(value: Exact, type: DataType, pattern: DecimalPattern): string {
  if (Number.isNaN(value)) return 'NaN';
  const [prefix, suffix] = value < 0 || Object.is(value, -0) ? pattern.negative : pattern.positive;
  const scaled = isFloating(type) ? Number(value) * 10 ** pattern.shift : value;
  const isInfinite = scaled === Infinity || scaled === -Infinity;
  return prefix + (isInfinite ? '∞' : digitsText(scaled, type, pattern)) + suffix;
}
