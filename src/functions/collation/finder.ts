/** Finds one text in another, where the match may differ from it in case, accents and length. */
import { traitsOf } from '../../types/collation/names.js';
import {
  collationComparator,
  foldCase,
  withoutTrailingSpaces,
} from '../../types/collation/rules.js';
import { charactersOf } from '../size-limit.js';

/** Positions among a text's units. The end is exclusive. */
export type Match = readonly [start: number, end: number];

/** Letters that sort as one, such as Hungarian's "dzs", are at most this many. */
const LONGEST_CONTRACTION = 3;

export class Finder {
  readonly equals: (a: string, b: string) => boolean;
  /** Drops the trailing spaces that the collation ignores. */
  readonly trim: (text: string) => string;
  /** The pieces between which a match can begin and end. With ICU, a letter keeps its accents. */
  readonly unitsOf: (text: string) => string[];
  readonly #canGrowInto: (start: string, whole: string) => boolean;

  constructor(collation: string) {
    const { locale, ignoresCase, ignoresTrailingSpaces } = traitsOf(collation);
    this.trim = ignoresTrailingSpaces ? withoutTrailingSpaces : String;
    if (locale) {
      const compare = collationComparator(collation.replace(/_RTRIM$/, ''));
      const letters = new Intl.Collator(locale, { sensitivity: 'base' });
      this.equals = (a, b) => compare(a, b) === 0;
      this.unitsOf = (text) => text.match(/[^]\p{M}*/gu) ?? [];
      // U+FFFF sorts after every letter.
      this.#canGrowInto = (start, whole) =>
        letters.compare(start, whole) <= 0 && letters.compare(`${start}\uffff`, whole) > 0;
    } else {
      const fold = ignoresCase ? foldCase : String;
      this.equals = (a, b) => fold(a) === fold(b);
      this.unitsOf = charactersOf;
      this.#canGrowInto = (start, whole) => fold(whole).startsWith(fold(start));
    }
  }

  /** The end of the shortest match that begins at `start` and ends at `leastEnd` or later. */
  endOfMatch(
    units: readonly string[],
    start: number,
    needle: string,
    leastEnd = 0,
  ): number | undefined {
    let candidate = '';
    for (let end = start, misses = 0; end < units.length && misses < LONGEST_CONTRACTION;) {
      candidate += units[end++];
      if (end >= leastEnd && this.equals(candidate, needle)) return end;
      misses = this.#canGrowInto(candidate, needle) ? 0 : misses + 1;
    }
    return undefined;
  }

  /** From left to right. They overlap only if asked to. */
  *matches(
    units: readonly string[],
    needle: string,
    from = 0,
    overlapping = false,
  ): Generator<Match, undefined> {
    for (let start = from; start < units.length; start++) {
      const end = this.endOfMatch(units, start, needle);
      if (end === undefined) continue;
      yield [start, end];
      if (!overlapping) start = end - 1;
    }
  }

  /** An empty delimiter cuts nothing. */
  split(text: string, delimiter: string): string[] {
    if (delimiter === '') return [text];
    const units = this.unitsOf(text);
    const parts: string[] = [];
    let rest = 0;
    for (const [start, end] of this.matches(units, delimiter)) {
      parts.push(units.slice(rest, start).join(''));
      rest = end;
    }
    return [...parts, units.slice(rest).join('')];
  }
}
