import { newColumn } from '../../logical/build.js';
import { isDeterministic } from '../../logical/expression-tree.js';
import type { Expression } from '../../logical/expression.js';
import type { Value } from '../../types/value.js';
import { lambdaOf } from '../call-request.js';
import { type RewriteContext, scalar } from '../declaration.js';

export const withValue = scalar({
  names: ['with_value'],
  parameters: [
    { name: 'value', type: 'any' },
    { name: 'use', type: 'any', lambda: ([value]) => [value] },
  ],
  doc: 'The result of a lambda for one value.',
  examples: [],
  internal: true,
  returns: ({ types }) => types[1],
  nullable: (call) => call.arguments[1].nullable,
  acceptsNulls: true,
  bind: () => (value: Value, use: (value: Value) => Value) => use(value),
});

/** For a rewrite that repeats an argument: `rand() BETWEEN a AND b` must draw only one number. */
export function evaluateOnce(
  value: Expression,
  { call }: RewriteContext,
  use: (value: Expression) => Expression,
): Expression {
  if (isDeterministic(value)) return use(value);
  const parameter = newColumn('value', value.type, value.nullable);
  return call('with_value', value, lambdaOf([parameter], use(parameter)));
}
