import { type Batch, positionsOf, selectColumns, selectRows } from '../../vector/batch.js';
import { flatten } from '../../vector/reshape.js';
import { KeyIndex } from '../keys/key-index.js';
import type { JoinKey, Position } from '../plan.js';

/** The build rows of a join, grouped by key. */
export class JoinTable {
  readonly index: KeyIndex;
  /** The rows with key id `k` are `rows[starts[k] .. starts[k + 1]]`, in their input order. */
  readonly starts: Int32Array;
  readonly rows: Int32Array;

  constructor(build: Batch, keys: readonly JoinKey[]) {
    // A NULL key matches nothing. With such rows left out, a NULL probe key finds nothing too.
    const strict = keys.filter(({ nullSafe }) => !nullSafe).map((key) => key.build);
    const keyed = selectColumns(
      selectByNulls(build, strict, false),
      keys.map((key) => key.build),
    );
    this.index = new KeyIndex(keyed.columns.map(({ type }) => type));
    const ids = this.index.insert(keyed);
    const positions = positionsOf(keyed);

    const starts = (this.starts = new Int32Array(this.index.size + 1));
    const rows = (this.rows = new Int32Array(ids.length));
    for (let index = 0; index < ids.length; index++) starts[ids[index]]++;
    for (let id = 1; id < starts.length; id++) starts[id] += starts[id - 1];
    for (let index = ids.length - 1; index >= 0; index--)
      rows[--starts[ids[index]]] = positions[index];
  }

  get hasUniqueKeys(): boolean {
    return this.rows.length === this.index.size;
  }
}

/** The rows that have a NULL in one of the columns, or those that have none. */
export function selectByNulls(batch: Batch, columns: readonly Position[], hasNull: boolean): Batch {
  const masks = columns.flatMap((position) => flatten(batch.columns[position]).validity ?? []);
  if (masks.length === 0) return hasNull ? selectRows(batch, new Int32Array(0)) : batch;
  return selectRows(
    batch,
    positionsOf(batch).filter((row) => masks.some((mask) => mask[row] === 0) === hasNull),
  );
}
