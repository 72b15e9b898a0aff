import { distance } from 'fastest-levenshtein';

const MOST_SUGGESTIONS = 3;

/** A sentence that offers the candidates nearest to `name`, with a leading space; or nothing. */
export function didYouMean(name: string, candidates: Iterable<string>): string {
  const wanted = name.toLowerCase();
  const nearest = [...new Set(candidates)]
    .map((candidate) => ({ candidate, edits: distance(wanted, candidate.toLowerCase()) }))
    .sort((a, b) => a.edits - b.edits)
    .slice(0, MOST_SUGGESTIONS)
    .filter(({ edits }, _, [best]) => edits <= best.edits + 1)
    .map(({ candidate }) => `\`${candidate}\``);
  return nearest.length === 0 ? '' : ` Did you mean ${nearest.join(' or ')}?`;
}

/** The candidate that `name` is a slip for: it is a letter or two away, or has two letters swapped. */
export function nearMissOf(name: string, candidates: readonly string[]): string | undefined {
  const plain = (text: string) => text.toLowerCase().replace(/[_-]/g, '');
  const letters = (text: string) => [...plain(text)].sort().join('');
  return candidates
    .map((candidate) => ({ candidate, edits: distance(plain(name), plain(candidate)) }))
    .filter(({ candidate, edits }) => {
      const isLenient = candidate.length >= 8 || letters(name) === letters(candidate);
      return edits <= (isLenient ? 2 : 1);
    })
    .sort((a, b) => a.edits - b.edits)
    .at(0)?.candidate;
}
