import type { TemporaryFile } from '../../../platform/runtime.js';
import type { Batch } from '../../../vector/batch.js';
import { applySelection, detach } from '../../../vector/reshape.js';
import { PAUSE, type Work } from '../running.js';
import { sizeOfBatch } from './size.js';

/** Rows on disk, which read back in the order in which they came, any number of times. */
export class SpilledRows implements Iterable<Batch> {
  rowCount = 0;
  /** The bytes that they take in memory. */
  size = 0;
  readonly #pieces: (() => Batch)[] = [];

  constructor(readonly file: TemporaryFile) {}

  add(input: Batch): void {
    if (input.rowCount === 0) return;
    const { columns, rowCount } = applySelection(input);
    const batch = { columns: columns.map(detach), rowCount };
    this.#pieces.push(this.file.append(batch));
    this.rowCount += rowCount;
    this.size += sizeOfBatch(batch);
  }

  *addAll(batches: Iterable<Batch>): Work {
    for (const batch of batches) {
      this.add(batch);
      yield PAUSE;
    }
  }

  *[Symbol.iterator](): Iterator<Batch, undefined> {
    for (const read of this.#pieces) yield read();
  }
}
