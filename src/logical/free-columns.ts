import type { Column, Expression } from './expression.js';
import { childrenOf, columnsIn } from './expression-tree.js';
import type { LogicalPlan } from './logical.js';
import { expressionsOf, inputsOf, outputOf } from './plan-tree.js';

const known = new WeakMap<LogicalPlan, readonly Column[]>();

/** The columns of enclosing queries that a plan or its subqueries read, each once. */
export function freeColumnsOf(plan: LogicalPlan): readonly Column[] {
  const free = known.get(plan);
  if (free) return free;
  // From the leaves up, in a loop, since a chain of steps may be thousands long.
  const unknown = [plan];
  for (const node of unknown) {
    for (const input of inputsOf(node)) if (!known.has(input)) unknown.push(input);
  }
  for (const node of unknown.reverse()) known.set(node, computeFreeColumns(node));
  return freeColumnsOf(plan);
}

/** The columns that the expressions read, with those that their subqueries take from outside. */
export function columnsReadBy(expressions: readonly Expression[]): Column[] {
  return columnsIn([...expressions, ...expressions.flatMap(readBySubqueries)]);
}

function readBySubqueries(node: Expression): readonly Column[] {
  const below = childrenOf(node).flatMap(readBySubqueries);
  return node.kind === 'subquery' ? [...below, ...freeColumnsOf(node.plan)] : below;
}

function computeFreeColumns(plan: LogicalPlan): Column[] {
  const inputs = inputsOf(plan);
  const own = without(columnsReadBy(expressionsOf(plan)), inputs);
  const inherited =
    plan.kind === 'join' && plan.lateral
      ? [...freeColumnsOf(plan.left), ...without(freeColumnsOf(plan.right), [plan.left])]
      : inputs.flatMap(freeColumnsOf);
  return columnsIn([...inherited, ...own]);
}

function without(columns: readonly Column[], sources: readonly LogicalPlan[]): readonly Column[] {
  if (columns.length === 0) return columns;
  const produced = new Set(sources.flatMap(outputOf).map(({ id }) => id));
  return columns.filter(({ id }) => !produced.has(id));
}
