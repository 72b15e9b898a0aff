import { type Reader, readerOf } from '../../../vector/access.js';
import type { Batch } from '../../../vector/batch.js';
import type { Position } from '../../plan.js';
import { SpilledRows } from './spilled-rows.js';

/** Readers that stand near each other share these. */
const CACHED_PIECES = 8;

/** Reads single values of rows on disk. That is fast for a reader that keeps near its last row. */
export class PagedRows {
  /** The one that was used longest ago comes first. */
  readonly #cache = new Map<number, Batch>();

  constructor(private readonly rows: SpilledRows) {}

  readerOf(position: Position): Reader {
    const { pieces } = this.rows;
    let [piece, start, end] = [0, 0, 0];
    let read: Reader = () => null;
    return (row) => {
      if (row < start || row >= end) {
        while (row >= pieces[piece].end) piece++;
        while (piece > 0 && row < pieces[piece - 1].end) piece--;
        const batch = this.#load(piece);
        [start, end] = [pieces[piece].end - batch.rowCount, pieces[piece].end];
        read = readerOf(batch.columns[position], 0);
      }
      return read(row - start);
    };
  }

  #load(piece: number): Batch {
    const cache = this.#cache;
    const batch = cache.get(piece) ?? this.rows.pieces[piece].read();
    cache.delete(piece);
    if (cache.size === CACHED_PIECES) cache.delete([...cache.keys()][0]);
    cache.set(piece, batch);
    return batch;
  }
}
