import type { UserAggregate } from '../../syntax/user-function.js';
import { aggregate, type AggregateFunction } from '../declaration.js';
import { accumulatorOf } from './group-state.js';

/** A user's aggregate as a declaration, so that DISTINCT, FILTER and windows work for it too. */
export function declareUserAggregate(user: UserAggregate): AggregateFunction {
  return aggregate({
    names: [user.name.toLowerCase()],
    parameters: [{ name: 'value', type: 'any', optional: true, variadic: true }],
    returns: user.returnType,
    acceptsNulls: true,
    doc: 'An aggregate written in JavaScript.',
    examples: [],
    bind: ({ types, settings }) => accumulatorOf(user.bind(types, settings)),
  });
}
