import { stemOf } from '../../formats/extensions.js';

/**
 * A name that needs no quotes and is not taken: `Q1 sales.csv` gives `q1_sales`. A glob is named
 * after its last part that has a word, so `logs/*.json` gives `logs`.
 */
export function viewNameFor(path: string, taken: readonly string[] = []): string {
  const parts = path.replace(/^(https?:[^?#]*).*/s, '$1').split(/[/\\]/);
  const wordsOf = (part: string) =>
    stemOf(part)
      .toLowerCase()
      .match(/[\p{L}\p{M}\p{N}_]+/gu);
  const words = parts.map(wordsOf).findLast((found) => found !== null) ?? ['data'];
  const stem = words.join('_').replace(/^\d/, '_$&');
  let name = stem;
  for (let number = 2; taken.includes(name); number++) name = `${stem}_${number}`;
  return name;
}
