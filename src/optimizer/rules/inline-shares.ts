import type { LogicalPlan, Reference, Share } from '../../logical/logical.js';
import { expressionsOf, inputsOf, mapInputs, outputOf } from '../../logical/plan-tree.js';
import { renumber } from '../../logical/renumber.js';
import { readsOf, replaceReferences } from '../../logical/shares.js';
import { pairUp } from '../columns.js';
import { projection } from '../compose.js';
import { callsUserCode, isDeterministicNode } from '../properties.js';
import type { Rule } from '../rule.js';

/** Each copy of a cheap plan also holds the cheap plans under it, so only a short chain is cheap. */
const DEEPEST_COPIED = 64;
/** A chain of CTEs becomes one plan up to this depth, for the rules that recurse. */
const DEEPEST_INLINED = 200;

/**
 * Puts a shared plan in the place of its references, where filters and join ordering can reach it,
 * if it has at most one or costs little more than reading its stored rows would.
 */
export const inlineShares: Rule = {
  name: 'inline shares',
  apply: (plan) => inlineBelow(plan, new Map()),
};

/** For the enclosing shares that may yet be inlined, the depth that they would bring. */
type Depths = Map<number, number>;

function inlineBelow(plan: LogicalPlan, depths: Depths): LogicalPlan {
  if (plan.kind !== 'share') return mapInputs(plan, inlineBelow, depths);
  const definition = inlineBelow(plan.definition, depths);
  const depth = depthOf(definition, depths);
  const isKept = plan.isKept || depth > DEEPEST_INLINED;
  if (!isKept) depths.set(plan.id, depth);
  const node = { ...plan, definition, input: inlineBelow(plan.input, depths), isKept };
  const reads = readsOf(node.input, node.id);
  const isReadOnce = reads.length === 1 && !reads[0].isRepeated;
  const isInlined = !isKept && (isReadOnce || (depth <= DEEPEST_COPIED && isCheap(definition)));
  if (!isInlined && reads.length > 0) return node;
  return replaceReferences(node.input, node.id, (reference) => copyFor(reference, node));
}

function depthOf(plan: LogicalPlan, depths: Depths): number {
  if (plan.kind === 'reference') return depths.get(plan.id) ?? 0;
  return (
    inputsOf(plan).reduce((deepest, input) => Math.max(deepest, depthOf(input, depths)), 0) + 1
  );
}

function isCheap(plan: LogicalPlan): boolean {
  if (plan.kind !== 'filter' && plan.kind !== 'project') return inputsOf(plan).length === 0;
  return (
    isDeterministicNode(plan) && !expressionsOf(plan).some(callsUserCode) && isCheap(plan.input)
  );
}

function copyFor({ columns, ordinals }: Reference, { definition }: Share): LogicalPlan {
  const { plan } = renumber(definition);
  return projection(
    plan,
    pairUp(
      columns,
      ordinals.map((ordinal) => outputOf(plan)[ordinal]),
    ),
  );
}
