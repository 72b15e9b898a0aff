import { hasSignedZeros } from '../../functions/aggregate/negative-zero.js';
import { isDeterministic } from '../../logical/expression-tree.js';
import type { Column } from '../../logical/expression.js';
import type { Aggregate, LogicalPlan } from '../../logical/logical.js';
import { outputOf, transformPlan } from '../../logical/plan-tree.js';
import { readsOnly, substituteColumns } from '../columns.js';
import { extend, select } from '../compose.js';
import { callsUserCode } from '../properties.js';
import type { Rule } from '../rule.js';

/**
 * `GROUP BY ip, ip - 1, 'x'` makes the same groups as `GROUP BY ip`. The other keys are computed
 * afterwards, once for each group.
 */
export const dropDerivedKeys: Rule = {
  name: 'drop derived keys',
  apply: (plan) =>
    transformPlan(plan, (node) =>
      node.kind === 'aggregate' && node.keys.length > 1 ? simplify(node) : node,
    ),
};

function simplify(node: Aggregate): LogicalPlan {
  const plain = new Map<number, Column>();
  // Equal floating-point keys need not be the same value: one may be -0.0.
  for (const { column, expression } of node.keys)
    if (expression.kind === 'column' && !hasSignedZeros(expression.type))
      plain.set(expression.id, column);
  const ids = new Set(plain.keys());
  const derived = node.keys.filter(
    ({ expression }) =>
      expression.kind !== 'column' &&
      !hasSignedZeros(expression.type) &&
      isDeterministic(expression) &&
      !callsUserCode(expression) &&
      readsOnly(expression, ids),
  );
  if (derived.length === 0 || derived.length === node.keys.length) return node;
  const smaller = { ...node, keys: node.keys.filter((key) => !derived.includes(key)) };
  const later = derived.map(({ column, expression }) => ({
    column,
    expression: substituteColumns(expression, plain),
  }));
  return select(extend(smaller, later), outputOf(node));
}
