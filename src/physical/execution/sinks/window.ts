import type { Column } from '../../../logical/expression.js';
import type { Batch } from '../../../vector/batch.js';
import type { Footprint } from '../memory/held-rows.js';
import type { Memory } from '../memory/memory.js';
import { DEEPEST_SPLIT, loadIfRoom, Partitions } from '../memory/partitions.js';
import type { SpilledRows } from '../memory/spilled-rows.js';
import type { WindowSink } from '../../plan.js';
import { computeWindow } from '../window/compute.js';
import { CollectSink } from './collect.js';

const WINDOW_FOOTPRINT: Footprint = { copies: 2, bytesPerRow: 32 };

/** Rows that do not fit in memory are split on disk by their partition's keys. */
export class WindowCalculator extends CollectSink {
  constructor(
    private readonly sink: WindowSink,
    columns: readonly Column[],
    memory: Memory,
  ) {
    super(columns, memory, WINDOW_FOOTPRINT);
  }

  override *finish(): Generator<Batch> {
    if (this.spilled) yield* this.#computeSpilled(this.spilled, 0);
    else yield* computeWindow(this.sink, yield* this.held.takeAll());
    this.release();
  }

  *#computeSpilled(rows: SpilledRows, depth: number): Generator<Batch> {
    const { sink, memory } = this;
    const { types } = this.held;
    const reservation = memory.reserve();
    const loaded = loadIfRoom(rows, types, WINDOW_FOOTPRINT, reservation);
    if (loaded) {
      yield* computeWindow(sink, loaded);
      reservation.resize(0);
    } else if (depth < DEEPEST_SPLIT && sink.partitionBy.length > 0) {
      const parts = new Partitions({ types, keys: sink.partitionBy, depth }, memory);
      for (const part of (yield* parts.addAll(rows)).finish())
        yield* this.#computeSpilled(part, depth + 1);
    } else {
      throw memory.exceeded('One partition of a window');
    }
  }
}
