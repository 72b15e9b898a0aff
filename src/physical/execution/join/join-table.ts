import { newInt32Array, toShared } from '../../../vector/allocate.js';
import { type Batch, positionsOf, selectColumns, selectRows } from '../../../vector/batch.js';
import { flatten } from '../../../vector/reshape.js';
import type { JoinKey, Position } from '../../plan.js';
import { KeyIndex, type SharedKeys } from '../keys/key-index.js';
import { RankIndex, type Ranks } from '../keys/rank-index.js';
import { type Pausable, PAUSE } from '../running.js';

/** An index that sees all its keys at once is sized once. More than this would block for too long. */
const ROWS_AT_ONCE = 2 ** 20;

/** Which build rows have each key. */
interface RowsByKey {
  /** The rows with key id `k` are `rows[starts[k] .. starts[k + 1]]`, in their input order. */
  readonly rows: Int32Array;
  /** Absent where keys are unique: the one row is then `rows[k]`. */
  readonly starts: Int32Array | undefined;
  /** Whether that row is `k` itself. */
  readonly idsAreRows: boolean;
}

/** A table in memory that all threads share. */
export interface SharedTable extends RowsByKey {
  readonly index: SharedKeys | Ranks;
}

/** The build rows of a join, grouped by key. */
export class JoinTable {
  readonly rows: Int32Array;
  readonly #starts: Int32Array | undefined;
  readonly #idsAreRows: boolean;
  readonly #index: KeyIndex | RankIndex;
  readonly #probeKeys: readonly Position[];

  static from(shared: SharedTable, build: Batch, keys: readonly JoinKey[]): JoinTable {
    const types = keys.map((key) => build.columns[key.build].type);
    const { index } = shared;
    return new JoinTable(
      keys,
      'table' in index ? new RankIndex(index) : new KeyIndex(types, index),
      shared,
    );
  }

  static *of(build: Batch, keys: readonly JoinKey[]): Pausable<JoinTable> {
    // A NULL key matches nothing. With such rows left out, a NULL probe key finds nothing too.
    const strict = keys.filter(({ nullSafe }) => !nullSafe).map((key) => key.build);
    const keyed = selectColumns(
      selectByNulls(build, strict, false),
      keys.map((key) => key.build),
    );
    const mayRank = strict.length === keys.length && keyed.rowCount <= 4 * ROWS_AT_ONCE;
    const ranks = mayRank ? RankIndex.of(keyed) : undefined;
    if (ranks) return new JoinTable(keys, ranks, rowsByKey(keyed, ranks, ranks.find(keyed)));
    const index = new KeyIndex(keyed.columns.map(({ type }) => type));
    if (keyed.rowCount <= ROWS_AT_ONCE)
      return new JoinTable(keys, index, rowsByKey(keyed, index, index.insert(keyed)));
    const ids = newInt32Array(keyed.rowCount);
    const positions = positionsOf(keyed);
    for (let start = 0; start < ids.length; start += ROWS_AT_ONCE) {
      ids.set(
        index.insert(selectRows(keyed, positions.subarray(start, start + ROWS_AT_ONCE))),
        start,
      );
      yield PAUSE;
    }
    return new JoinTable(keys, index, rowsByKey(keyed, index, ids));
  }

  private constructor(keys: readonly JoinKey[], index: KeyIndex | RankIndex, grouped: RowsByKey) {
    this.#probeKeys = keys.map((key) => key.probe);
    this.#index = index;
    ({ rows: this.rows, starts: this.#starts, idsAreRows: this.#idsAreRows } = grouped);
  }

  share(): SharedTable {
    const [rows, starts] = [toShared(this.rows), this.#starts && toShared(this.#starts)];
    return { rows, starts, idsAreRows: this.#idsAreRows, index: this.#index.share() };
  }

  get hasUniqueKeys(): boolean {
    return this.#starts === undefined;
  }

  /** The id of each probe row's key, or -1. Valid until the next call. */
  keyIds(batch: Batch): Int32Array {
    return this.#index.find(selectColumns(batch, this.#probeKeys));
  }

  /** Writes the start and end of each probe row's stretch of `rows`. */
  locate(batch: Batch, starts: Int32Array, ends: Int32Array): void {
    const ids = this.keyIds(batch);
    const firsts = this.#starts;
    for (let index = 0; index < ids.length; index++) {
      const id = ids[index];
      starts[index] = id < 0 ? 0 : firsts ? firsts[id] : id;
      ends[index] = id < 0 ? 0 : firsts ? firsts[id + 1] : id + 1;
    }
  }

  /** For unique keys: writes the positions of each pair, and counts them. */
  pairUnique(batch: Batch, probe: Int32Array, build: Int32Array): number {
    const ids = this.keyIds(batch);
    const positions = positionsOf(batch);
    let count = 0;
    for (let index = 0; index < ids.length; index++) {
      probe[count] = positions[index];
      build[count] = ids[index];
      count += ~ids[index] >>> 31;
    }
    const { rows } = this;
    if (!this.#idsAreRows) for (let at = 0; at < count; at++) build[at] = rows[build[at]];
    return count;
  }

  /** Sets the flag of each build row whose key the batch has. */
  flagRowsOfKeys(batch: Batch, flags: Uint8Array): void {
    const ids = this.keyIds(batch);
    const { rows } = this;
    const starts = this.#starts;
    for (let index = 0; index < ids.length; index++) {
      const id = ids[index];
      if (id < 0) continue;
      if (!starts) flags[rows[id]] = 1;
      else if (flags[rows[starts[id]]] === 0)
        for (let at = starts[id]; at < starts[id + 1]; at++) flags[rows[at]] = 1;
    }
  }
}

function rowsByKey(keyed: Batch, index: KeyIndex | RankIndex, ids: Int32Array): RowsByKey {
  const positions = positionsOf(keyed);
  if (index.size < ids.length) {
    const starts = newInt32Array(index.size + 1);
    return { rows: groupRows(ids, positions, starts), starts, idsAreRows: false };
  }
  const idsAreInOrder = index instanceof KeyIndex;
  const rows = idsAreInOrder ? positions : scatter(positions, ids);
  return { rows, starts: undefined, idsAreRows: idsAreInOrder && !keyed.selection };
}

function scatter(positions: Int32Array, ids: Int32Array): Int32Array {
  const rows = newInt32Array(ids.length);
  for (let index = 0; index < ids.length; index++) rows[ids[index]] = positions[index];
  return rows;
}

/** A counting sort of `positions` by `ids`, which also fills in where each id's rows start. */
function groupRows(ids: Int32Array, positions: Int32Array, starts: Int32Array): Int32Array {
  const rows = newInt32Array(ids.length);
  for (let index = 0; index < ids.length; index++) starts[ids[index]]++;
  for (let id = 1; id < starts.length; id++) starts[id] += starts[id - 1];
  for (let index = ids.length - 1; index >= 0; index--)
    rows[--starts[ids[index]]] = positions[index];
  return rows;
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
