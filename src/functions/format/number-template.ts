/** The templates of `to_number` and `to_char`, such as `S$999,990.00`. */
import { SparkError } from '../../errors/spark-error.js';
import { formatDecimal, integerOfDigits, magnitudeOf } from '../../types/decimal.js';
import { type Exact, negateExact } from '../../types/exact.js';

export interface NumberTemplate {
  /** `S`, `MI` or nothing. */
  readonly signBefore: string;
  readonly currency: string;
  /** `0`, `9` and `,`. */
  readonly whole: string;
  readonly hasPoint: boolean;
  readonly signAfter: string;
  /** `PR`: a negative number is in angle brackets. */
  readonly brackets: boolean;
  readonly precision: number;
  readonly scale: number;
}

const TEMPLATE = /^(MI|S)?(\$?)((?:[09]+(?:,[09]+)*)?)(\.[09]*)?(?:(MI|S)|(PR))?$/;

export function parseTemplate(written: string): NumberTemplate {
  const match = TEMPLATE.exec(written.toUpperCase().replaceAll('G', ',').replaceAll('D', '.'));
  const [, signBefore = '', currency, whole = '', fraction = '', signAfter = '', brackets] =
    match ?? [];
  const scale = Math.max(fraction.length - 1, 0);
  const precision = whole.replaceAll(',', '').length + scale;
  if (precision === 0 || (signBefore !== '' && signBefore === signAfter)) {
    throw new SparkError(
      `INVALID_FORMAT.${written === '' ? 'EMPTY' : match ? 'WRONG_NUM_DIGIT' : 'UNEXPECTED_TOKEN'}`,
      `'${written}' is not a number format. One has the form [MI|S] [$] digits [.digits] [MI|S|PR], ` +
        'where a digit is 0 or 9, and commas may separate those before the point.',
    );
  }
  const hasPoint = fraction !== '';
  return {
    signBefore,
    currency,
    whole,
    hasPoint,
    signAfter,
    brackets: !!brackets,
    precision,
    scale,
  };
}

/** Each group of digits must fit its place. From a leading 0 or a comma on, it must fill it. */
function fitsGroups(digits: string, template: string): boolean {
  const [groups, places] = [digits, template].map((text) => text.split(',').reverse());
  return (
    groups.length <= places.length &&
    places.every((place, index) => {
      const { length } = groups.at(index) ?? '';
      return place.startsWith('0') ? length === place.length : length <= place.length;
    })
  );
}

/** Gives the unscaled value, or `undefined` for text that does not match. */
export function numberReader(template: NumberTemplate): (text: string) => Exact | undefined {
  const sign = (kind: string): string => (kind === '' ? '()' : kind === 'S' ? '([+-]?)' : '(-?)');
  const shape = new RegExp(
    `^(<?)${sign(template.signBefore)}${template.currency && '\\$'}` +
      (template.whole ? '([\\d,\\s]*)' : '()') +
      (template.scale > 0 ? '(?:\\.([\\d\\s]*))?' : template.hasPoint ? '\\.?()' : '()') +
      `${sign(template.signAfter)}(>?)$`,
  );
  return (text) => {
    const parts = shape
      .exec(text.trimStart())
      ?.map((part: string | undefined) => part?.replace(/\s/g, '') ?? '');
    if (!parts) return undefined;
    const [, opening, before, whole, fraction, after, closing] = parts;
    const digits = whole.replaceAll(',', '');
    const isValid =
      opening.length === closing.length &&
      (template.brackets || opening === '') &&
      digits + fraction !== '' &&
      fraction.length <= template.scale &&
      fitsGroups(whole, template.whole);
    if (!isValid) return undefined;
    const magnitude = integerOfDigits(digits + fraction.padEnd(template.scale, '0'));
    const minuses = [before === '-', after === '-', opening === '<'].filter(Boolean).length;
    return minuses % 2 === 1 ? negateExact(magnitude) : magnitude;
  };
}

/** Lays digits over the places from the right. A group that begins with 0 is filled with zeros. */
function wholePart(digits: string, template: string): string {
  let rest = digits;
  const groups = template
    .split(',')
    .reverse()
    .map((place) => {
      const group = rest.slice(-place.length);
      rest = rest.slice(0, -place.length);
      return group.padStart(place.length, place.startsWith('0') ? '0' : ' ');
    });
  return groups.reverse().join(',').replace(/ ,/g, '  ');
}

export function writeNumber(unscaled: Exact, scale: number, template: NumberTemplate): string {
  const [integer, decimals = ''] = formatDecimal(magnitudeOf(unscaled), scale).split('.');
  const [whole, fraction] = [integer.replace(/^0/, ''), decimals.replace(/0+$/, '')];
  const room = template.precision - template.scale;
  const overflows = whole.length > room || fraction.length > template.scale;
  const isNegative = unscaled < 0;
  const sign = (kind: string): string => kind && (isNegative ? '-' : kind === 'S' ? '+' : ' ');

  const digits = overflows
    ? template.whole.replace(/\d/g, '#').replaceAll(',', ' ')
    : template.whole && wholePart(whole, template.whole);
  const tail = overflows ? '#'.repeat(template.scale) : fraction.padEnd(template.scale, '0');
  const number = template.currency + digits + (template.hasPoint ? `.${tail}` : '');
  const isBracketed = template.brackets && isNegative;
  const prefix = (isBracketed ? '<' : '') + sign(template.signBefore);
  // A sign moves past the blanks, to stand beside the digits. A blank before the point is a zero.
  const signed = number.replace(/^ */, (blanks) => blanks + prefix).replace(' .', '0.');
  const suffix = sign(template.signAfter) + (isBracketed ? '>' : '');
  const text = signed.endsWith('.') ? `${signed.slice(0, -1)}${suffix} ` : signed + suffix;
  return template.brackets && !isNegative ? `${text}  ` : text;
}
