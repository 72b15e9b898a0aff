import { evaluateConstant } from '../../functions/evaluate.js';
import type { Expression } from '../../logical/expression.js';
import { childrenOf, isConstant } from '../../logical/expression-tree.js';
import type { LogicalPlan } from '../../logical/logical.js';
import { expressionsOf, inputsOf } from '../../logical/plan-tree.js';
import type { Rule } from '../rule.js';

/**
 * Raises the error of a constant such as `1 / 0`, whether or not any row would reach it. Spark does
 * so when it folds constants, except in a branch of CASE and in a query over VALUES alone.
 */
export const checkConstants: Rule = {
  name: 'check constants',
  required: true,
  apply(plan) {
    checkPlan(plan);
    return plan;
  },
};

/** Gives whether the plan reads anything but VALUES. */
function checkPlan(plan: LogicalPlan): boolean {
  const inputs = inputsOf(plan);
  if (inputs.length === 0) return plan.kind !== 'values';
  const readsTable = inputs.map(checkPlan).includes(true);
  if (readsTable) expressionsOf(plan).forEach(check);
  return readsTable;
}

function check(node: Expression): void {
  if (node.arguments.length === 0 || node.kind === 'try' || node.kind === 'lambda') return;
  if (isConstant(node)) evaluateConstant(node);
  else if (node.kind === 'case' || node.kind === 'coalesce') check(node.arguments[0]);
  else childrenOf(node).forEach(check);
}
