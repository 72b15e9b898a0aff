/** Profiles of stored columns: from a file's own statistics, or from a sample of a memory table. */
import type { ColumnProfile } from '../../logical/estimate.js';
import type { ColumnStatistics, MemoryStorage, Snapshot } from '../../syntax/snapshot.js';
import { valueKey } from '../../types/compare.js';
import { type DataType, isFloating } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { valueAt } from '../../vector/access.js';
import type { Vector } from '../../vector/vector.js';
import { guessedProfile } from './profile.js';

const SAMPLE_SIZE = 4096;
/** Adjacent rows that are compared to see whether equal values lie together. */
const RUN_SAMPLE_SIZE = 2048;

const measured = new WeakMap<MemoryStorage, Map<number, ColumnStatistics>>();

export function tableRowCount({ storage }: Snapshot): number {
  if (storage.kind !== 'memory') return storage.estimatedRowCount;
  return storage.batches.reduce((count, { rowCount }) => count + rowCount, 0);
}

export function tableProfile(table: Snapshot, ordinal: number): ColumnProfile {
  const { storage, schema } = table;
  const { type } = schema.fields[ordinal];
  const rowCount = tableRowCount(table);
  if (storage.kind !== 'memory')
    return profileFrom(storage.statistics[ordinal] ?? {}, type, rowCount);

  const columns = measured.get(storage) ?? new Map<number, ColumnStatistics>();
  const statistics =
    columns.get(ordinal) ??
    measure(
      storage.batches.map((batch) => batch.columns[ordinal]),
      type,
      rowCount,
    );
  measured.set(storage, columns.set(ordinal, statistics));
  return profileFrom(statistics, type, rowCount);
}

export function numberOf(value: Value | undefined): number | undefined {
  const number = typeof value === 'bigint' ? Number(value) : value;
  return typeof number === 'number' && Number.isFinite(number) ? number : undefined;
}

function profileFrom(
  statistics: ColumnStatistics,
  type: DataType,
  rowCount: number,
): ColumnProfile {
  const { distinctCount, nullCount } = statistics;
  const [low, high] = [numberOf(statistics.minimum), numberOf(statistics.maximum)];
  const range = low === undefined || high === undefined ? undefined : { low, high };
  const possible = range && !isFloating(type) ? range.high - range.low + 1 : Infinity;
  const nullFraction = nullCount === undefined ? undefined : nullCount / Math.max(1, rowCount);
  const distinct = Math.min(distinctCount ?? Infinity, possible);
  if (distinctCount === undefined && distinct > 0.9 * rowCount) {
    return { ...guessedProfile(Math.min(distinct, rowCount)), range, nullFraction };
  }
  return {
    distinct: Math.max(1, Math.min(distinct, rowCount)),
    isGuess: false,
    range,
    nullFraction,
  };
}

function measure(vectors: readonly Vector[], type: DataType, rowCount: number): ColumnStatistics {
  const sample = sampleOf(vectors, rowCount);
  const counts = new Map<unknown, number>();
  let [minimum, maximum, present] = [Infinity, -Infinity, 0];
  for (const value of sample) {
    if (value === null) continue;
    const key = valueKey(value, type);
    counts.set(key, (counts.get(key) ?? 0) + 1);
    minimum = Math.min(minimum, numberOf(value) ?? Infinity);
    maximum = Math.max(maximum, numberOf(value) ?? -Infinity);
    present++;
  }
  const presentRows = (rowCount * present) / Math.max(1, sample.length);
  const sampled = extrapolateDistinct(counts, present, presentRows);
  const distinctCount =
    sample.length < rowCount
      ? Math.max(counts.size, Math.min(sampled, rowCount * changeRate(vectors[0], type)))
      : sampled;
  return { distinctCount, nullCount: rowCount - presentRows, minimum, maximum };
}

/** One row from each of `SAMPLE_SIZE` equal stretches, at a scattered but repeatable offset. */
function sampleOf(vectors: readonly Vector[], rowCount: number): Value[] {
  const stride = Math.max(1, rowCount / SAMPLE_SIZE);
  const sample: Value[] = [];
  let [start, next, seed] = [0, 0, 1];
  for (const vector of vectors) {
    while (next < start + vector.length) {
      sample.push(valueAt(vector, Math.max(0, next - start)));
      seed = (seed * 48271) % 2147483647;
      next = Math.floor(sample.length * stride) + (seed % Math.floor(stride));
    }
    start += vector.length;
  }
  return sample;
}

/** Haas and Stokes's first-order jackknife: values seen once hint at those not seen at all. */
function extrapolateDistinct(
  counts: ReadonlyMap<unknown, number>,
  sampleSize: number,
  rowCount: number,
): number {
  if (sampleSize === 0) return 0;
  let singles = 0;
  for (const count of counts.values()) if (count === 1) singles++;
  return (sampleSize * counts.size) / (sampleSize - singles + (singles * sampleSize) / rowCount);
}

/**
 * The share of rows that differ from the row before. A spread-out sample takes a sorted key for
 * unique, but there are no more values than runs.
 */
function changeRate(vector: Vector, type: DataType): number {
  const length = Math.min(vector.length, RUN_SAMPLE_SIZE);
  const keys = Array.from({ length }, (_, row) => valueKey(valueAt(vector, row), type));
  return length === 0 ? 1 : keys.filter((key, row) => key !== keys[row - 1]).length / length;
}
