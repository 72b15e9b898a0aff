import { and, coalesce, compare, define, literal, not } from '../../logical/build.js';
import { fingerprint, isDeterministic } from '../../logical/expression-tree.js';
import type { AggregateCall, Expression } from '../../logical/expression.js';
import type { Aggregate, Definition, LogicalPlan } from '../../logical/logical.js';
import { outputOf, transformPlan } from '../../logical/plan-tree.js';
import { BIGINT } from '../../types/data-type.js';
import { extend, select } from '../compose.js';
import { callsUserCode } from '../properties.js';
import type { Rule } from '../rule.js';

/** Fewer sums than this gain too little. */
const LEAST_SUMS = 4;
/** Constants and values within this of zero add up to an INT. */
const SAFE = 2 ** 30 - 1;

/**
 * `sum(x + 1), sum(x + 2), …` need only `sum(x)` and `count(x)`. That holds for the rows in which no
 * addition can overflow. The others are added up as written, so that they wrap or fail as in Spark.
 */
export const shareShiftedSums: Rule = {
  name: 'share shifted sums',
  apply: (plan) =>
    transformPlan(plan, (node) =>
      node.kind === 'aggregate' && node.aggregates.length >= LEAST_SUMS ? share(node) : node,
    ),
};

interface ShiftedSum {
  readonly sum: Definition<AggregateCall>;
  readonly operand: Expression;
  readonly shift: number;
}

function shiftedSumOf(sum: Definition<AggregateCall>): ShiftedSum | undefined {
  const { name, distinct, filter, user, arguments: operands } = sum.expression;
  const [addition] = operands;
  if (
    name !== 'sum' ||
    distinct ||
    filter ||
    user ||
    addition.kind !== 'call' ||
    addition.name !== 'add'
  )
    return;
  const [operand, shift] = addition.arguments;
  if (
    !['int', 'bigint'].includes(addition.type.kind) ||
    !isDeterministic(operand) ||
    callsUserCode(operand)
  )
    return;
  const isSmall =
    shift.kind === 'literal' && typeof shift.value === 'number' && Math.abs(shift.value) <= SAFE;
  return isSmall ? { sum, operand, shift: shift.value } : undefined;
}

function share(node: Aggregate): LogicalPlan {
  const all = node.aggregates.flatMap((sum) => shiftedSumOf(sum) ?? []);
  const sums = all.filter(({ operand }) => fingerprint(operand) === fingerprint(all[0].operand));
  if (sums.length < LEAST_SUMS) return node;
  const [{ operand, sum: first }] = sums;
  const { settings } = first.expression;
  const bound = (operator: '<=' | '>=', value: number) =>
    compare(operator, operand, literal(value, operand.type));
  const isSafe = and([bound('>=', -SAFE), bound('<=', SAFE)]);
  const total = define<AggregateCall>('sum', {
    ...first.expression,
    arguments: [operand],
    filter: isSafe,
    label: undefined,
  });
  const count = define<AggregateCall>('count', {
    ...total.expression,
    name: 'count',
    nullable: false,
  });
  const others = sums.map(({ sum }) =>
    define<AggregateCall>('sum', { ...sum.expression, filter: not(isSafe) }),
  );
  const arithmetic = (name: string, ...operands: Expression[]): Expression => ({
    kind: 'call',
    name,
    arguments: operands,
    type: BIGINT,
    nullable: true,
    deterministic: true,
    settings,
  });
  const results = sums.map(({ sum, shift }, at) => {
    const safe = arithmetic(
      'add',
      total.column,
      arithmetic('multiply', count.column, literal(shift, BIGINT)),
    );
    const { column: rest } = others[at];
    return {
      column: sum.column,
      expression: coalesce([arithmetic('add', safe, rest), safe, rest]),
    };
  });
  const kept = node.aggregates.filter((aggregate) => !sums.some(({ sum }) => sum === aggregate));
  return select(
    extend({ ...node, aggregates: [...kept, total, count, ...others] }, results),
    outputOf(node),
  );
}
