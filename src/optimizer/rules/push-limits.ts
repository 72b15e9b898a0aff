import type { Limit, LogicalPlan, Share } from '../../logical/logical.js';
import { transformPlan } from '../../logical/plan-tree.js';
import { readsOf } from '../../logical/shares.js';
import type { Rule } from '../rule.js';

/**
 * Moves limits below projections, merges adjacent ones, and repeats them on the inputs of a union
 * and on the side of an outer join whose every row gives at least one. A shared plan computes only
 * as many rows as its readers take.
 */
export const pushLimits: Rule = {
  name: 'push limits',
  apply: (plan) =>
    transformPlan(plan, (node) => {
      if (node.kind === 'share') return limitShare(node);
      return node.kind === 'limit' ? push(node) : node;
    }),
};

function limitShare(share: Share): Share {
  const count = readsOf(share.input, share.id).reduce(
    (most, { parent }) =>
      Math.max(most, parent?.kind === 'limit' ? parent.offset + parent.count : Infinity),
    0,
  );
  if (count === Infinity) return share;
  return {
    ...share,
    definition: push({ kind: 'limit', input: share.definition, count, offset: 0 }),
  };
}

function push(limit: Limit): LogicalPlan {
  const { input, count, offset } = limit;
  if (input.kind === 'limit') {
    const remaining = Math.min(count, Math.max(0, input.count - offset));
    return push({ ...input, count: remaining, offset: input.offset + offset });
  }
  // Skipping rows before a projection would change what a seeded `rand` gives for the others.
  if (input.kind === 'project' && offset === 0)
    return { ...input, input: push({ ...limit, input: input.input }) };
  if (count === Infinity) return limit;

  const capped = (rows: LogicalPlan): LogicalPlan =>
    push({ kind: 'limit', input: rows, count: count + offset, offset: 0 });
  if (input.kind === 'union')
    return { ...limit, input: { ...input, inputs: input.inputs.map(capped) } };
  if (input.kind !== 'join') return limit;
  if (input.type === 'right') return { ...limit, input: { ...input, right: capped(input.right) } };
  const keepsLeft = input.type === 'left' || input.type === 'single' || input.type === 'mark';
  return keepsLeft ? { ...limit, input: { ...input, left: capped(input.left) } } : limit;
}
