import { compare, isNull, literal, or } from '../../../logical/build.js';
import type { Column, Expression } from '../../../logical/expression.js';
import type { Value } from '../../../types/value.js';
import { valueAt } from '../../../vector/access.js';
import { toShared } from '../../../vector/allocate.js';
import { type Batch, BATCH_BYTES, BATCH_SIZE, withColumns } from '../../../vector/batch.js';
import { concatenateBatches } from '../../../vector/concatenate.js';
import { detach } from '../../../vector/detach.js';
import { takeRows } from '../../../vector/reshape.js';
import { sharedBatch } from '../../../vector/shared-memory.js';
import type { OrderKey, SortSink } from '../../plan.js';
import { createSelection, type Selection } from '../kernels/selection.js';
import { isWorthDividing } from '../memory/exchange.js';
import { type Footprint, HeldRows } from '../memory/held-rows.js';
import { orderByPart } from '../memory/partitions.js';
import { SpilledRows } from '../memory/spilled-rows.js';
import {
  type PartialResult,
  type Pausable,
  PAUSE,
  type Piece,
  type Resources,
  type RunningSink,
  withoutPauses,
} from '../running.js';
import { rangesOfKey } from '../sort/key-ranges.js';
import { mergeRuns } from '../sort/merge-runs.js';
import { sortRows } from '../sort/sort-rows.js';
import { addRows, sendable } from './collect.js';

const ROWS_WORTH_DIVIDING = 2 ** 18;
const SORT_FOOTPRINT: Footprint = { copies: 2, bytesPerRow: 20 };

/**
 * Sorts all its input: in memory, or in runs on disk that are merged. Under a limit it cuts its
 * rows back now and then, and from there on turns away those whose first key is beyond that of
 * the last row kept.
 */
export class Sorter implements RunningSink {
  readonly #held: HeldRows;
  readonly #runs: SpilledRows[] = [];
  #contenders: Selection | undefined;

  constructor(
    private readonly sink: SortSink,
    private readonly columns: readonly Column[],
    private readonly resources: Resources,
  ) {
    const types = columns.map(({ type }) => type);
    this.#held = new HeldRows(types, SORT_FOOTPRINT, resources.memory);
  }

  add(input: Batch): Pausable | void {
    const batch = this.#contenders?.(input) ?? input;
    if (batch.rowCount === 0) return;
    const hasRoom = this.#held.add(batch);
    const { rowCount, size } = this.#held.tally;
    const spareRows = rowCount - 2 * this.sink.limit;
    const isWorthCutting = spareRows >= (size > BATCH_BYTES || !hasRoom ? 1 : BATCH_SIZE / 2);
    if (!(isWorthCutting ? this.#cutBack() : hasRoom)) return this.#spill();
  }

  *finish(): Generator<Batch> {
    if (this.#runs.length === 0) return yield* this.#sorted();
    yield* this.#spill();
    yield* mergeRuns(this.#runs, this.sink.keys, this.#held.types);
    this.#runs[0].file.close();
  }

  partial(): PartialResult {
    const { tally, batches } = this.#held;
    const best = tally.rowCount > this.sink.limit ? withoutPauses(this.#sorted()) : batches;
    return sendable(best);
  }

  absorb(partial: PartialResult): Pausable {
    return addRows(this, partial);
  }

  /** The partitions are ranges of the first key, so their results follow each other. */
  *divide(): Pausable<readonly Piece[] | undefined> {
    const { rowCount } = this.#held.tally;
    const { keys, limit } = this.sink;
    if (this.#runs.length > 0 || limit < rowCount) return undefined;
    if (!isWorthDividing(rowCount, ROWS_WORTH_DIVIDING, this.resources.settings)) return undefined;
    const rows = sharedBatch(yield* this.#held.takeAll());
    yield PAUSE;
    const { order, bounds } = orderByPart(rangesOfKey(rows, keys[0]));
    return [{ rows, order: toShared(order), bounds }];
  }

  release(): void {
    this.#held.release();
  }

  *#sorted(): Generator<Batch, void> {
    const { keys, limit } = this.sink;
    const all = yield* this.#held.takeAll();
    const rows = (yield* sortRows(all, keys)).rows.subarray(0, Math.min(limit, all.rowCount));
    for (let start = 0; start < rows.length; start += BATCH_SIZE)
      yield takeRows(all, rows.subarray(start, start + BATCH_SIZE));
    this.#held.release();
  }

  *#spill(): Pausable {
    const run = new SpilledRows(this.#runs[0]?.file ?? this.resources.memory.openFile());
    yield* run.addAll(this.#sorted());
    this.#runs.push(run);
  }

  /** Tells whether there is room for the rows that are left. */
  #cutBack(): boolean {
    const { columns, sink } = this;
    const best = concatenateBatches(this.#held.types, withoutPauses(this.#sorted()));
    const hasRoom = this.#held.add(withColumns(best, best.columns.map(detach)));
    const [key] = sink.keys;
    const last = valueAt(best.columns[key.position], sink.limit - 1);
    const condition = notBeyond(columns[key.position], key, last);
    this.#contenders = condition && createSelection(condition, columns, this.resources.settings);
    return hasRoom;
  }
}

/** The condition that a row's key is no further in the order than `last`, if some row could be. */
export function notBeyond(
  column: Column,
  { ascending, nullsFirst }: OrderKey,
  last: Value,
): Expression | undefined {
  if (last === null) return nullsFirst ? isNull(column) : undefined;
  const within = compare(ascending ? '<=' : '>=', column, literal(last, column.type));
  return nullsFirst && column.nullable ? or([isNull(column), within]) : within;
}
