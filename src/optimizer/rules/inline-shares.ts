import type { LogicalPlan, Reference, Share } from '../../logical/logical.js';
import {
  expressionsOf,
  inputsOf,
  mapInputs,
  outputOf,
  transformPlan,
} from '../../logical/plan-tree.js';
import { renumber } from '../../logical/renumber.js';
import { pairUp } from '../columns.js';
import { project } from '../compose.js';
import { callsUserCode, isDeterministicNode } from '../properties.js';
import type { Rule } from '../rule.js';

/**
 * Puts a shared plan in the place of its references, where filters and join ordering can reach it,
 * if it has at most one or costs little more than reading its stored rows would.
 */
export const inlineShares: Rule = { name: 'inline shares', apply: inlineBelow };

function inlineBelow(plan: LogicalPlan): LogicalPlan {
  const node = mapInputs(plan, inlineBelow);
  if (node.kind !== 'share' || node.isKept) return node;
  if (!isCheap(node.definition) && countReads(node.input, node.id) > 1) return node;
  return transformPlan(node.input, (below) =>
    below.kind === 'reference' && below.id === node.id ? copyFor(below, node) : below,
  );
}

function countReads(plan: LogicalPlan, id: number): number {
  if (plan.kind === 'reference') return Number(plan.id === id);
  // The step of a recursion runs many times.
  if (plan.kind === 'recursion') return countReads(plan.anchor, id) + 2 * countReads(plan.step, id);
  return inputsOf(plan).reduce((count, input) => count + countReads(input, id), 0);
}

function isCheap(plan: LogicalPlan): boolean {
  if (plan.kind !== 'filter' && plan.kind !== 'project') return inputsOf(plan).length === 0;
  return (
    isDeterministicNode(plan) && !expressionsOf(plan).some(callsUserCode) && isCheap(plan.input)
  );
}

function copyFor({ columns, ordinals }: Reference, { definition }: Share): LogicalPlan {
  const { plan } = renumber(definition);
  return project(
    plan,
    pairUp(
      columns,
      ordinals.map((ordinal) => outputOf(plan)[ordinal]),
    ),
  );
}
