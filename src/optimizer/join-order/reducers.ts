/** Where the semi and anti joins of a region go. */
import { columnsIn } from '../../logical/expression-tree.js';
import type { Join, LogicalPlan } from '../../logical/logical.js';
import { outputIdsOf } from '../columns.js';
import { estimateRowCount } from '../estimate.js';
import { isReorderable } from './region.js';

/** A semi join that keeps at most this share of a table's rows runs before that table is joined. */
const SELECTIVE_SHARE = 0.5;

function canReduce(plan: LogicalPlan, { right, condition }: Join): boolean {
  return columnsIn([condition]).every(
    ({ id }) => outputIdsOf(right).has(id) || outputIdsOf(plan).has(id),
  );
}

/** Applies the selective semi joins to their inputs, and gives back the others. */
export function reduceEarly(
  plans: readonly LogicalPlan[],
  reducers: readonly Join[],
): { inputs: LogicalPlan[]; remaining: Join[] } {
  const inputs = [...plans];
  const remaining: Join[] = [];
  for (const reducer of reducers) {
    const at =
      reducer.type === 'semi' ? inputs.findIndex((input) => canReduce(input, reducer)) : -1;
    const reduced = at < 0 ? undefined : { ...reducer, left: inputs[at] };
    if (reduced && estimateRowCount(reduced) <= SELECTIVE_SHARE * estimateRowCount(reduced.left))
      inputs[at] = reduced;
    else remaining.push(reducer);
  }
  return { inputs, remaining };
}

/** Applies a semi or anti join at the point of the join tree where it has the fewest rows to test. */
export function reduceLate(plan: LogicalPlan, reducer: Join): LogicalPlan {
  const path = pathTo(plan, reducer);
  const target = path.reduce((best, node) =>
    estimateRowCount(node) < estimateRowCount(best) ? node : best,
  );
  const rebuild = (node: LogicalPlan): LogicalPlan => {
    if (node === target) return { ...reducer, left: node };
    if (node.kind !== 'join' || !path.includes(node)) return node;
    return { ...node, left: rebuild(node.left), right: rebuild(node.right) };
  };
  return rebuild(plan);
}

/** The nodes, from the top down, that have all the columns that the reducer reads. */
function pathTo(plan: LogicalPlan, reducer: Join): LogicalPlan[] {
  if (!isReorderable(plan)) return [plan];
  const sides = plan.type === 'inner' ? [plan.left, plan.right] : [plan.left];
  const next = sides.find((side) => canReduce(side, reducer));
  return next ? [plan, ...pathTo(next, reducer)] : [plan];
}
