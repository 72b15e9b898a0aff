import type { Column } from '../../../logical/expression.js';
import type { Settings } from '../../../settings/settings.js';
import { sizeOfData } from '../../../types/data-size.js';
import type { DataType } from '../../../types/data-type.js';
import { newInt32Array } from '../../../vector/allocate.js';
import {
  type Batch,
  BATCH_SIZE,
  positionsOf,
  selectColumns,
  selectRows,
} from '../../../vector/batch.js';
import { concatenateBatches } from '../../../vector/concatenate.js';
import { splitBatch, take } from '../../../vector/reshape.js';
import { sizeOfBatch } from '../../../vector/size.js';
import {
  type Accumulation,
  createAccumulation,
  createFeed,
  type Feed,
} from '../kernels/accumulation.js';
import { firstAppearances, KeyIndex } from '../keys/key-index.js';
import type { AggregateSink } from '../../plan.js';
import { ResultColumn, withResults } from '../result-columns.js';
import { PAUSE, type PartialResult, type Pausable } from '../running.js';
import { Scratch } from '../scratch.js';
import { DistinctFeed } from './distinct.js';
import { storedKey } from './stored-key.js';

/** Groups in memory. Keys become dense ids, which index the accumulators' arrays. */
export class GroupTable {
  readonly #keyTypes: readonly DataType[];
  readonly #index: KeyIndex;
  readonly #keys: Batch[];
  readonly #feeds: readonly Feed[];
  /** In the places of the DISTINCT aggregates. */
  readonly #distinct: readonly (DistinctFeed | undefined)[];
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
    this.#distinct = this.#feeds.map((feed, at) =>
      aggregates[at].distinct ? new DistinctFeed(feed, columns, settings) : undefined,
    );
    const plain = this.#feeds.filter((_, at) => !aggregates[at].distinct);
    this.#accumulate = plain.length > 0 ? createAccumulation(plain, columns, settings) : undefined;
    this.#reserve(1);
  }

  /** The bytes that it holds. */
  get size(): number {
    let size = KeyIndex.bytesFor(this.#keySize, this.#index.size);
    for (const { accumulator } of this.#feeds) size += sizeOfData(accumulator.state);
    for (const distinct of this.#distinct) size += distinct?.size ?? 0;
    return size;
  }

  add(batch: Batch): void {
    this.#feed(batch, this.#insert(selectColumns(batch, this.sink.keys)));
  }

  /** Adds the rows whose groups it has, and gives back the others. No `add` may follow. */
  addToKnownGroups(batch: Batch): Batch {
    const groups = this.#index.find(selectColumns(batch, this.sink.keys));
    const rowsWhere = (isKnown: boolean) =>
      selectRows(
        batch,
        positionsOf(batch).filter((_, at) => groups[at] >= 0 === isKnown),
      );
    const known = rowsWhere(true);
    const knownGroups = groups.filter((group) => group >= 0);
    if (known.rowCount > 0) this.#feed(known, knownGroups);
    return rowsWhere(false);
  }

  partial(): PartialResult {
    return {
      rows: concatenateBatches(this.#keyTypes, this.#keys),
      states: this.#feeds.map((feed, at) => this.#distinct[at]?.pairs() ?? feed.accumulator.state),
    };
  }

  *absorb({ rows, states = [] }: PartialResult): Pausable {
    const groups = newInt32Array(rows.rowCount);
    let first = 0;
    for (const keys of splitBatch(rows, BATCH_SIZE)) {
      const ids = this.#insert(keys);
      groups.set(ids, first);
      for (const [at, feed] of this.#feeds.entries())
        if (!this.#distinct[at]) mergeGroups(feed, ids, states[at], first);
      first += keys.rowCount;
      yield PAUSE;
    }
    for (const [at, distinct] of this.#distinct.entries())
      if (distinct) yield* distinct.absorb(states[at] as Batch, groups);
  }

  /** The groups, in order of first appearance. */
  results(): Generator<Batch> {
    const { aggregates } = this.sink;
    return withResults(
      concatenateBatches(this.#keyTypes, this.#keys.splice(0)),
      this.#feeds.map(({ accumulator }, at) => new ResultColumn(aggregates[at], accumulator)),
    );
  }

  #feed(batch: Batch, groups: Int32Array): void {
    this.#accumulate?.(batch, groups);
    for (const distinct of this.#distinct) distinct?.add(batch, groups);
  }

  #insert(keys: Batch): Int32Array {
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
  first: number,
): void {
  for (let at = 0; at < groups.length; at++) accumulator.merge(groups[at], state, first + at);
}
