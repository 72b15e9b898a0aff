import type { DataType } from '../../../types/data-type.js';
import { type Batch, BATCH_SIZE } from '../../../vector/batch.js';
import { concatenate } from '../../../vector/concatenate.js';
import { applySelection } from '../../../vector/reshape.js';
import { PAUSE, type Pausable } from '../running.js';
import type { Memory, Reservation } from './memory.js';
import { RetainedBytes, RowTally } from './size.js';

/** The memory that an operator needs to work on rows: some copies of them, and some for each. */
export interface Footprint {
  /** More than one, where the rows are concatenated. */
  readonly copies: number;
  readonly bytesPerRow: number;
}

export function bytesFor(footprint: Footprint, rows: RowTally): number {
  return footprint.copies * rows.size + footprint.bytesPerRow * rows.rowCount;
}

/** Rows in memory, counted against the limit. */
export class HeldRows {
  tally = new RowTally();
  #batches: Batch[] = [];
  #retained = new RetainedBytes();
  readonly #reservation: Reservation;

  constructor(
    readonly types: readonly DataType[],
    private readonly footprint: Footprint,
    memory: Memory,
  ) {
    this.#reservation = memory.reserve();
  }

  get batches(): readonly Batch[] {
    return this.#batches;
  }

  /** Keeps the rows in any case, and tells whether there was room for them. */
  add(input: Batch): boolean {
    const batch = applySelection(input);
    this.#batches.push(batch);
    this.#retained.add(batch);
    this.tally.add(batch);
    const { tally, footprint } = this;
    const spare = Math.max(0, this.#retained.bytes - tally.size);
    const hasRoom = this.#reservation.resize(bytesFor(footprint, tally) + spare);
    return hasRoom && (footprint.copies === 1 || tally.fitsOneBatch);
  }

  /** Hands over the rows as one batch. They count against the limit until `release`. */
  *takeAll(): Pausable<Batch> {
    const parts = this.types.map((_, at) => this.#batches.map(({ columns }) => columns[at]));
    const { rowCount } = this.tally;
    this.#clear();
    const columns = [];
    for (const [at, type] of this.types.entries()) {
      columns.push(concatenate(type, parts[at].splice(0)));
      if (rowCount > BATCH_SIZE) yield PAUSE;
    }
    return { columns, rowCount };
  }

  release(): void {
    this.#clear();
    this.#reservation.resize(0);
  }

  #clear(): void {
    this.#batches = [];
    this.#retained = new RetainedBytes();
    this.tally = new RowTally();
  }
}
