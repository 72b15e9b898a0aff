import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';

/** The options of `parseArgs` that ask for a sample. */
export const SAMPLE_OPTIONS = { sample: { type: 'string' }, seed: { type: 'string' } } as const;

interface Sampling {
  readonly sample?: string;
  readonly seed?: string;
}

/**
 * Names drawn by the seed until their sizes reach `sample`, or all of them. The default seed is the
 * commit, so that a run can be repeated, and yet each commit tries others.
 */
export function sampleOf(
  names: readonly string[],
  { sample, seed }: Sampling,
  sizeOf: (name: string) => number = () => 1,
): readonly string[] {
  if (sample === undefined) return names;
  if (!/^[1-9]\d*$/.test(sample)) throw new Error(`--sample takes a count, not '${sample}'.`);
  seed ??= execFileSync('git', ['rev-parse', '--short=8', 'HEAD'], { encoding: 'utf8' }).trim();
  console.log(`Drawn by --sample ${sample} --seed ${seed}`);
  const rankOf = (name: string) => createHash('sha256').update(`${seed} ${name}`).digest();
  const drawn: string[] = [];
  let total = 0;
  for (const name of names.toSorted((a, b) => rankOf(a).compare(rankOf(b)))) {
    if (total >= Number(sample)) break;
    drawn.push(name);
    total += sizeOf(name);
  }
  return drawn;
}
