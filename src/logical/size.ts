/** Sizes as trees: a part that stands in two places counts twice, as it does for every rule. */
import type { Expression } from './expression.js';
import { childrenOf } from './expression-tree.js';
import type { LogicalPlan } from './logical.js';
import { expressionsOf, inputsOf } from './plan-tree.js';

/** An operator costs the analyzer and the optimizer about as much as so many expressions. */
export const NODES_PER_OPERATOR = 10;

/** The sizes found so far, for a caller that may meet the same part very many times. */
type Known = Map<Expression, number>;

/** Constants are free, so that a long IN list counts as a short one does. */
export function nodeCountOf(node: Expression, known?: Known): number {
  if (node.kind === 'literal' || node.kind === 'column') return Number(node.kind === 'column');
  let count = known?.get(node);
  if (count === undefined) {
    const own = node.kind === 'subquery' ? planNodeCountOf(node.plan, known) : 1;
    count = childrenOf(node).reduce((sum, child) => sum + nodeCountOf(child, known), own);
    known?.set(node, count);
  }
  return count;
}

/** A column that an operator only passes on is free, too. */
export function planNodeCountOf(plan: LogicalPlan, known?: Known): number {
  let count = 0;
  const pending = [plan];
  for (let node = pending.pop(); node; node = pending.pop()) {
    count += NODES_PER_OPERATOR;
    for (const item of expressionsOf(node))
      if (item.kind !== 'column') count += nodeCountOf(item, known);
    for (const input of inputsOf(node)) pending.push(input);
  }
  return count;
}
