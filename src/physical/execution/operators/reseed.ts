import { calledDeclaration } from '../../../functions/bind.js';
import { boundCallOf } from '../../../functions/call-site.js';
import { literal } from '../../../logical/build.js';
import type { Expression } from '../../../logical/expression.js';
import { transformExpression } from '../../../logical/expression-tree.js';
import { BIGINT } from '../../../types/data-type.js';
import { addExact, type Exact, wrapInt64 } from '../../../types/exact.js';
import type { Operator } from '../../plan.js';

/** Spark adds the number of a recursion's round to each seed, so that rounds draw other numbers. */
export function reseeded(operator: Operator, round: number): Operator {
  if (round === 0) return operator;
  const change = (expression: Expression) => withSeedsShifted(expression, round);
  if (operator.kind === 'filter') return { ...operator, condition: change(operator.condition) };
  if (operator.kind !== 'project') return operator;
  return { ...operator, projections: operator.projections.map((list) => list.map(change)) };
}

function withSeedsShifted(expression: Expression, shift: number): Expression {
  return transformExpression(expression, (node) => {
    if (node.kind !== 'call' || node.deterministic) return node;
    const at = calledDeclaration(node, 'scalar').parameters.findIndex(
      ({ name }) => name === 'seed',
    );
    const seed = at < 0 ? undefined : boundCallOf(node).constant(at);
    if (seed === undefined) return node;
    const shifted = literal(wrapInt64(addExact((seed ?? 0) as Exact, shift)), BIGINT);
    return { ...node, arguments: node.arguments.with(at, shifted) };
  });
}
