import type { Column } from '../../../logical/expression.js';
import type { Settings } from '../../../settings/settings.js';
import { sizeOfData } from '../../../types/data-size.js';
import type { DataType } from '../../../types/data-type.js';
import { representationOf } from '../../../types/value.js';
import {
  type Batch,
  BATCH_SIZE,
  positionsOf,
  selectColumns,
  selectRows,
} from '../../../vector/batch.js';
import { concatenate } from '../../../vector/concatenate.js';
import { splitBatch, take } from '../../../vector/reshape.js';
import { sizeOfBatch } from '../../../vector/size.js';
import type { Vector } from '../../../vector/vector.js';
import type { AggregateSink } from '../../plan.js';
import {
  type Accumulation,
  createAccumulation,
  createFeed,
  type Feed,
  rowCountsOf,
} from '../kernels/accumulation.js';
import { firstAppearances, KeyIndex } from '../keys/key-index.js';
import { ResultColumn, withResults } from '../result-columns.js';
import { type Pausable, PAUSE, type Portion } from '../running.js';
import { Scratch } from '../scratch.js';
import { storedKey } from './stored-key.js';

/** Groups in memory. Keys become dense ids, which index the accumulators' arrays. */
export class GroupTable {
  /** About the share of the latest rows whose group was there already. It is never zero. */
  knownShare = 1;
  readonly #keyTypes: readonly DataType[];
  readonly #index: KeyIndex;
  /** For each key, the values of the groups that each batch added. The index has those of text. */
  readonly #keys: (Vector[] | undefined)[];
  readonly #feeds: readonly Feed[];
  readonly #accumulate: Accumulation | undefined;
  readonly #rowCounts: readonly Float64Array[];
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
    this.#keys = this.#keyTypes.map((type) =>
      representationOf(type) === 'bytes' ? undefined : [],
    );
    this.#feeds = aggregates.map(createFeed);
    this.#reserve(1);
    const counts = this.#feeds.map((feed) => (keys.length === 0 ? rowCountsOf(feed) : undefined));
    this.#rowCounts = counts.filter((own) => own !== undefined);
    const others = this.#feeds.filter((_, at) => !counts[at]);
    if (others.length > 0) this.#accumulate = createAccumulation(others, columns, settings);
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
    for (const counts of this.#rowCounts) counts[0] += batch.rowCount;
  }

  groups(): Portion {
    return {
      rows: this.#keyRows(),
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
    const keys = this.#keyRows();
    for (const parts of this.#keys) parts?.splice(0);
    yield* withResults(
      keys,
      this.#feeds.map(({ accumulator }, at) => new ResultColumn(aggregates[at], accumulator)),
    );
  }

  #keyRows(): Batch {
    const columns = this.#keys.map((parts, at) =>
      parts ? concatenate(this.#keyTypes[at], parts) : this.#index.textColumn(at),
    );
    return { columns, rowCount: columns.length === 0 ? 1 : this.#index.size };
  }

  #insert(keys: Batch): Int32Array {
    if (keys.columns.length === 0) return this.#zeros.ofLength(keys.rowCount);
    const index = this.#index;
    const before = index.size;
    const groups = index.insert(keys);
    this.knownShare = 1 - (index.size - before) / (keys.rowCount + 1);
    if (index.size > before) {
      const rows = firstAppearances(keys, groups, before, index.size);
      for (const [at, key] of keys.columns.entries())
        this.#keys[at]?.push(storedKey(take(key, rows)));
      this.#keySize += sizeOfBatch(selectRows(keys, rows));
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
