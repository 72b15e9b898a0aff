/** Offers the filters at the head of a pipeline to its source, which may then read less. */
import type { RuntimeFilter } from '../../formats/runtime-filter.js';
import { and, TRUE } from '../../logical/build.js';
import { columnsIn } from '../../logical/expression-tree.js';
import type { Settings } from '../../settings/settings.js';
import type { Batch } from '../../vector/batch.js';
import { columnLayoutOf } from '../column-positions.js';
import type { Operator } from '../plan.js';
import { isRepeatable } from '../repeatable.js';
import { Backoff } from './backoff.js';
import { createSelection, planPasses, type Selection } from './kernels/selection.js';
import type { Morsels } from './morsels.js';
import { boundCondition } from './operators/bound-filter.js';
import { RunningKeyFilter } from './operators/key-filter.js';

/** Picking more than this share of a column's rows costs as much as decoding it all. */
const USEFUL_SHARE = 0.55;

export function runtimeFiltersOf(
  morsels: Morsels,
  operators: readonly Operator[],
  buildSides: readonly (Batch | undefined)[],
  settings: Settings,
): RuntimeFilter[] {
  if (morsels.kind !== 'source') return [];
  const { ordinals } = morsels;
  const runtimeFilters: RuntimeFilter[] = [];
  for (const [at, operator] of operators.entries()) {
    const build = buildSides[at];
    const condition =
      operator.kind === 'boundFilter' && build
        ? (boundCondition(operator, build) ?? TRUE)
        : operator.kind === 'filter' && operator.condition;
    if (condition && 'input' in operator && isRepeatable(condition)) {
      // Tests that can fail stay together, so that none skips a row on which an earlier one fails.
      const { plain, others } = planPasses(condition);
      const layout = columnLayoutOf(operator.input);
      for (const tests of others.length > 0 ? [...plain, others] : plain) {
        const columns = columnsIn(tests);
        const tested = columns.map((column) => ordinals[layout(column)]);
        runtimeFilters.push(
          runtimeFilterOf(tested, createSelection(and(tests), columns, settings)),
        );
      }
    } else if (operator.kind === 'keyFilter' && build) {
      const filter = new RunningKeyFilter(0, build.columns[operator.buildKey]);
      runtimeFilters.push(
        runtimeFilterOf([ordinals[operator.key]], (batch) => filter.select(batch)),
      );
    } else {
      break;
    }
  }
  // Once all the columns have been read, there is nothing left to save.
  const tested = (count: number) =>
    new Set(runtimeFilters.slice(0, count).flatMap((it) => it.ordinals));
  return runtimeFilters.filter((_, at) => tested(at + 1).size < ordinals.length);
}

function runtimeFilterOf(ordinals: readonly number[], select: Selection): RuntimeFilter {
  const backoff = new Backoff();
  return {
    ordinals,
    isWorthTrying: () => backoff.isDue(),
    select(batch) {
      const kept = passing(select, batch);
      const isUseful = kept !== undefined && kept.length <= USEFUL_SHARE * batch.rowCount;
      backoff.record(isUseful);
      return isUseful ? kept.slice() : undefined;
    },
  };
}

function passing(select: Selection, batch: Batch): Int32Array | undefined {
  try {
    return select(batch).selection;
  } catch {
    // The operator raises the error itself, if the query gets as far as that row.
    return undefined;
  }
}
