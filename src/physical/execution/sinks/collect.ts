import type { Column } from '../../../logical/expression.js';
import { type Batch, BATCH_SIZE } from '../../../vector/batch.js';
import { concatenateBatches } from '../../../vector/concatenate.js';
import { type Footprint, HeldRows } from '../memory/held-rows.js';
import type { Memory } from '../memory/memory.js';
import { SpilledRows } from '../memory/spilled-rows.js';
import { PAUSE, type PartialResult, type RunningSink, type Pausable } from '../running.js';
import { splitBatch } from '../../../vector/reshape.js';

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
    return { rows: concatenateBatches(this.held.types, this.held.batches) };
  }

  absorb(partial: PartialResult): Pausable {
    return addRows(this, partial);
  }

  release(): void {
    this.held.release();
    this.spilled?.file.close();
  }
}

/** How a sink that keeps rows absorbs the rows of another. */
export function* addRows(sink: Pick<RunningSink, 'add'>, { rows }: PartialResult): Pausable {
  for (const batch of splitBatch(rows, BATCH_SIZE)) {
    yield* sink.add(batch) ?? [];
    yield PAUSE;
  }
}
