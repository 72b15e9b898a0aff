import type { Condition } from '../../errors/conditions.js';
import { SparkError } from '../../errors/spark-error.js';
import { TRUE } from '../../logical/build.js';
import type { Expression } from '../../logical/expression.js';
import { isDeterministic } from '../../logical/expression-tree.js';
import { freeColumnsOf } from '../../logical/free-columns.js';
import type { LogicalPlan } from '../../logical/logical.js';
import { expressionsOf, inputsOf } from '../../logical/plan-tree.js';
import { sqlText } from '../../logical/sql-text.js';
import type { Term } from '../../syntax/expression.js';
import type { JoinRelation } from '../../syntax/relation.js';
import { rejectAggregates, requireBoolean } from '../checks.js';
import { subqueriesIn } from '../columns.js';
import { type Context, type OuterQuery, resolveIn, scopeOver } from '../context.js';
import type { Resolved } from '../resolved.js';
import { refuseDroppedSort } from './dropped-sort.js';
import { filtered } from './filter.js';
import { joined, type WrittenJoinType } from './join-sides.js';
import { commonNames, joinUsing } from './join-using.js';

export function resolveJoin(join: JoinRelation, left: Resolved, context: Context): Resolved {
  const type = join.type === 'cross' ? 'inner' : join.type;
  if (join.lateral) return resolveLateralJoin(join, type, left, context);
  const right = context.resolveRelation(join.right, context);
  context.frames.recordJoin(join, left.names, right.names);
  if (context.outer) checkOptionalSides(type, left, right);
  const { criteria } = join;
  switch (criteria?.kind) {
    case 'using':
      return joinUsing(type, left, right, criteria.columns, context);
    case 'natural':
      return joinUsing(type, left, right, commonNames(left, right, context), context);
    default: {
      const condition = resolveOn(criteria?.condition, left, right, context);
      requireDeterministic(condition, 'INVALID_NON_DETERMINISTIC_EXPRESSIONS');
      return joined(type, left, right, condition);
    }
  }
}

function checkOptionalSides(type: WrittenJoinType, left: Resolved, right: Resolved): void {
  const optional = {
    inner: [],
    left: [right],
    semi: [right],
    anti: [right],
    right: [left],
    full: [left, right],
  };
  if (optional[type].every(({ plan }) => freeColumnsOf(plan).length === 0)) return;
  throw new SparkError(
    'UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY.ACCESSING_OUTER_QUERY_COLUMN_IS_NOT_ALLOWED',
    `The optional side of a ${type} join cannot read the outer query. Move that condition to ON.`,
  );
}

function resolveOn(
  term: Term | undefined,
  left: Resolved,
  right: Resolved,
  context: Context,
): Expression {
  if (!term) return TRUE;
  const condition = resolveIn(term, scopeOver(left.names.concat(right.names), 'a join', context));
  requireBoolean(condition, 'a join');
  rejectAggregates(condition, 'a join');
  for (const { plan, span } of subqueriesIn(condition)) {
    const reads = new Set(freeColumnsOf(plan).map(({ id }) => id));
    if ([left, right].every(({ names }) => names.columns.some(({ id }) => reads.has(id)))) {
      throw new SparkError(
        'UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY.UNSUPPORTED_CORRELATED_EXPRESSION_IN_JOIN_CONDITION',
        'A subquery in ON can read the columns of one side of the join, but not of both.',
        { span },
      );
    }
  }
  return condition;
}

function resolveLateralJoin(
  { right: query, criteria }: JoinRelation,
  type: WrittenJoinType,
  left: Resolved,
  context: Context,
): Resolved {
  if (criteria && criteria.kind !== 'on') {
    throw new SparkError('UNSUPPORTED_FEATURE.LATERAL_JOIN_USING', 'A LATERAL join needs ON.');
  }
  if (type !== 'inner' && type !== 'left') {
    throw new SparkError('INVALID_LATERAL_JOIN_TYPE', 'A LATERAL join is INNER, CROSS or LEFT.');
  }
  const outer: OuterQuery = { scope: scopeOver(left.names, 'a join', context), reads: [] };
  const right = context.resolveRelation(query, { ...context, outer });
  const condition = resolveOn(criteria?.condition, left, right, context);
  requireDeterministic(
    condition,
    'UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY.LATERAL_JOIN_CONDITION_NON_DETERMINISTIC',
  );
  if (!isDeterministicPlan(right.plan) && !hasAtMostOneRow(left.plan)) {
    throw new SparkError(
      'UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY.NON_DETERMINISTIC_LATERAL_SUBQUERIES',
      'A LATERAL subquery must be deterministic, unless the left side has just one row.',
    );
  }
  const { plan, names } = joined(type, left, right, condition);
  if (outer.reads.length === 0) return { plan, names };
  refuseDroppedSort(right.plan);

  // `t, LATERAL explode(t.a)` needs no join: the generator can read the left side itself.
  if (type === 'inner' && right.plan.kind === 'generate') {
    const { input } = right.plan;
    if (input.kind === 'values' && input.columns.length === 0 && input.rows.length === 1) {
      const generated = { plan: { ...right.plan, input: left.plan }, names };
      return criteria ? filtered(generated, condition) : generated;
    }
  }
  return { plan: { ...plan, lateral: true }, names };
}

function requireDeterministic(condition: Expression, otherwise: Condition): void {
  if (isDeterministic(condition)) return;
  throw new SparkError(otherwise, `The join condition ${sqlText(condition)} is not deterministic.`);
}

function isDeterministicPlan(plan: LogicalPlan): boolean {
  return expressionsOf(plan).every(isDeterministic) && inputsOf(plan).every(isDeterministicPlan);
}

function hasAtMostOneRow(plan: LogicalPlan): boolean {
  if (plan.kind === 'values') return plan.rows.length <= 1;
  if (plan.kind === 'aggregate' && plan.keys.length === 0) return true;
  if (plan.kind === 'limit' && plan.count <= 1) return true;
  const keepsOrDrops = ['project', 'filter', 'sort', 'limit', 'aggregate', 'window'];
  return keepsOrDrops.includes(plan.kind) && inputsOf(plan).every(hasAtMostOneRow);
}
