/** A query as a graph of its DataFrames and views, and which of them to compute just once. */
import type { BoundRelation } from '../../syntax/frame.js';

/** The syntax of one DataFrame or view, up to those that it uses. The query itself has no `tree`. */
export interface Subplan {
  readonly tree?: BoundRelation;
  readonly uses: SubplanUse[];
  /** Its relations. */
  steps: number;
  /** All its nodes. */
  size: number;
}

export interface SubplanUse {
  readonly subplan: Subplan;
  /** How many queries deep in its user it stands. */
  readonly nesting: number;
  /**
   * Which columns from outside the subplan can read there: none in a view, an outer query's in a
   * subquery, and elsewhere those that its user can.
   */
  readonly sees: 'nothing' | 'outer query' | 'as its user';
}

export interface Sharing {
  /** Whether it is known to read no outer column, and so can be resolved before its users. */
  readonly standsAlone: boolean;
  /** Whether it ends a stretch of a deep chain, and must not be merged into its user again. */
  readonly isCut: boolean;
}

/**
 * While a copy for each use adds no more than this, each use gets one. Filters then reach the scans
 * of each, and its joins are ordered with those around it.
 */
const MOST_COPIED_STEPS = 256;
const MOST_COPIED_NODES = 50_000;

/** The analyzer recurses into a view or the right side of a join, so a deeper chain is cut. */
const DEEPEST_STRETCH = 64;
/** The optimizer cuts a long chain of steps itself, but not yet while it is in a subquery. */
const LONGEST_STRETCH_IN_SUBQUERY = 400;

/** The subplans to share, each after those that it uses. */
export function chooseShared(root: Subplan, all: Iterable<Subplan>): Map<BoundRelation, Sharing> {
  const useCounts = new Map<Subplan, number>();
  for (const { uses } of all) for (const { subplan } of uses) add(useCounts, subplan, 1);
  const order = usersFirst(root, useCounts);
  const sharesRepeats = isTooLargeToCopy(order);

  const alone = new Set([root]);
  for (const user of order) {
    for (const { subplan, sees } of user.uses) {
      if (sees === 'nothing' || (sees === 'as its user' && alone.has(user))) alone.add(subplan);
    }
  }

  const shared = new Map<BoundRelation, Sharing>();
  const stretches = new Map<Subplan, { depth: number; length: number }>();
  for (const part of order.toReversed()) {
    let [depth, length] = [0, part.steps];
    for (const { subplan, nesting } of part.uses) {
      const below = stretches.get(subplan);
      depth = Math.max(depth, nesting + (below?.depth ?? 0));
      length = Math.max(length, part.steps + (below?.length ?? 0));
    }
    const standsAlone = alone.has(part);
    const isCut = standsAlone ? depth >= DEEPEST_STRETCH : length >= LONGEST_STRETCH_IN_SUBQUERY;
    if (!isCut) stretches.set(part, { depth, length });
    const isRepeated = sharesRepeats && useCounts.get(part) !== 1;
    if (part.tree && (isCut || isRepeated)) shared.set(part.tree, { standsAlone, isCut });
  }
  return shared;
}

/** It leaves out a view that reads itself, which is an error when it is resolved. */
function usersFirst(root: Subplan, useCounts: ReadonlyMap<Subplan, number>): Subplan[] {
  const order = [root];
  const seen = new Map<Subplan, number>();
  for (const { uses } of order) {
    for (const { subplan } of uses) {
      if (add(seen, subplan, 1) === useCounts.get(subplan)) order.push(subplan);
    }
  }
  return order;
}

function isTooLargeToCopy(order: readonly Subplan[]): boolean {
  const copies = new Map<Subplan, number>();
  let [steps, size] = [0, 0];
  for (const part of order) {
    const count = copies.get(part) ?? 1;
    steps += (count - 1) * part.steps;
    size += (count - 1) * part.size;
    if (steps > MOST_COPIED_STEPS || size > MOST_COPIED_NODES) return true;
    for (const { subplan } of part.uses) add(copies, subplan, count);
  }
  return false;
}

function add(counts: Map<Subplan, number>, key: Subplan, more: number): number {
  const count = (counts.get(key) ?? 0) + more;
  counts.set(key, count);
  return count;
}
