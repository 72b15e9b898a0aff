/** Trees that count or cut the rows of their input. */
import type { Relation } from '../../plan/syntax/relation.js';
import { callTerm } from '../terms.js';
import { literalOf } from '../values/literal.js';

export function counted(input: Relation): Relation {
  return { kind: 'select', input, items: [callTerm('count', [literalOf(1)])] };
}

export function limited(input: Relation, count: number): Relation {
  return { kind: 'limit', input, count: literalOf(count) };
}
