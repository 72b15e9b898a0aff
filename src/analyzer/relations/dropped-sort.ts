import { SparkError } from '../../errors/spark-error.js';
import { columnsIn, conjunctsOf } from '../../logical/expression-tree.js';
import { freeColumnsOf } from '../../logical/free-columns.js';
import type { LogicalPlan } from '../../logical/logical.js';
import { expressionsOf, inputsOf, outputOf } from '../../logical/plan-tree.js';

/**
 * Spark 4.1 forgets the ORDER BY of `(SELECT e FROM u WHERE t.a < t.b ORDER BY e LIMIT 1)`, whose
 * correlated conditions read nothing but outer columns. No answer would be both right and Spark's.
 */
export function refuseDroppedSort(plan: LogicalPlan): void {
  // Spark keeps a sort by a column that is not selected.
  const hidesKeys = plan.kind === 'project' && outputOf(plan).length < outputOf(plan.input).length;
  inputsOf(hidesKeys ? plan.input : plan).forEach(refuseDroppedSort);
  if (plan.kind !== 'limit' || plan.input.kind !== 'sort') return;
  const outer = new Set(freeColumnsOf(plan).map(({ id }) => id));
  if (outer.size === 0 || !isCorrelatedOnlyByGates(plan, outer)) return;
  throw new SparkError(
    'NOT_IMPLEMENTED',
    'Spark ignores the ORDER BY of a subquery with LIMIT whose correlated conditions read only ' +
      'outer columns. Move those conditions out of the subquery.',
  );
}

function isCorrelatedOnlyByGates(plan: LogicalPlan, outer: ReadonlySet<number>): boolean {
  const isFilter = plan.kind === 'filter';
  const passes = (isFilter ? conjunctsOf(plan.condition) : expressionsOf(plan)).every((part) => {
    const reads = columnsIn([part]).map(({ id }) => outer.has(id));
    return !reads.includes(true) || (isFilter && !reads.includes(false));
  });
  return passes && inputsOf(plan).every((input) => isCorrelatedOnlyByGates(input, outer));
}
