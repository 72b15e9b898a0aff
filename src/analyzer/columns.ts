/** Work on the columns of resolved expressions, inside their subqueries too. */
import type { Column, Expression, Subquery } from '../logical/expression.js';
import { childrenOf, transformExpression } from '../logical/expression-tree.js';
import type { LogicalPlan } from '../logical/logical.js';
import { mapExpressions, transformPlan, transformPlanDeep } from '../logical/plan-tree.js';
import { renumber } from '../logical/renumber.js';
import { arrayType, type DataType, mapType, structType } from '../types/data-type.js';

/** The outermost nodes that pass `test`. */
export function nodesIn<Found extends Expression>(
  expression: Expression,
  test: (node: Expression) => node is Found,
): Found[] {
  if (test(expression)) return [expression];
  return childrenOf(expression).flatMap((child) => nodesIn(child, test));
}

export function subqueriesIn(expression: Expression): Subquery[] {
  const outermost = nodesIn(expression, (node) => node.kind === 'subquery');
  return outermost.flatMap((node) => [node, ...node.arguments.flatMap(subqueriesIn)]);
}

export function replaceColumns(
  expression: Expression,
  replacements: ReadonlyMap<number, Column>,
): Expression {
  const replace = (node: Expression): Expression =>
    node.kind === 'column' ? (replacements.get(node.id) ?? node) : node;
  const replaceInNode = (plan: LogicalPlan): LogicalPlan =>
    mapExpressions(plan, (inner) => transformExpression(inner, replace));
  return transformExpression(expression, (node) =>
    node.kind === 'subquery'
      ? { ...node, plan: transformPlanDeep(node.plan, replaceInNode) }
      : replace(node),
  );
}

/** The same expression, no longer promising that it or anything inside it is not NULL. */
export function loosened<Node extends Expression>(expression: Node): Node {
  return { ...expression, nullable: true, type: loosenedType(expression.type) };
}

export function loosenedType(type: DataType): DataType {
  if (type.kind === 'array') return arrayType(loosenedType(type.element));
  if (type.kind === 'map') return mapType(loosenedType(type.key), loosenedType(type.value));
  if (type.kind !== 'struct') return type;
  return structType(
    type.fields.map((field) => ({ ...field, type: loosenedType(field.type), nullable: true })),
  );
}

/**
 * Gives each repeat of a subquery columns of its own. A function that stands for other
 * expressions may repeat an argument, as `(SELECT …) BETWEEN 1 AND 2` does.
 */
export function separateSubqueries(root: LogicalPlan): LogicalPlan {
  const seen = new Map<LogicalPlan, LogicalPlan>();
  const separate = (node: Expression): Expression => {
    if (node.kind !== 'subquery') return node;
    const earlier = seen.get(node.plan);
    if (earlier) return { ...node, plan: renumber(earlier).plan };
    const plan = visit(node.plan);
    seen.set(node.plan, plan);
    return plan === node.plan ? node : { ...node, plan };
  };
  const visit = (plan: LogicalPlan): LogicalPlan =>
    transformPlan(plan, (node) =>
      mapExpressions(node, (expression) => transformExpression(expression, separate)),
    );
  return visit(root);
}
