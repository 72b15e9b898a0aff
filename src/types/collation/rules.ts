/** How a collation orders text, and which texts it takes for equal. */
import { compareStrings } from '../string-order.js';
import { traitsOf } from './names.js';
import { Ranking } from './ranking.js';
import { replaceInvalidUtf8 } from '../utf8.js';

export type TextComparator = (a: string, b: string) => number;

/** Gives texts whose order as UTF-8 is that of the originals in the collation. */
export type KeyMaker = (text: string) => string;

export function withoutTrailingSpaces(text: string): string {
  let end = text.length;
  while (text[end - 1] === ' ') end--;
  return text.slice(0, end);
}

/** Unlike `lower`, it treats each character alone, so a final sigma is like any other. */
export function foldCase(text: string): string {
  return replaceInvalidUtf8(text).toLowerCase().replaceAll('ς', 'σ');
}

const comparators = new Map<string, TextComparator>();

export function collationComparator(collation: string): TextComparator {
  let compare = comparators.get(collation);
  if (!compare) comparators.set(collation, (compare = newComparator(collation)));
  return compare;
}

function newComparator(collation: string): TextComparator {
  const { locale, ignoresCase, ignoresAccents, ignoresTrailingSpaces } = traitsOf(collation);
  if (!locale) {
    const keyOf = keyMaker(collation);
    return (a, b) => compareStrings(keyOf(a), keyOf(b));
  }
  const [loose, strict] = ignoresAccents
    ? (['base', 'case'] as const)
    : (['accent', 'variant'] as const);
  const collator = new Intl.Collator(locale, { sensitivity: ignoresCase ? loose : strict });
  const trim = ignoresTrailingSpaces ? withoutTrailingSpaces : String;
  return (a, b) => collator.compare(replaceInvalidUtf8(trim(a)), replaceInvalidUtf8(trim(b)));
}

/** `Intl` compares but makes no keys, so the keys of two makers for an ICU collation are unrelated. */
export function keyMaker(collation: string): KeyMaker {
  const { locale, ignoresCase, ignoresTrailingSpaces } = traitsOf(collation);
  if (locale) {
    const ranking = new Ranking(collationComparator(collation));
    return (text) => ranking.keyOf(text);
  }
  const trim = ignoresTrailingSpaces ? withoutTrailingSpaces : String;
  return ignoresCase ? (text) => foldCase(trim(text)) : trim;
}
