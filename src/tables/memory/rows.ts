import type { Change } from '../../logical/table.js';
import type { MemoryStorage, Snapshot } from '../../syntax/snapshot.js';
import type { StructType } from '../../types/data-type.js';
import { type Batch, MORSEL_SIZE } from '../../vector/batch.js';
import { compactBatches } from '../../vector/compact.js';
import type { RowsVersion } from '../managed.js';
import { ReplacedPartitions } from '../replaced-partitions.js';

/** Bounds the memory that a long run of small INSERTs holds before anything reads the table. */
const MOST_LOOSE_BATCHES = 1024;

export function snapshotOfBatches(
  name: string,
  schema: StructType,
  batches: readonly Batch[],
): Snapshot {
  return { name, schema, storage: { kind: 'memory', batches } };
}

/** A write only notes its batches. The next read packs them. */
export class MemoryRows implements RowsVersion {
  /** Once packed it stays the same object, since caches and statistics go by its identity. */
  #packed: MemoryStorage;
  #loose: readonly Batch[];

  constructor(packed: readonly Batch[] = [], loose: readonly Batch[] = []) {
    this.#packed = { kind: 'memory', batches: packed };
    this.#loose = loose;
    if (loose.length > MOST_LOOSE_BATCHES) this.#pack();
  }

  snapshot(name: string, schema: StructType): Promise<Snapshot> {
    return Promise.resolve({ name, schema, storage: this.#pack() });
  }

  async changed(change: Change, batches: AsyncIterable<Batch>): Promise<MemoryRows> {
    const replaced = change.partitions && new ReplacedPartitions(change);
    const added: Batch[] = [];
    for await (const batch of replaced?.noting(batches) ?? batches) {
      if (batch.rowCount > 0) added.push(batch);
    }
    if (change.mode !== 'overwrite')
      return new MemoryRows(this.#packed.batches, [...this.#loose, ...added]);
    const kept = replaced ? this.#pack().batches.map((batch) => replaced.survivors(batch)) : [];
    return new MemoryRows([], [...kept.filter(({ rowCount }) => rowCount > 0), ...added]);
  }

  /** Full batches stay as they are, so the cost does not grow with the table. */
  #pack(): MemoryStorage {
    if (this.#loose.length === 0) return this.#packed;
    const { batches } = this.#packed;
    const hasRoom = (batches.at(-1)?.rowCount ?? MORSEL_SIZE) < MORSEL_SIZE;
    const fullCount = batches.length - (hasRoom ? 1 : 0);
    const tail = compactBatches([...batches.slice(fullCount), ...this.#loose]);
    this.#loose = [];
    return (this.#packed = { kind: 'memory', batches: [...batches.slice(0, fullCount), ...tail] });
  }
}
