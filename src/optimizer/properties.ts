/** Facts about expressions and plans that decide whether a rewrite is safe. */
import { findFunction } from '../functions/registry.js';
import type { AggregateCall, Expression } from '../logical/expression.js';
import { columnsIn, hasSubquery, isDeterministic, someNode } from '../logical/expression-tree.js';
import type { LogicalPlan } from '../logical/logical.js';
import { expressionsOf, inputsOf } from '../logical/plan-tree.js';
import { isFloating } from '../types/data-type.js';
import { type ColumnIds, substitutionOf } from './columns.js';

/** Whether the node gives NULL whenever one of its arguments is NULL. */
export function propagatesNull(node: Expression): boolean {
  if (node.kind === 'comparison') return node.operator !== '<=>';
  if (node.kind !== 'call') return ['cast', 'not', 'field', 'try'].includes(node.kind);
  const declaration = findFunction(node.name);
  return declaration?.kind === 'scalar' && !declaration.acceptsNulls;
}

function isNullWithout(node: Expression, ids: ColumnIds): boolean {
  if (node.kind === 'column') return ids.has(node.id);
  if (node.kind === 'in') return isNullWithout(node.arguments[0], ids);
  return propagatesNull(node) && node.arguments.some((operand) => isNullWithout(operand, ids));
}

/** Whether the condition cannot be true when all of these columns are NULL. */
export function rejectsNulls(condition: Expression, ids: ColumnIds): boolean {
  const operands = condition.arguments;
  if (condition.kind === 'and') return operands.some((operand) => rejectsNulls(operand, ids));
  if (condition.kind === 'or') return operands.every((operand) => rejectsNulls(operand, ids));
  if (condition.kind === 'not' && operands[0].kind === 'isNull') {
    return isNullWithout(operands[0].arguments[0], ids);
  }
  return isNullWithout(condition, ids);
}

/** Whether evaluating the expression might fail. Any function is taken to be able to. */
export function mayRaise(expression: Expression): boolean {
  return someNode(
    expression,
    (node) =>
      node.kind === 'call' ||
      node.kind === 'userCall' ||
      (node.kind === 'cast' && node.mode === 'ansi'),
  );
}

export function callsUserCode(expression: Expression): boolean {
  return someNode(expression, ({ kind }) => kind === 'userCall');
}

/** Whether the node's own expressions are deterministic, whatever its inputs are. */
export function isDeterministicNode(node: LogicalPlan): boolean {
  return expressionsOf(node).every(isDeterministic);
}

export function somePlanNode(plan: LogicalPlan, test: (node: LogicalPlan) => boolean): boolean {
  return test(plan) || inputsOf(plan).some((input) => somePlanNode(input, test));
}

/** Whether an expression over the plan reads only columns that select lists made from constants. */
export function isFixed(expression: Expression, plan: LogicalPlan): boolean {
  return areFixed([expression], plan);
}

function areFixed(expressions: readonly Expression[], plan: LogicalPlan): boolean {
  if (!expressions.every(isDeterministic) || expressions.some(hasSubquery)) return false;
  const columns = columnsIn(expressions);
  if (columns.length === 0) return true;
  if (plan.kind !== 'project') {
    return ['filter', 'sort', 'limit'].includes(plan.kind) && areFixed(columns, inputsOf(plan)[0]);
  }
  const definitions = substitutionOf(plan.definitions);
  const sources = columns.flatMap(({ id }) => definitions.get(id) ?? []);
  return sources.length === columns.length && areFixed(sources, plan.input);
}

export function hasExactlyOneRow(plan: LogicalPlan): boolean {
  switch (plan.kind) {
    case 'values':
      return plan.rows.length === 1;
    case 'aggregate':
      return plan.keys.length === 0;
    case 'project':
    case 'sort':
    case 'window':
    case 'share':
      return hasExactlyOneRow(plan.input);
    case 'limit':
      return plan.count > 0 && plan.offset === 0 && hasExactlyOneRow(plan.input);
    default:
      return false;
  }
}

/** Whether the aggregate's result is the same for its rows in any order. */
export function ignoresOrder({ name, type, user }: AggregateCall): boolean {
  if (user) return false;
  // Adding floating-point numbers in another order rounds differently.
  if (name === 'sum' || name === 'avg') return !isFloating(type);
  return name === 'count' || name === 'min' || name === 'max';
}
