import { compare, isNull, literal, or } from '../../plan/build.js';
import type { Column, Expression } from '../../plan/expression.js';
import type { Settings } from '../../settings/settings.js';
import type { Value } from '../../types/value.js';
import { valueAt } from '../../vector/access.js';
import { type Batch, BATCH_SIZE } from '../../vector/batch.js';
import { concatenateBatches } from '../../vector/concatenate.js';
import { applySelection, takeRows } from '../../vector/reshape.js';
import { createSelection, type Selection } from '../kernels/selection.js';
import type { OrderKey, SortSink } from '../plan.js';
import type { RunningSink } from '../running.js';
import { sortRows } from '../sort/sort-rows.js';

/**
 * Sorts all its input. Under a limit it cuts its rows back now and then, and from there on turns
 * away those whose first key is beyond that of the last row kept.
 */
export function startSort(
  { keys, limit }: SortSink,
  columns: readonly Column[],
  settings: Settings,
): RunningSink {
  const types = columns.map(({ type }) => type);
  let batches: Batch[] = [];
  let rowCount = 0;
  let contenders: Selection | undefined;

  function sorted(): Batch {
    const all = concatenateBatches(types, batches);
    return takeRows(all, sortRows(all, keys).rows.subarray(0, Math.min(limit, all.rowCount)));
  }

  return {
    add(input) {
      const batch = contenders ? contenders(input) : input;
      if (batch.rowCount === 0) return;
      batches.push(applySelection(batch));
      rowCount += batch.rowCount;
      if (rowCount < 2 * limit + BATCH_SIZE / 2) return;

      batches = [sorted()];
      rowCount = limit;
      const [key] = keys;
      const last = valueAt(batches[0].columns[key.position], limit - 1);
      const condition = notBeyond(columns[key.position], key, last);
      contenders = condition && createSelection(condition, columns, settings);
    },
    finish: () => [sorted()],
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
