/** Sets of code points. */

type CodePointRange = readonly [first: number, last: number];
/** Sorted ranges that neither overlap nor touch. */
export type CharacterSet = readonly CodePointRange[];

export const LAST_CODE_POINT = 0x10ffff;
export const EVERYTHING: CharacterSet = [[0, LAST_CODE_POINT]];

export function union(...sets: readonly CharacterSet[]): CharacterSet {
  const merged: [number, number][] = [];
  for (const [first, last] of sets.flat().sort(([a], [b]) => a - b)) {
    const previous = merged.at(-1);
    if (previous && first <= previous[1] + 1) previous[1] = Math.max(previous[1], last);
    else merged.push([first, last]);
  }
  return merged;
}

export function complement(set: CharacterSet): CharacterSet {
  const starts = [0, ...set.map(([, last]) => last + 1)];
  return starts
    .map((start, index): CodePointRange => [start, (set.at(index)?.[0] ?? LAST_CODE_POINT + 1) - 1])
    .filter(([first, last]) => first <= last);
}

export function intersection(a: CharacterSet, b: CharacterSet): CharacterSet {
  return complement(union(complement(a), complement(b)));
}

export function has(set: CharacterSet, code: number): boolean {
  let low = 0;
  let high = set.length - 1;
  while (low <= high) {
    const middle = (low + high) >> 1;
    if (code < set[middle][0]) high = middle - 1;
    else if (code > set[middle][1]) low = middle + 1;
    else return true;
  }
  return false;
}

export function codeOf(character: string): number {
  return character.codePointAt(0) ?? 0;
}

/** From the first and the last character of each range: `ranges('az', '_')`. */
export function ranges(...bounds: readonly string[]): CharacterSet {
  return union(bounds.map((pair) => [codeOf(pair), codeOf(pair.slice(-1))]));
}

const unicodeSets = new Map<string, CharacterSet>();

/** The code points of a class in JavaScript's syntax, from the runtime's own Unicode tables. */
export function unicodeSet(source: string): CharacterSet {
  const known = unicodeSets.get(source);
  if (known) return known;
  const member = new RegExp(`[${source}]`, 'u');
  const set: [number, number][] = [];
  for (let code = 0; code <= LAST_CODE_POINT; code++) {
    if (!member.test(String.fromCodePoint(code))) continue;
    const previous = set.at(-1);
    if (previous?.[1] === code - 1) previous[1] = code;
    else set.push([code, code]);
  }
  unicodeSets.set(source, set);
  return set;
}

/** Which letters match in either case. */
export type Folding = 'none' | 'ascii' | 'unicode';

/** One code point for all the cases of a letter. */
export function foldCase(code: number, folding: Folding): number {
  if (folding === 'none' || (folding === 'ascii' && code > 0x7f)) return code;
  const character = String.fromCodePoint(code);
  const upper = character.toUpperCase();
  return codeOf((upper.length === character.length ? upper : character).toLowerCase());
}

const caseGroups = new Map<Folding, readonly CharacterSet[]>();

function caseGroupsOf(folding: Folding): readonly CharacterSet[] {
  const known = caseGroups.get(folding);
  if (known) return known;
  const letters = folding === 'ascii' ? ranges('AZ', 'az') : unicodeSet('\\p{CWCM}');
  const groups = new Map<number, CodePointRange[]>();
  for (const [first, last] of letters) {
    for (let code = first; code <= last; code++) {
      const folded = foldCase(code, folding);
      groups.set(folded, [...(groups.get(folded) ?? []), [code, code]]);
    }
  }
  const all = [...groups.values()];
  caseGroups.set(folding, all);
  return all;
}

export function withOtherCases(set: CharacterSet, folding: Folding): CharacterSet {
  if (folding === 'none') return set;
  const met = caseGroupsOf(folding).filter((group) => group.some(([code]) => has(set, code)));
  return union(set, ...met);
}
