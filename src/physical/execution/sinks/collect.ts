import type { Column } from '../../../logical/expression.js';
import { type Batch, BATCH_BYTES, MORSEL_SIZE } from '../../../vector/batch.js';
import { concatenateBatches } from '../../../vector/concatenate.js';
import { sharedBatch } from '../../../vector/shared-memory.js';
import { type Footprint, HeldRows } from '../memory/held-rows.js';
import type { Memory } from '../memory/memory.js';
import { RowTally } from '../memory/size.js';
import { SpilledRows } from '../memory/spilled-rows.js';
import {
  type PartialResult,
  type Pausable,
  PAUSE,
  type Portion,
  type RunningSink,
} from '../running.js';

/** Keeps its rows in their order: in memory, or all on disk once they do not fit. */
export class CollectSink implements RunningSink {
  readonly held: HeldRows;
  spilled: SpilledRows | undefined;

  /** The footprint is that of what will be done with the rows. */
  constructor(
    columns: readonly Column[],
    protected readonly memory: Memory,
    footprint: Footprint = { copies: 1, bytesPerRow: 0 },
  ) {
    const types = columns.map(({ type }) => type);
    this.held = new HeldRows(types, footprint, memory);
  }

  add(batch: Batch): Pausable | void {
    if (this.spilled) this.spilled.add(batch);
    else if (!this.held.add(batch)) return this.#spill();
  }

  *#spill(): Pausable {
    this.spilled = new SpilledRows(this.memory.openFile());
    yield* this.spilled.addAll(this.held.batches);
    this.held.release();
  }

  /** These can be read any number of times, until `release`. */
  finish(): Iterable<Batch> {
    return this.spilled ?? this.held.batches;
  }

  partial(): PartialResult {
    return sendable(this.held.batches);
  }

  absorb(partial: PartialResult): Pausable {
    return addRows(this, partial);
  }

  release(): void {
    this.held.release();
    this.spilled?.file.close();
  }
}

/** Rows as the partial result of a sink that keeps them. */
export function sendable(batches: readonly Batch[]): PartialResult {
  const portions: Portion[] = [];
  // Each array costs the same to send whatever its size, so small batches are joined first.
  for (let start = 0, end = 0; start < batches.length; start = end) {
    const tally = new RowTally();
    while (end < batches.length && tally.rowCount < MORSEL_SIZE && tally.size < BATCH_BYTES)
      tally.add(batches[end++]);
    const types = batches[start].columns.map(({ type }) => type);
    portions.push({ rows: sharedBatch(concatenateBatches(types, batches.slice(start, end))) });
  }
  return { portions };
}

/** How a sink that keeps rows absorbs the rows of another. */
export function* addRows(sink: Pick<RunningSink, 'add'>, { portions }: PartialResult): Pausable {
  for (const { rows } of portions) {
    yield* sink.add(rows) ?? [];
    yield PAUSE;
  }
}
