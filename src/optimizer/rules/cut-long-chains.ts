import type { LogicalPlan } from '../../logical/logical.js';
import { inputsOf, mapInputs, outputOf } from '../../logical/plan-tree.js';
import { renumber } from '../../logical/renumber.js';
import { newId } from '../../syntax/ids.js';
import { distinctOutputOf } from '../columns.js';
import { select } from '../compose.js';
import type { Rule } from '../rule.js';

const LONGEST_CHAIN = 400;

/**
 * Cuts a chain of very many steps, as a loop over a DataFrame makes, into pieces that are computed
 * one after another. The other rules and the planner recurse, and would run out of stack.
 */
export const cutLongChains: Rule = { name: 'cut long chains', required: true, apply: cut };

function cut(plan: LogicalPlan): LogicalPlan {
  const chain: LogicalPlan[] = [];
  let bottom = plan;
  for (; isLink(bottom); bottom = inputsOf(bottom)[0]) chain.push(bottom);
  // A piece must stay inside the shares that it reads.
  let current = bottom.kind === 'share' ? mapInputs(bottom, cut) : bottom;
  const pieces: { id: number; definition: LogicalPlan }[] = [];
  for (const [done, link] of chain.reverse().entries()) {
    if (done > 0 && done % LONGEST_CHAIN === 0) {
      const id = newId();
      const columns = distinctOutputOf(current);
      pieces.push({ id, definition: renumber(select(current, columns)).plan });
      const ordinals = columns.map((_, at) => at);
      current = select({ kind: 'reference', id, columns, ordinals }, outputOf(current));
    }
    const [first] = inputsOf(link);
    const below = current;
    current = mapInputs(link, (input) => (input === first ? below : cut(input)));
    // Working this out now, from the bottom up, keeps it from recursing later.
    outputOf(current);
  }
  return pieces.reduceRight<LogicalPlan>(
    (input, piece) => ({ kind: 'share', ...piece, input, isKept: true }),
    current,
  );
}

function isLink(node: LogicalPlan): boolean {
  return node.kind !== 'share' && node.kind !== 'recursion' && inputsOf(node).length > 0;
}
