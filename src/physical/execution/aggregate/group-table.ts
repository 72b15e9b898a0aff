import type { Column } from '../../../logical/expression.js';
import type { Settings } from '../../../settings/settings.js';
import { sizeOfData } from '../../../types/data-size.js';
import type { DataType } from '../../../types/data-type.js';
import { type Batch, BATCH_SIZE, positionsOf, selectColumns } from '../../../vector/batch.js';
import { concatenateBatches } from '../../../vector/concatenate.js';
import { splitBatch, take } from '../../../vector/reshape.js';
import { sizeOfBatch } from '../../../vector/size.js';
import type { AggregateSink } from '../../plan.js';
import {
  type Accumulation,
  createAccumulation,
  createFeed,
  type Feed,
} from '../kernels/accumulation.js';
import { firstAppearances, KeyIndex } from '../keys/key-index.js';
import { ResultColumn, withResults } from '../result-columns.js';
import { type Pausable, PAUSE, type Portion } from '../running.js';
import { Scratch } from '../scratch.js';
import { storedKey } from './stored-key.js';

/** Groups in memory. Keys become dense ids, which index the accumulators' arrays. */
export class GroupTable {
  /** How many rows, or groups of other tables, it has taken in. */
  rowCount = 0;
  readonly #keyTypes: readonly DataType[];
  readonly #index: KeyIndex;
  readonly #keys: Batch[];
  readonly #feeds: readonly Feed[];
  readonly #accumulate: Accumulation | undefined;
  readonly #zeros = new Scratch();
  #keySize = 0;
  #capacity = 0;

  constructor(
    private readonly sink: AggregateSink,
    columns: readonly Column[],
    settings: Settings,
  ) {
    const { keys, aggregates } = sink;
    this.#keyTypes = keys.map((position) => columns[position].type);
    this.#index = new KeyIndex(this.#keyTypes);
    this.#keys = keys.length === 0 ? [{ columns: [], rowCount: 1 }] : [];
    this.#feeds = aggregates.map(createFeed);
    if (aggregates.length > 0)
      this.#accumulate = createAccumulation(this.#feeds, columns, settings);
    this.#reserve(1);
  }

  /** The bytes that it holds. */
  get size(): number {
    let size = KeyIndex.bytesFor(this.#keySize, this.#index.size);
    for (const { accumulator } of this.#feeds) size += sizeOfData(accumulator.state);
    return size;
  }

  get groupCount(): number {
    return this.#index.size;
  }

  get isHashed(): boolean {
    return this.#index.isHashed;
  }

  /** Whether some aggregate has an object for each group, and not a slot in typed arrays. */
  get keepsObjects(): boolean {
    return this.#feeds.some(({ accumulator }) => Array.isArray(accumulator.state));
  }

  add(batch: Batch): void {
    const groups = this.#insert(selectColumns(batch, this.sink.keys));
    this.#accumulate?.(batch, groups);
  }

  groups(): Portion {
    return {
      rows: concatenateBatches(this.#keyTypes, this.#keys),
      states: this.#feeds.map(({ accumulator }) => accumulator.state),
    };
  }

  *absorb({ rows, states = [], groups = positionsOf(rows) }: Portion): Pausable {
    let first = 0;
    for (const keys of splitBatch(rows, BATCH_SIZE)) {
      const ids = this.#insert(keys);
      const sources = groups.subarray(first, (first += keys.rowCount));
      for (const [at, feed] of this.#feeds.entries()) mergeGroups(feed, ids, states[at], sources);
      yield PAUSE;
    }
  }

  /** The groups, in order of first appearance. */
  *results(): Generator<Batch> {
    const { aggregates } = this.sink;
    const keys = concatenateBatches(this.#keyTypes, this.#keys.splice(0));
    yield* withResults(
      keys,
      this.#feeds.map(({ accumulator }, at) => new ResultColumn(aggregates[at], accumulator)),
    );
  }

  #insert(keys: Batch): Int32Array {
    this.rowCount += keys.rowCount;
    if (keys.columns.length === 0) return this.#zeros.ofLength(keys.rowCount);
    const index = this.#index;
    const before = index.size;
    const groups = index.insert(keys);
    if (index.size > before) {
      const rows = firstAppearances(keys, groups, before, index.size);
      const columns = keys.columns.map((key) => storedKey(take(key, rows)));
      this.#keys.push({ columns, rowCount: rows.length });
      this.#keySize += sizeOfBatch({ columns, rowCount: rows.length });
      this.#reserve(index.size);
    }
    return groups;
  }

  #reserve(groupCount: number): void {
    if (groupCount <= this.#capacity) return;
    this.#capacity = Math.max(groupCount, 2 * this.#capacity);
    for (const { accumulator } of this.#feeds) accumulator.reserve(this.#capacity);
  }
}

function mergeGroups(
  { accumulator }: Feed,
  groups: Int32Array,
  state: unknown,
  sources: Int32Array,
): void {
  for (let at = 0; at < groups.length; at++) accumulator.merge(groups[at], state, sources[at]);
}
