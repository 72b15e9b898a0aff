import type { Expression } from '../../logical/expression.js';
import { conjunctsOf } from '../../logical/expression-tree.js';
import type { FrameBound, Window } from '../../logical/logical.js';
import { expressionsOf } from '../../logical/plan-tree.js';
import type { Stream, WindowBound } from '../plan.js';
import { into, type Needed, neededPositions, orderKeys, prepare, through } from './streams.js';

/** Finding the best rows of a group takes time in proportion to their number. */
const LARGEST_GROUP_LIMIT = 100;

/** Only the rows that meet `condition`, which is checked afterwards, need be right. */
export function planWindow(
  node: Window,
  input: Stream,
  needed: Needed,
  condition: Expression,
): Stream {
  const { stream, positionOf } = prepare(input, needed, expressionsOf(node));
  const boundOf = (bound: FrameBound): WindowBound =>
    bound.kind === 'value' ? { kind: 'value', edge: positionOf(bound.edge) } : bound;
  const functions = node.functions.map(({ expression: call, frame }) => ({
    call,
    arguments: call.arguments.map(positionOf),
    filter: call.kind === 'aggregate' && call.filter ? positionOf(call.filter) : undefined,
    start: boundOf(frame.start),
    end: boundOf(frame.end),
  }));
  const kept = neededPositions(stream.columns, needed);
  const partitionBy = node.partitionBy.map(positionOf);
  const orderBy = orderKeys(node.orderBy, positionOf);

  const count = highestRankWanted(node, condition);
  const partitionTypes = node.partitionBy.map(({ type }) => type);
  const limited =
    orderBy.length > 0 && count >= 1 && count <= LARGEST_GROUP_LIMIT
      ? through(stream, { kind: 'groupLimit', partitionBy, partitionTypes, key: orderBy[0], count })
      : stream;
  return into(limited, { kind: 'window', partitionBy, orderBy, functions, kept }, [
    ...kept.map((position) => stream.columns[position]),
    ...node.functions.map(({ column }) => column),
  ]);
}

/** The `n` of `rank <= n`, where all that the window computes depends on earlier rows alone. */
function highestRankWanted({ functions }: Window, condition: Expression): number {
  if (
    !functions.every(({ expression }) => expression.kind === 'window' && RANKS.has(expression.name))
  )
    return Infinity;
  const bounds = conjunctsOf(condition).map((test) => {
    if (test.kind !== 'comparison' || !['<', '<=', '='].includes(test.operator)) return Infinity;
    const [rank, bound] = test.arguments;
    const isRank = rank.kind === 'column' && functions.some(({ column }) => column.id === rank.id);
    return isRank && bound.kind === 'literal' && typeof bound.value === 'number'
      ? bound.value
      : Infinity;
  });
  return bounds.reduce((least, bound) => Math.min(least, bound), Infinity);
}

const RANKS = new Set(['row_number', 'rank']);
