import { callFunction } from '../../functions/resolve.js';
import { compare, literal } from '../../logical/build.js';
import type { Expression } from '../../logical/expression.js';
import type { Term } from '../../syntax/expression.js';
import type { SampleRelation } from '../../syntax/relation.js';
import { BIGINT, DOUBLE } from '../../types/data-type.js';
import { requireBoolean } from '../checks.js';
import type { Context } from '../context.js';
import { type Resolved, wrapped } from '../resolved.js';
import { Reach } from './reach.js';

export function resolveFilter(term: Term, input: Resolved, context: Context): Resolved {
  const reach = new Reach(input, 'WHERE', context);
  const condition = reach.resolve(term);
  requireBoolean(condition, 'WHERE');
  return filtered(reach.widened(), condition);
}

export function resolveSample(
  { fraction, seed }: SampleRelation,
  input: Resolved,
  { environment }: Context,
): Resolved {
  const draw = callFunction('rand', seed === undefined ? [] : [literal(seed, BIGINT)], environment);
  return filtered(input, compare('<', draw, literal(fraction, DOUBLE)));
}

export function filtered(input: Resolved, condition: Expression): Resolved {
  return wrapped(input, (plan) => ({ kind: 'filter', input: plan, condition }));
}
