import { claimHeap } from '../../../platform/heap.js';
import type { TemporaryFile } from '../../../platform/runtime.js';
import type { Batch } from '../../../vector/batch.js';
import { detachBatch } from '../../../vector/detach.js';
import { splitBySize } from '../../../vector/size.js';
import { type Pausable, PAUSE } from '../running.js';
import { RowTally } from './size.js';

/** A merge holds a piece of each of many files at once. */
const PIECE_BYTES = 2 ** 19;
/** Rows of many columns make larger pieces, since each vector has a cost of its own. */
const PIECE_BYTES_PER_COLUMN = 2 ** 13;

/** Rows on disk, which read back in the order in which they came, any number of times. */
export class SpilledRows implements Iterable<Batch> {
  /** What they take in memory. */
  readonly tally = new RowTally();
  largestPiece = 0;
  /** Each with the count of the rows up to its end. */
  readonly pieces: {
    readonly read: () => Batch;
    readonly heapSize: number;
    readonly end: number;
  }[] = [];

  constructor(readonly file: TemporaryFile) {}

  add(input: Batch): void {
    if (input.rowCount === 0) return;
    const most = Math.max(PIECE_BYTES, PIECE_BYTES_PER_COLUMN * input.columns.length);
    for (const piece of splitBySize(input, most)) {
      const batch = detachBatch(piece);
      const { size, heapSize } = this.tally;
      this.tally.add(batch);
      this.largestPiece = Math.max(this.largestPiece, this.tally.size - size);
      this.pieces.push({
        read: this.file.append(batch),
        heapSize: this.tally.heapSize - heapSize,
        end: this.tally.rowCount,
      });
    }
  }

  *addAll(batches: Iterable<Batch>): Pausable {
    for (const batch of batches) {
      this.add(batch);
      yield PAUSE;
    }
  }

  *[Symbol.iterator](): Iterator<Batch, undefined> {
    for (const { read, heapSize } of this.pieces) {
      claimHeap(heapSize);
      yield read();
    }
  }
}
