/** Java's `\d`, `\w` and the like, and the names that it knows in `\p{…}`. */
import { notImplemented } from '../../errors/spark-error.js';
import { type CharacterSet, complement, EVERYTHING, ranges, unicodeSet } from './character-set.js';

const CASED = String.raw`\p{Lowercase}\p{Uppercase}\p{Lt}`;
const IGNORABLE = String.raw`\0-\x08\x0e-\x1b\x7f-\x9f\p{Cf}`;
export const UNICODE_WORD = String.raw`\p{Alphabetic}\p{M}\p{Nd}\p{Pc}\p{Join_Control}`;

/** Each POSIX class in ASCII, and what it is under the flag `U` or after `Is`. */
const POSIX = new Map<string, readonly [ascii: readonly string[], unicode: string]>([
  ['Lower', [['az'], String.raw`\p{Lowercase}`]],
  ['Upper', [['AZ'], String.raw`\p{Uppercase}`]],
  ['Alpha', [['az', 'AZ'], String.raw`\p{Alphabetic}`]],
  ['Digit', [['09'], String.raw`\p{Nd}`]],
  ['Alnum', [['az', 'AZ', '09'], String.raw`\p{Alphabetic}\p{Nd}`]],
  ['Punct', [['!/', ':@', '[`', '{~'], String.raw`\p{P}`]],
  ['Graph', [['!~'], String.raw`^\p{Z}\p{Cc}\p{Cs}\p{Cn}`]],
  ['Print', [[' ~'], String.raw`^\p{Zl}\p{Zp}\p{Cc}\p{Cs}\p{Cn}`]],
  ['Blank', [[' ', '\t'], String.raw`\p{Zs}\t`]],
  ['Cntrl', [['\0\x1f', '\x7f'], String.raw`\p{Cc}`]],
  ['XDigit', [['09', 'af', 'AF'], String.raw`\p{Nd}\p{Hex_Digit}`]],
  ['Space', [[' ', '\t\r'], String.raw`\p{White_Space}`]],
]);

/** After `Is`, in any case, with or without underscores. */
const PROPERTIES = new Map([
  ['alphabetic', String.raw`\p{Alphabetic}`],
  ['assigned', String.raw`\p{Assigned}`],
  ['control', String.raw`\p{Cc}`],
  ['hexdigit', String.raw`\p{Nd}\p{Hex_Digit}`],
  ['ideographic', String.raw`\p{Ideographic}`],
  ['joincontrol', String.raw`\p{Join_Control}`],
  ['letter', String.raw`\p{L}`],
  ['lowercase', String.raw`\p{Lowercase}`],
  ['noncharactercodepoint', String.raw`\p{Noncharacter_Code_Point}`],
  ['punctuation', String.raw`\p{P}`],
  ['titlecase', String.raw`\p{Lt}`],
  ['uppercase', String.raw`\p{Uppercase}`],
  ['whitespace', String.raw`\p{White_Space}`],
  ['word', UNICODE_WORD],
]);

const JAVA_CLASSES = new Map([
  ['ASCII', String.raw`\0-\x7f`],
  ['L1', String.raw`\0-\xff`],
  ['LD', String.raw`\p{L}\p{Nd}`],
  ['javaLowerCase', String.raw`\p{Lowercase}`],
  ['javaUpperCase', String.raw`\p{Uppercase}`],
  ['javaTitleCase', String.raw`\p{Lt}`],
  ['javaAlphabetic', String.raw`\p{Alphabetic}`],
  ['javaIdeographic', String.raw`\p{Ideographic}`],
  ['javaDigit', String.raw`\p{Nd}`],
  ['javaDefined', String.raw`\p{Assigned}`],
  ['javaLetter', String.raw`\p{L}`],
  ['javaLetterOrDigit', String.raw`\p{L}\p{Nd}`],
  ['javaSpaceChar', String.raw`\p{Z}`],
  ['javaMirrored', String.raw`\p{Bidi_Mirrored}`],
  ['javaISOControl', String.raw`\p{Cc}`],
  ['javaIdentifierIgnorable', IGNORABLE],
  ['javaJavaIdentifierStart', String.raw`\p{L}\p{Nl}\p{Sc}\p{Pc}`],
  ['javaJavaIdentifierPart', String.raw`\p{L}\p{Nl}\p{Sc}\p{Pc}\p{Nd}\p{Mc}\p{Mn}${IGNORABLE}`],
  ['javaUnicodeIdentifierStart', String.raw`\p{ID_Start}`],
  ['javaUnicodeIdentifierPart', String.raw`\p{ID_Continue}${IGNORABLE}`],
  [
    'javaWhitespace',
    String.raw`\t-\r\x1c-\x20\u1680\u2000-\u2006\u2008-\u200a\u2028\u2029\u205f\u3000`,
  ],
]);

/** The blocks in common use. JavaScript has no table of blocks. */
const BLOCKS = new Map([
  ['basiclatin', '\0\x7f'],
  ['latin1supplement', '\x80\xff'],
  ['latinextendeda', '\u0100\u017f'],
  ['latinextendedb', '\u0180\u024f'],
  ['combiningdiacriticalmarks', '\u0300\u036f'],
  ['greek', '\u0370\u03ff'],
  ['cyrillic', '\u0400\u04ff'],
  ['hebrew', '\u0590\u05ff'],
  ['arabic', '\u0600\u06ff'],
  ['devanagari', '\u0900\u097f'],
  ['thai', '\u0e00\u0e7f'],
  ['generalpunctuation', '\u2000\u206f'],
  ['hiragana', '\u3040\u309f'],
  ['katakana', '\u30a0\u30ff'],
  ['cjkunifiedideographs', '\u4e00\u9fff'],
  ['hangulsyllables', '\uac00\ud7af'],
]);

export interface ClassOptions {
  readonly unicode: boolean;
  readonly ignoreCase: boolean;
}

function positiveShorthand(letter: string, unicode: boolean): CharacterSet | undefined {
  switch (letter) {
    case 'd':
      return unicode ? unicodeSet('\\p{Nd}') : ranges('09');
    case 's':
      return unicode ? unicodeSet('\\p{White_Space}') : ranges(' ', '\t\r');
    case 'w':
      return unicode ? unicodeSet(UNICODE_WORD) : ranges('az', 'AZ', '09', '_');
    case 'h':
      return ranges(...' \t\xa0\u1680\u180e\u202f\u205f\u3000', '\u2000\u200a');
    case 'v':
      return ranges('\n\r', '\x85', '\u2028\u2029');
    default:
      return undefined;
  }
}

/** The class for the letter after a backslash. A capital stands for the complement. */
export function shorthandClass(letter: string, unicode: boolean): CharacterSet | undefined {
  const set = positiveShorthand(letter.toLowerCase(), unicode);
  return set && letter < 'a' ? complement(set) : set;
}

function setOf(source: string | undefined, ignoreCase: boolean): CharacterSet | undefined {
  if (source === undefined) return undefined;
  try {
    if (!ignoreCase) return unicodeSet(source);
    if (/^\\p\{L[ult]\}$/.test(source)) return unicodeSet('\\p{LC}');
    return unicodeSet(/^\\p\{\w+case\}$/.test(source) ? CASED : source);
  } catch {
    return undefined; // The runtime knows no such category or script.
  }
}

function category(name: string): string | undefined {
  return /^[A-Z][a-zC]?$/.test(name)
    ? `\\p{gc=${name}}`.replace('gc=L', 'L')
    : JAVA_CLASSES.get(name);
}

function script(name: string): string | undefined {
  if (!/^\w+$/.test(name)) return undefined;
  return `\\p{sc=${name.toLowerCase().replace(/(^|_)./g, (start) => start.toUpperCase())}}`;
}

function unicodePosix(name: string): string | undefined {
  return [...POSIX].find(([known]) => known.toLowerCase() === name.toLowerCase())?.[1][1];
}

function block(name: string): CharacterSet {
  const bounds = BLOCKS.get(name.toLowerCase().replace(/[ _-]/g, ''));
  if (bounds === undefined) throw notImplemented(`the Unicode block ${name} in a pattern`);
  return ranges(bounds);
}

export function namedClass(name: string, options: ClassOptions): CharacterSet | undefined {
  const { unicode, ignoreCase } = options;
  const [, key, value] = /^(\w+)=(.*)$/.exec(name) ?? [];
  if (key) {
    if (/^(blk|block)$/i.test(key)) return block(value);
    if (/^(sc|script)$/i.test(key)) return setOf(script(value), ignoreCase);
    return /^(gc|general_category)$/i.test(key) ? setOf(category(value), ignoreCase) : undefined;
  }
  const rest = name.slice(2);
  if (name.startsWith('In')) return block(rest);
  if (name.startsWith('Is')) {
    const property = PROPERTIES.get(rest.toLowerCase().replaceAll('_', '')) ?? unicodePosix(rest);
    return setOf(property ?? category(rest), ignoreCase) ?? setOf(script(rest), ignoreCase);
  }
  if (name === 'all') return EVERYTHING;
  const ascii = POSIX.get(ignoreCase && /^(Lower|Upper)$/.test(name) ? 'Alpha' : name)?.[0];
  if (ascii && !unicode) return ranges(...ascii);
  return setOf((unicode ? unicodePosix(name) : undefined) ?? category(name), ignoreCase);
}
