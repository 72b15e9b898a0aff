import { and, or } from '../../logical/build.js';
import type { Column, Expression } from '../../logical/expression.js';
import {
  columnsIn,
  conjunctsOf,
  fingerprint,
  isDeterministic,
} from '../../logical/expression-tree.js';
import type { Reference, Share } from '../../logical/logical.js';
import { outputOf, transformPlan } from '../../logical/plan-tree.js';
import { type Read, readsOf } from '../../logical/shares.js';
import { nodeCountOf } from '../../logical/size.js';
import { substituteColumns } from '../columns.js';
import { mayRaise } from '../properties.js';
import type { Rule } from '../rule.js';
import { pushDown } from './push-filters.js';

/**
 * Computes only the rows of a shared plan that some reference wants. Where one keeps `year = 2001`
 * and the only other `year = 2002`, the plan itself is filtered by `year = 2001 OR year = 2002`.
 */
export const filterShares: Rule = {
  name: 'filter shares',
  apply: (plan) =>
    transformPlan(plan, (node) => (node.kind === 'share' && !node.isKept ? narrow(node) : node)),
};

/** The conditions of one share's readers are part of those of the share below, twice over. */
const MOST_CONDITION_NODES = 256;

interface FilteredRead {
  readonly reference: Reference;
  readonly conjuncts: readonly Expression[];
}

function narrow(share: Share): Share {
  const reads = readsOf(share.input, share.id).map(withConjuncts);
  if (reads.length === 0 || reads.some(({ conjuncts }) => conjuncts.length === 0)) return share;
  const conditions = outputOf(share.definition).flatMap((column, ordinal) => {
    const wanted = reads.map((read) => conditionsOn(read, ordinal, column));
    if (wanted.some((list) => list.length === 0)) return [];
    const distinct = new Map(
      wanted.map((list) => and(list)).map((item) => [fingerprint(item), item]),
    );
    const condition = or([...distinct.values()]);
    return nodeCountOf(condition) <= MOST_CONDITION_NODES ? conjunctsOf(condition) : [];
  });
  if (conditions.length === 0) return share;
  return { ...share, definition: pushDown(share.definition, conditions) };
}

function withConjuncts({ reference, parent }: Read): FilteredRead {
  // A random number must see every row that it would have.
  const isUsable = parent?.kind === 'filter' && isDeterministic(parent.condition);
  return { reference, conjuncts: isUsable ? conjunctsOf(parent.condition) : [] };
}

/** The conjuncts that read one column of the share alone, said of the definition's own column. */
function conditionsOn(
  { reference, conjuncts }: FilteredRead,
  ordinal: number,
  own: Expression,
): Expression[] {
  const column = reference.columns[reference.ordinals.indexOf(ordinal)] as Column | undefined;
  if (!column) return [];
  return conjuncts
    .filter((conjunct) => {
      const read = columnsIn([conjunct]);
      return read.length === 1 && read[0].id === column.id && !mayRaise(conjunct);
    })
    .map((conjunct) => substituteColumns(conjunct, new Map([[column.id, own]])));
}
