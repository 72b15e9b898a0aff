import type { Column } from '../../../logical/expression.js';
import type { Batch } from '../../../vector/batch.js';
import { GroupTable } from '../aggregate/group-table.js';
import { LEAST_TOLERATED_BYTES, type Reservation } from '../memory/memory.js';
import { Partitions } from '../memory/partitions.js';
import type { AggregateSink } from '../../plan.js';
import {
  type PartialResult,
  PAUSE,
  type Resources,
  type RunningSink,
  type Pausable,
} from '../running.js';

/**
 * Hash aggregation. When memory runs out, the table takes no new groups: their rows go to disk,
 * split by key, and each part is aggregated in the same way once the table has been read. So no
 * state is ever written, and every group still sees its rows in order.
 */
export class HashAggregator implements RunningSink {
  readonly #reservation: Reservation;
  /** The one table, until its groups are read. */
  readonly #tables: GroupTable[];
  #overflow: Partitions | undefined;

  constructor(
    private readonly sink: AggregateSink,
    private readonly columns: readonly Column[],
    private readonly resources: Resources,
    private readonly depth = 0,
  ) {
    this.#reservation = resources.memory.reserve();
    this.#tables = [new GroupTable(sink, columns, resources.settings)];
  }

  add(batch: Batch): void {
    if (this.#overflow) this.#overflow.add(this.#tables[0].addToKnownGroups(batch));
    else this.#tables[0].add(batch);
    this.#account();
  }

  *finish(): Generator<Batch> {
    yield* this.#tables.splice(0)[0].results();
    this.#reservation.resize(0);
    for (const part of this.#overflow?.finish() ?? []) {
      if (part.tally.rowCount === 0) continue;
      const next = new HashAggregator(this.sink, this.columns, this.resources, this.depth + 1);
      for (const batch of part) {
        next.add(batch);
        yield PAUSE;
      }
      yield* next.finish();
    }
  }

  partial(): PartialResult {
    return this.#tables[0].partial();
  }

  absorb(partial: PartialResult): Pausable | undefined {
    return this.#overflow ? undefined : this.#merge(partial);
  }

  *#merge(partial: PartialResult): Pausable {
    yield* this.#tables[0].absorb(partial);
    this.#account();
  }

  #account(): void {
    const { size } = this.#tables[0];
    if (this.#reservation.resize(size)) return;
    const { keys } = this.sink;
    const { memory } = this.resources;
    if (!this.#overflow && keys.length > 0) {
      const types = this.columns.map(({ type }) => type);
      this.#overflow = new Partitions({ types, keys, depth: this.depth }, memory);
    } else if (size > Math.max(memory.limit, LEAST_TOLERATED_BYTES)) {
      // Groups that have outgrown their room may grow on to the whole limit.
      throw memory.exceeded('An aggregate that keeps the values of its groups');
    }
  }
}
