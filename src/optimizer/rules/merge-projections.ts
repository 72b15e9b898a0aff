import type { Expression } from '../../logical/expression.js';
import { childrenOf, isDeterministic } from '../../logical/expression-tree.js';
import type { LogicalPlan, Project } from '../../logical/logical.js';
import { outputOf, transformPlan } from '../../logical/plan-tree.js';
import { isPassThrough, substituteColumns, substitutionOf } from '../columns.js';
import { select } from '../compose.js';
import type { Rule } from '../rule.js';

/** Joins adjacent projections where nothing is then computed twice, and drops idle ones. */
export const mergeProjections: Rule = {
  name: 'merge projections',
  apply: (plan) => transformPlan(plan, (node) => (node.kind === 'project' ? merge(node) : node)),
};

function merge(node: Project): LogicalPlan {
  const { input } = node;
  if (input.kind === 'project' && canInline(input, node)) {
    const substitution = substitutionOf(input.definitions);
    const definitions = node.definitions.map(({ column, expression }) => ({
      column,
      expression: substituteColumns(expression, substitution),
    }));
    return merge({ ...node, input: input.input, definitions });
  }
  return node.definitions.every(isPassThrough) ? select(input, outputOf(node)) : node;
}

function canInline(lower: Project, upper: Project): boolean {
  // A column that is output twice must be defined below the node that repeats it.
  const output = outputOf(upper).map(({ id }) => id);
  const reads = countReads(upper);
  return lower.definitions.every((definition) => {
    const { column, expression } = definition;
    if (isPassThrough(definition) || (reads.get(column.id) ?? 0) <= 1)
      return isDeterministic(expression);
    const isFree = expression.kind === 'column' || expression.kind === 'literal';
    return isFree && output.indexOf(column.id) === output.lastIndexOf(column.id);
  });
}

/** A read in a lambda runs many times, and one in `try` would hide errors: both count as many. */
function countReads({ definitions }: Project): Map<number, number> {
  const reads = new Map<number, number>();
  const visit = (node: Expression, weight: number): void => {
    if (node.kind === 'column') reads.set(node.id, (reads.get(node.id) ?? 0) + weight);
    const inner = node.kind === 'lambda' || node.kind === 'try' ? Infinity : weight;
    for (const child of childrenOf(node)) visit(child, inner);
  };
  for (const { expression } of definitions) visit(expression, 1);
  return reads;
}
