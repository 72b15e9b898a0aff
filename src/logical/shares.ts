/** Finding the references to a share. None of these looks inside the plan of a subquery. */
import type { LogicalPlan, Reference } from './logical.js';
import { inputsOf, mapInputs } from './plan-tree.js';

/** One place that reads a share. */
export interface Read {
  readonly reference: Reference;
  /** The node right above it. */
  readonly parent?: LogicalPlan;
  /** Whether it is in the step of a recursion, which runs many times. */
  readonly isRepeated: boolean;
}

const NONE: ReadonlySet<number> = new Set();
const known = new WeakMap<LogicalPlan, ReadonlySet<number>>();

/** The enclosing shares that a plan reads. With them, a rule visits only the paths to its own. */
function sharesReadBy(plan: LogicalPlan): ReadonlySet<number> {
  let ids = known.get(plan);
  if (!ids) known.set(plan, (ids = computeSharesReadBy(plan)));
  return ids;
}

function computeSharesReadBy(plan: LogicalPlan): ReadonlySet<number> {
  if (plan.kind === 'reference') return new Set([plan.id]);
  const below = inputsOf(plan)
    .map(sharesReadBy)
    .filter(({ size }) => size > 0);
  if (below.length <= 1 && plan.kind !== 'share') return below[0] ?? NONE;
  const ids = new Set(below.flatMap((part) => [...part]));
  if (plan.kind === 'share') ids.delete(plan.id);
  return ids;
}

export function readsOf(plan: LogicalPlan, id: number): Read[] {
  const reads: Read[] = [];
  const visit = (node: LogicalPlan, parent: LogicalPlan | undefined, isRepeated: boolean): void => {
    if (!sharesReadBy(node).has(id)) return;
    if (node.kind === 'reference') reads.push({ reference: node, parent, isRepeated });
    for (const input of inputsOf(node)) {
      visit(input, node, isRepeated || (node.kind === 'recursion' && input === node.step));
    }
  };
  visit(plan, undefined, false);
  return reads;
}

export function replaceReferences(
  plan: LogicalPlan,
  id: number,
  replace: (reference: Reference) => LogicalPlan,
): LogicalPlan {
  const visit = (node: LogicalPlan): LogicalPlan => {
    if (!sharesReadBy(node).has(id)) return node;
    return node.kind === 'reference' ? replace(node) : mapInputs(node, visit);
  };
  return visit(plan);
}
