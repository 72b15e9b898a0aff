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
