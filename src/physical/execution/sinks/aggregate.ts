import type { Column } from '../../../logical/expression.js';
import { type Batch, BATCH_SIZE } from '../../../vector/batch.js';
import { detachBatch } from '../../../vector/detach.js';
import { splitBatch } from '../../../vector/reshape.js';
import type { AggregateSink } from '../../plan.js';
import { GroupTable } from '../aggregate/group-table.js';
import { Exchange, isWorthDividing } from '../memory/exchange.js';
import { LEAST_TOLERATED_BYTES, type Reservation } from '../memory/memory.js';
import { DEEPEST_SPLIT } from '../memory/partitions.js';
import {
  type PartialResult,
  type Pausable,
  PAUSE,
  type Piece,
  type Portion,
  type Resources,
  type RunningSink,
} from '../running.js';

/** A table with this many hashed groups has left the cache, and would be slow to merge. */
const GROUPS_WORTH_DIVIDING = 2 ** 17;
/** From this many on, a table is judged by the groups that it is likely to end with. */
const GROUPS_WORTH_JUDGING = 2 ** 15;
/** One in which most rows find their group may grow to this many times as many. */
const GROWTH_WHILE_USEFUL = 4;
/** States that are objects are slow to copy between threads, and rows are not. */
const OBJECT_BYTES_WORTH_DIVIDING = 2 ** 21;
/** A partition this small is not divided again for want of memory. */
const LEAST_DIVIDED_BYTES = 2 ** 20;

/**
 * Hash aggregation. A table that grows large, or runs out of memory, goes to an exchange, and so do the
 * rows after it. Each partition is then aggregated in the same way. No state is ever written to disk,
 * and every group sees its rows in order.
 */
export class HashAggregator implements RunningSink {
  readonly #reservation: Reservation;
  /** Absent once rows go straight to the exchange. */
  #table: GroupTable | undefined;
  #exchange: Exchange | undefined;

  /** `depth` is how often its rows have been divided. */
  constructor(
    private readonly sink: AggregateSink,
    private readonly columns: readonly Column[],
    private readonly resources: Resources,
    private readonly depth = 0,
  ) {
    this.#reservation = resources.memory.reserve();
    this.#table = new GroupTable(sink, columns, resources.settings);
  }

  add(batch: Batch): void {
    this.#add({ rows: batch });
    this.#account(true);
  }

  *finish(): Generator<Batch> {
    const { sink, columns, resources, depth } = this;
    if (this.#exchange) {
      yield* this.#divided().finish(() => new HashAggregator(sink, columns, resources, depth + 1));
    } else if (this.#table) {
      const results = this.#table.results();
      this.#table = undefined;
      yield* results;
    }
    this.release();
  }

  partial(): PartialResult {
    if (!this.#table || this.#exchange) return { pieces: this.#divided().pieces(), portions: [] };
    const groups = this.#table.groups();
    return { portions: [{ ...groups, rows: detachBatch(groups.rows) }] };
  }

  absorb(partial: PartialResult): Pausable | undefined {
    return this.#exchange?.hasSpilled ? undefined : this.#merge(partial);
  }

  *divide(): Pausable<readonly Piece[] | undefined> {
    const pieces = this.#exchange && this.#divided().pieces();
    if (pieces) yield PAUSE;
    return pieces;
  }

  release(): void {
    this.#table = this.#exchange = undefined;
    this.#reservation.resize(0);
  }

  *#merge({ pieces, portions }: PartialResult): Pausable {
    if (pieces) this.#divided().addPieces(pieces);
    for (const portion of portions) {
      if (portion.states && this.#table) yield* this.#table.absorb(portion);
      else for (const part of portion.states ? [portion] : rowPortionsOf(portion)) this.#add(part);
      // These are in memory already, and later groups could not follow rows to disk.
      this.#account(false);
      yield PAUSE;
    }
    this.#account(true);
  }

  #add(portion: Portion): void {
    if (portion.states) this.#divided().addGroups(portion);
    else if (this.#table) this.#table.add(portion.rows);
    else this.#divided().addRows(portion.rows);
  }

  /** The exchange, which from now on takes the rows, and already has the table's groups. */
  #divided(): Exchange {
    const { sink, columns, depth, resources } = this;
    const split = { types: columns.map(({ type }) => type), keys: sink.keys, depth };
    this.#exchange ??= new Exchange(split, resources.memory);
    if (this.#table) this.#exchange.addGroups(this.#table.groups());
    this.#table = undefined;
    return this.#exchange;
  }

  #account(maySpill: boolean): void {
    const { sink, depth, resources } = this;
    const size = this.#table?.size ?? this.#exchange?.size ?? 0;
    const hasKeys = sink.keys.length > 0;
    if (hasKeys && depth === 0 && this.#isLarge(size)) this.#divided();
    if (this.#reservation.resize(size) || this.#exchange?.hasSpilled) return;
    if (hasKeys && depth < DEEPEST_SPLIT && (depth === 0 || size > LEAST_DIVIDED_BYTES)) {
      if (maySpill) this.#divided().spill();
    } else if (size > Math.max(resources.memory.limit, LEAST_TOLERATED_BYTES)) {
      // Groups that have outgrown their room may grow on to the whole limit.
      throw resources.memory.exceeded('An aggregate that keeps the values of one group');
    }
  }

  #isLarge(size: number): boolean {
    if (!this.#table) return false;
    const { groupCount, knownShare, keepsObjects, isHashed } = this.#table;
    const { settings } = this.resources;
    if (keepsObjects) return isWorthDividing(size, OBJECT_BYTES_WORTH_DIVIDING, settings);
    // Were all groups equally common, the table would have this share of them.
    const expected = groupCount < GROUPS_WORTH_JUDGING ? groupCount : groupCount / knownShare;
    const growth = knownShare >= 0.5 ? GROWTH_WHILE_USEFUL : 1;
    return isWorthDividing(
      expected,
      isHashed ? growth * GROUPS_WORTH_DIVIDING : Infinity,
      settings,
    );
  }
}

function rowPortionsOf({ rows }: Portion): Portion[] {
  return Array.from(splitBatch(rows, BATCH_SIZE), (batch) => ({ rows: batch }));
}
