import type { Expression } from '../../logical/expression.js';
import type { Join } from '../../logical/logical.js';
import type { JoinRelation } from '../../syntax/relation.js';
import type { Namespace } from '../namespace.js';
import type { Resolved } from '../resolved.js';

export type WrittenJoinType = Exclude<JoinRelation['type'], 'cross'>;

export function joined(
  type: WrittenJoinType,
  left: Resolved,
  right: Resolved,
  condition: Expression,
): Resolved & { plan: Join } {
  const plan: Join = { kind: 'join', type, left: left.plan, right: right.plan, condition };
  if (type === 'semi' || type === 'anti') return { plan, names: left.names };
  const [first, second] = sidesAfter(type, left.names, right.names);
  return { plan, names: first.concat(second) };
}

/** The two sides' columns as the join outputs them: nullable where it pads with NULLs. */
export function sidesAfter(
  type: WrittenJoinType,
  left: Namespace,
  right: Namespace,
): [Namespace, Namespace] {
  const padded = (names: Namespace): Namespace =>
    names.map((named) => ({ ...named, column: { ...named.column, nullable: true } }));
  return [
    type === 'right' || type === 'full' ? padded(left) : left,
    type === 'left' || type === 'full' ? padded(right) : right,
  ];
}
