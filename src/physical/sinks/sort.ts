import { compare, isNull, literal, or } from '../../plan/build.js';
import type { Column, Expression } from '../../plan/expression.js';
import type { Value } from '../../types/value.js';
import { valueAt } from '../../vector/access.js';
import { type Batch, BATCH_SIZE } from '../../vector/batch.js';
import { concatenateBatches } from '../../vector/concatenate.js';
import { detach, takeRows } from '../../vector/reshape.js';
import { createSelection, type Selection } from '../kernels/selection.js';
import { type Footprint, HeldRows } from '../memory/held-rows.js';
import { SpilledRows } from '../memory/spilled-rows.js';
import type { OrderKey, SortSink } from '../plan.js';
import { type Resources, type RunningSink, withoutPauses, type Work } from '../running.js';
import { mergeRuns } from '../sort/merge-runs.js';
import { sortRows } from '../sort/sort-rows.js';
import { addRows } from './collect.js';

const SORT_FOOTPRINT: Footprint = { copies: 2, bytesPerRow: 20 };

/**
 * Sorts all its input: in memory, or in runs on disk that are merged. Under a limit it cuts its
 * rows back now and then, and from there on turns away those whose first key is beyond that of
 * the last row kept.
 */
export function startSort(
  { keys, limit }: SortSink,
  columns: readonly Column[],
  { settings, memory }: Resources,
): RunningSink {
  const types = columns.map(({ type }) => type);
  const held = new HeldRows(types, SORT_FOOTPRINT, memory);
  const runs: SpilledRows[] = [];
  let contenders: Selection | undefined;

  function* sorted(): Generator<Batch, void> {
    const all = yield* held.takeAll();
    const rows = (yield* sortRows(all, keys)).rows.subarray(0, Math.min(limit, all.rowCount));
    for (let start = 0; start < rows.length; start += BATCH_SIZE)
      yield takeRows(all, rows.subarray(start, start + BATCH_SIZE));
    held.release();
  }

  function* spill(): Work {
    const run = new SpilledRows(runs[0]?.file ?? memory.openFile());
    yield* run.addAll(sorted());
    runs.push(run);
  }

  function cutBack(): void {
    const best = concatenateBatches(types, withoutPauses(sorted()));
    held.add({ ...best, columns: best.columns.map(detach) });
    const [key] = keys;
    const last = valueAt(best.columns[key.position], limit - 1);
    const condition = notBeyond(columns[key.position], key, last);
    contenders = condition && createSelection(condition, columns, settings);
  }

  function add(input: Batch): Work | void {
    const batch = contenders ? contenders(input) : input;
    if (batch.rowCount === 0) return;
    if (!held.add(batch)) return spill();
    if (held.rowCount >= 2 * limit + BATCH_SIZE / 2) cutBack();
  }

  return {
    add,
    *finish() {
      if (runs.length === 0) return yield* sorted();
      yield* spill();
      yield* mergeRuns(runs, keys, types);
      runs[0].file.close();
    },
    partial: () => ({
      rows: concatenateBatches(
        types,
        held.rowCount > limit ? withoutPauses(sorted()) : held.batches,
      ),
    }),
    absorb: (partial) => addRows({ add }, partial),
  };
}

function notBeyond(
  column: Column,
  { ascending, nullsFirst }: OrderKey,
  last: Value,
): Expression | undefined {
  if (last === null) return nullsFirst ? isNull(column) : undefined;
  const within = compare(ascending ? '<=' : '>=', column, literal(last, column.type));
  return nullsFirst && column.nullable ? or([isNull(column), within]) : within;
}
