import type { Expression } from '../../logical/expression.js';
import { conjunctsOf } from '../../logical/expression-tree.js';
import type { Join, LogicalPlan } from '../../logical/logical.js';
import { isPassThrough, substituteColumns, type Substitution } from '../columns.js';
import { isDeterministicNode } from '../properties.js';

/** Adjacent inner, semi and anti joins, taken apart. They give the same rows in any order. */
export interface Region {
  readonly inputs: readonly LogicalPlan[];
  readonly conjuncts: readonly Expression[];
  /** The semi and anti joins, each a filter on the inputs that its condition reads. */
  readonly reducers: readonly Join[];
  /** The input column behind each name that a projection between the joins gave. */
  readonly aliases: Substitution;
}

export function isReorderable(plan: LogicalPlan): plan is Join {
  return (
    plan.kind === 'join' &&
    ['inner', 'semi', 'anti'].includes(plan.type) &&
    isDeterministicNode(plan)
  );
}

function continuesRegion(plan: LogicalPlan): boolean {
  if (plan.kind !== 'project') return isReorderable(plan);
  return (
    plan.definitions.every(({ expression }) => expression.kind === 'column') &&
    continuesRegion(plan.input)
  );
}

/** The region whose top is `root`, with `prepare` applied to each plan that feeds it. */
export function regionOf(root: Join, prepare: (input: LogicalPlan) => LogicalPlan): Region {
  const inputs: LogicalPlan[] = [];
  const conjuncts: Expression[] = [];
  const reducers: Join[] = [];
  const aliases = new Map<number, Expression>();
  const visit = (node: LogicalPlan): void => {
    if (node.kind === 'project' && continuesRegion(node)) {
      visit(node.input);
      for (const { column, expression } of node.definitions.filter(
        (item) => !isPassThrough(item),
      )) {
        aliases.set(column.id, substituteColumns(expression, aliases));
      }
    } else if (!isReorderable(node)) {
      inputs.push(prepare(node));
    } else if (node.type === 'inner') {
      visit(node.left);
      visit(node.right);
      conjuncts.push(...conjunctsOf(substituteColumns(node.condition, aliases)));
    } else {
      visit(node.left);
      reducers.push({
        ...node,
        right: prepare(node.right),
        condition: substituteColumns(node.condition, aliases),
      });
    }
  };
  visit(root);
  return { inputs, conjuncts, reducers, aliases };
}
