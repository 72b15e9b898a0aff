/** Greenwald and Khanna's summary of quantiles, with the batch size that gives Spark's values. */
import { compareDoubles } from '../../types/compare.js';

interface Sample {
  readonly value: number;
  /** How many more values are certainly at or below it than at or below the sample before. */
  readonly gap: number;
  /** How many more there may be. */
  readonly doubt: number;
}

export interface Summary {
  readonly error: number;
  samples: readonly Sample[];
  /** Of the values in `samples`. */
  count: number;
  pending: number[];
}

const BATCH = 50_000;

export function emptySummary(error: number): Summary {
  return { error, samples: [], count: 0, pending: [] };
}

/** Joins each sample to its successor, where the two stay within the tolerance. The ends are kept. */
function compressed(samples: readonly Sample[], tolerance: number): Sample[] {
  const kept: Sample[] = [];
  for (let index = samples.length - 1; index >= 0; index--) {
    const [sample, next] = [samples[index], kept.at(-1)];
    if (next && index > 0 && sample.gap + next.gap + next.doubt < tolerance) {
      kept[kept.length - 1] = { ...next, gap: next.gap + sample.gap };
    } else kept.push(sample);
  }
  return kept.reverse();
}

function sorted(samples: Sample[]): Sample[] {
  return samples.sort((a, b) => compareDoubles(a.value, b.value));
}

/** The same values with none pending. A new least or greatest value has an exact rank. */
function settled(summary: Readonly<Summary>): Summary {
  const { error, samples, count, pending } = summary;
  const added = Array.from(Float64Array.from(pending).sort(), (value, index): Sample => {
    const isLeast = index === 0 && !samples.some((sample) => sample.value <= value);
    const isGreatest =
      index === pending.length - 1 && samples.every((sample) => sample.value <= value);
    return {
      value,
      gap: 1,
      doubt: isLeast || isGreatest ? 0 : Math.floor(2 * error * (count + index + 1)),
    };
  });
  const total = count + pending.length;
  return {
    error,
    samples: compressed(sorted([...samples, ...added]), 2 * error * total),
    count: total,
    pending: [],
  };
}

export function addToSummary(summary: Summary, value: number): void {
  if (summary.pending.push(value) >= BATCH) Object.assign(summary, settled(summary));
}

export function quantilesOf(summary: Readonly<Summary>, fractions: readonly number[]): number[] {
  const { samples, count, error } = settled(summary);
  const slack = Math.floor(
    samples.reduce((most, { gap, doubt }) => Math.max(most, gap + doubt), 0) / 2,
  );
  const greatest = samples[samples.length - 1];
  return fractions.map((fraction) => {
    if (fraction <= error) return samples[0].value;
    if (fraction >= 1 - error) return greatest.value;
    const wanted = Math.ceil(fraction * count);
    let rank = 0;
    const found = samples.find(({ gap, doubt }) => {
      rank += gap;
      return rank + doubt - slack <= wanted && wanted <= rank + slack;
    });
    return (found ?? greatest).value;
  });
}
