/** Telling whether a string is a misspelling or a mistyping. */
import { SparkError } from '../../errors/spark-error.js';
import { BOOLEAN, INT, STRING } from '../../types/data-type.js';
import { withAsciiDigits } from '../../types/decimal.js';
import { scalar } from '../declaration.js';

/** The most pairs of characters that one edit distance may compare: a few seconds of work. */
const MOST_COMPARISONS = 1e9;

function codePoints(text: string): Int32Array {
  return Int32Array.from(text, (character) => character.codePointAt(0) ?? 0);
}

/** Only cells within `limit` of the diagonal can lead to a distance within the limit. */
function editDistance(left: string, right: string, limit = Infinity): number {
  const [a, b] = [codePoints(left), codePoints(right)];
  if (Math.abs(a.length - b.length) > limit) return -1;
  if (a.length * Math.min(b.length, 2 * limit + 1) > MOST_COMPARISONS) {
    const message = 'The strings are too long for `levenshtein`. Give it a small threshold.';
    throw new SparkError('INVALID_ARGUMENT', message);
  }
  const row = new Int32Array(b.length + 1).map((_, index) => index);
  for (let i = 1; i <= a.length; i++) {
    const [first, last] = [Math.max(1, i - limit), Math.min(b.length, i + limit)];
    let diagonal = row[first - 1];
    row[first - 1] = i;
    for (let j = first; j <= last; j++) {
      const replaced = diagonal + (a[i - 1] === b[j - 1] ? 0 : 1);
      diagonal = row[j];
      row[j] = Math.min(replaced, diagonal + 1, row[j - 1] + 1);
    }
  }
  return row[b.length] > limit ? -1 : row[b.length];
}

const levenshtein = scalar({
  names: ['levenshtein'],
  parameters: [
    { name: 'str1', type: STRING },
    { name: 'str2', type: STRING },
    { name: 'threshold', type: INT, optional: true },
  ],
  returns: INT,
  doc: 'The fewest insertions, deletions and replacements between two strings, or -1 past the threshold.',
  examples: [
    ["levenshtein('tinder', 'kindle')", '3'],
    ["levenshtein('tinder', 'kindle', 2)", '-1'],
  ],
  bind: () => editDistance,
});

const SOUNDS = ['', 'BFPV', 'CGJKQSXZ', 'DT', 'L', 'MN', 'R'];

/** Equal sounds count once, unless something other than H or W comes between. */
function soundCode(text: string): string {
  if (!/^[a-z]/i.test(text)) return text;
  const letters = text.replace(/[^a-z]/gi, 'A').toUpperCase();
  const soundOf = (letter: string): number => SOUNDS.findIndex((group) => group.includes(letter));
  let [code, previous] = [letters[0], soundOf(letters[0])];
  for (const letter of letters.slice(1).replace(/[HW]/g, '')) {
    const sound = soundOf(letter);
    if (sound > 0 && sound !== previous) code += sound;
    previous = sound;
  }
  return code.padEnd(4, '0').slice(0, 4);
}

const soundex = scalar({
  names: ['soundex'],
  takesTextApart: true,
  parameters: [{ name: 'str', type: STRING, strict: true }],
  returns: STRING,
  doc: 'The American Soundex code, or the string itself unless it begins with an ASCII letter.',
  examples: [["soundex('Kindling')", 'K534']],
  bind: () => soundCode,
});

const luhnCheck = scalar({
  names: ['luhn_check'],
  parameters: [{ name: 'str', type: STRING }],
  returns: BOOLEAN,
  nullable: true,
  doc: "Whether the string is digits whose last is the check digit of Luhn's formula.",
  examples: [["luhn_check('4242424242424242')", 'true']],
  bind: () => (text: string) => {
    const digits = withAsciiDigits(text);
    if (!/^\d+$/.test(digits)) return false;
    let sum = 0;
    for (let index = 0; index < digits.length; index++) {
      const term = Number(digits[index]) * ((digits.length - index) % 2 === 0 ? 2 : 1);
      sum += term > 9 ? term - 9 : term;
    }
    return sum % 10 === 0;
  },
});

export const similarityFunctions = [levenshtein, soundex, luhnCheck];
