import type { Column } from '../../../logical/expression.js';
import type { Batch } from '../../../vector/batch.js';
import type { WindowSink } from '../../plan.js';
import { Exchange, isWorthDividing } from '../memory/exchange.js';
import { type Footprint, HeldRows } from '../memory/held-rows.js';
import type { Reservation } from '../memory/memory.js';
import { DEEPEST_SPLIT } from '../memory/partitions.js';
import { SpilledRows } from '../memory/spilled-rows.js';
import {
  type PartialResult,
  type Pausable,
  PAUSE,
  type Piece,
  type Resources,
  type RunningSink,
} from '../running.js';
import { computeSpilledWindow, computeWindow, windowKeysOf } from '../window/compute.js';
import { addRows, sendable } from './collect.js';
import { Sorter } from './sort.js';

const WINDOW_FOOTPRINT: Footprint = { copies: 2, bytesPerRow: 32 };
const ROWS_WORTH_DIVIDING = 2 ** 17;
/** A partition this small is not divided again for want of memory. */
const LEAST_DIVIDED_BYTES = 2 ** 20;

/**
 * Holds its rows, and sorts them at the end. Once they are many or do not fit, they go to an exchange by
 * their partition's keys. Those that no key divides are sorted on disk.
 */
export class WindowCalculator implements RunningSink {
  readonly #held: HeldRows;
  readonly #reservation: Reservation;
  #exchange: Exchange | undefined;
  #sorter: Sorter | undefined;

  /** `depth` is how often its rows have been divided. */
  constructor(
    private readonly sink: WindowSink,
    private readonly columns: readonly Column[],
    private readonly resources: Resources,
    private readonly depth = 0,
  ) {
    const types = columns.map(({ type }) => type);
    this.#held = new HeldRows(types, WINDOW_FOOTPRINT, resources.memory);
    this.#reservation = resources.memory.reserve();
  }

  add(batch: Batch): Pausable | void {
    if (this.#sorter) return this.#sorter.add(batch);
    if (this.#exchange) return this.#addToExchange(this.#exchange, [batch]);
    const { sink, depth, resources } = this;
    const hasRoom =
      this.#held.add(batch) || (depth > 0 && this.#held.tally.size < LEAST_DIVIDED_BYTES);
    if (sink.partitionBy.length === 0 || depth === DEEPEST_SPLIT)
      return hasRoom ? undefined : this.#sortOnDisk();
    const isLarge =
      depth === 0 &&
      isWorthDividing(this.#held.tally.rowCount, ROWS_WORTH_DIVIDING, resources.settings);
    if (isLarge || !hasRoom) this.#divided(!hasRoom);
  }

  *finish(): Generator<Batch> {
    const { sink, columns, resources, depth } = this;
    if (this.#exchange) {
      yield* this.#exchange.finish(() => new WindowCalculator(sink, columns, resources, depth + 1));
    } else if (this.#sorter) {
      const sorted = new SpilledRows(resources.memory.openFile());
      yield* sorted.addAll(this.#sorter.finish());
      yield* computeSpilledWindow(sink, sorted, this.#held.types);
      sorted.file.close();
    } else {
      yield* computeWindow(sink, yield* this.#held.takeAll());
    }
    this.release();
  }

  partial(): PartialResult {
    if (this.#sorter) return this.#sorter.partial();
    return this.#exchange
      ? { pieces: this.#exchange.pieces(), portions: [] }
      : sendable(this.#held.batches);
  }

  absorb(partial: PartialResult): Pausable | undefined {
    if (!partial.pieces) return addRows(this, partial);
    const exchange = this.#divided(false);
    if (exchange.hasSpilled) return undefined;
    exchange.addPieces(partial.pieces);
    this.#addToExchange(exchange, []);
    return addRows(this, partial);
  }

  *divide(): Pausable<readonly Piece[] | undefined> {
    const pieces = this.#exchange?.pieces();
    if (pieces) yield PAUSE;
    return pieces;
  }

  release(): void {
    this.#exchange = this.#sorter = undefined;
    this.#held.release();
    this.#reservation.resize(0);
  }

  #divided(mustSpill: boolean): Exchange {
    const { types, batches } = this.#held;
    const split = { types, keys: this.sink.partitionBy, depth: this.depth };
    const exchange = (this.#exchange ??= new Exchange(split, this.resources.memory));
    if (mustSpill) exchange.spill();
    this.#held.release();
    this.#addToExchange(exchange, batches);
    return exchange;
  }

  #addToExchange(exchange: Exchange, batches: readonly Batch[]): void {
    for (const batch of batches) exchange.addRows(batch);
    if (!this.#reservation.resize(exchange.size)) exchange.spill();
  }

  *#sortOnDisk(): Pausable {
    const sort = { kind: 'sort', keys: windowKeysOf(this.sink), limit: Infinity } as const;
    const { batches } = this.#held;
    this.#held.release();
    this.#sorter = new Sorter(sort, this.columns, this.resources);
    yield* addRows(this.#sorter, { portions: batches.map((rows) => ({ rows })) });
  }
}
