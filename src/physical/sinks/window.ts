import type { Column } from '../../plan/expression.js';
import type { Batch } from '../../vector/batch.js';
import type { Footprint } from '../memory/held-rows.js';
import { DEEPEST_SPLIT, loadIfRoom, Partitions } from '../memory/partitions.js';
import type { SpilledRows } from '../memory/spilled-rows.js';
import type { WindowSink } from '../plan.js';
import type { Resources, RunningSink } from '../running.js';
import { computeWindow } from '../window/compute.js';
import { CollectSink } from './collect.js';

const WINDOW_FOOTPRINT: Footprint = { copies: 2, bytesPerRow: 32 };

/** Rows that do not fit in memory are split on disk by their partition's keys. */
export function startWindow(
  sink: WindowSink,
  columns: readonly Column[],
  { memory }: Resources,
): RunningSink {
  const collect = new CollectSink(columns, memory, WINDOW_FOOTPRINT);
  const { types } = collect.held;

  function* computeSpilled(rows: SpilledRows, depth: number): Generator<Batch> {
    const reservation = memory.reserve();
    const loaded = loadIfRoom(rows, types, WINDOW_FOOTPRINT, reservation);
    if (loaded) {
      yield* computeWindow(sink, loaded);
      reservation.resize(0);
    } else if (depth < DEEPEST_SPLIT && sink.partitionBy.length > 0) {
      const parts = new Partitions({ types, keys: sink.partitionBy, depth }, memory);
      for (const part of (yield* parts.addAll(rows)).finish())
        yield* computeSpilled(part, depth + 1);
    } else {
      throw memory.exceeded('One partition of a window');
    }
  }

  return {
    add: (batch) => collect.add(batch),
    *finish() {
      if (collect.spilled) yield* computeSpilled(collect.spilled, 0);
      else yield* computeWindow(sink, yield* collect.held.takeAll());
      collect.release();
    },
    partial: () => collect.partial(),
    absorb: (partial) => collect.absorb(partial),
  };
}
