import type { Column } from '../../plan/expression.js';
import type { Batch } from '../../vector/batch.js';
import { GroupTable } from '../aggregate/group-table.js';
import { Partitions } from '../memory/partitions.js';
import type { AggregateSink } from '../plan.js';
import { PAUSE, type Resources, type RunningSink } from '../running.js';

/** Groups that have outgrown their room may grow on to the whole limit, and always to this. */
const LEAST_TOLERATED_BYTES = 2 ** 24;

/**
 * Hash aggregation. When memory runs out, the table takes no new groups: their rows go to disk,
 * split by key, and each part is aggregated in the same way once the table has been read. So no
 * state is ever written, and every group still sees its rows in order.
 */
export function startAggregate(
  sink: AggregateSink,
  columns: readonly Column[],
  resources: Resources,
  depth = 0,
): RunningSink {
  const { settings, memory } = resources;
  const reservation = memory.reserve();
  const tables = [new GroupTable(sink, columns, settings)];
  let overflow: Partitions | undefined;

  function account(): void {
    const { size } = tables[0];
    if (reservation.resize(size)) return;
    if (!overflow && sink.keys.length > 0) {
      const types = columns.map(({ type }) => type);
      overflow = new Partitions({ types, keys: sink.keys, depth }, memory);
    } else if (size > Math.max(memory.limit, LEAST_TOLERATED_BYTES)) {
      throw memory.exceeded('An aggregate that keeps the values of its groups');
    }
  }

  return {
    add(batch) {
      if (overflow) overflow.add(tables[0].addToKnownGroups(batch));
      else tables[0].add(batch);
      account();
    },

    *finish(): Generator<Batch> {
      yield* tables.splice(0)[0].results();
      reservation.resize(0);
      for (const part of overflow?.finish() ?? []) {
        if (part.rowCount === 0) continue;
        const next = startAggregate(sink, columns, resources, depth + 1);
        for (const batch of part) {
          next.add(batch);
          yield PAUSE;
        }
        yield* next.finish();
      }
    },

    partial: () => tables[0].partial(),

    absorb: (partial) =>
      overflow
        ? undefined
        : (function* () {
            yield* tables[0].absorb(partial);
            account();
          })(),
  };
}
