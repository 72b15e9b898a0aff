import type { Batch } from '../../../vector/batch.js';
import { slice, splitBatch } from '../../../vector/reshape.js';
import type { RunningOperator } from '../running.js';
import { Scratch } from '../scratch.js';

/** Cuts what is left of a morsel into batches of at most `size` rows. */
export class Splitter implements RunningOperator {
  readonly #selection = new Scratch();

  constructor(private readonly size: number) {}

  process(batch: Batch): Iterable<Batch> {
    if (batch.rowCount <= this.size) return [batch];
    return batch.selection ? this.#split(batch, batch.selection) : splitBatch(batch, this.size);
  }

  /** Each piece gets only its own stretch of the vectors, since some work covers a whole vector. */
  *#split({ columns }: Batch, positions: Int32Array): Generator<Batch> {
    const size = Math.ceil(positions.length / Math.ceil(positions.length / this.size));
    for (let start = 0; start < positions.length; start += size) {
      const rows = positions.subarray(start, start + size);
      const [first, end] = [rows[0], rows[rows.length - 1] + 1];
      const stretch = columns.map((column) => slice(column, first, end));
      yield {
        columns: stretch,
        rowCount: rows.length,
        selection: shifted(rows, first, this.#selection.ofLength(rows.length)),
      };
    }
  }
}

function shifted(rows: Int32Array, first: number, target: Int32Array): Int32Array {
  for (let index = 0; index < rows.length; index++) target[index] = rows[index] - first;
  return target;
}
