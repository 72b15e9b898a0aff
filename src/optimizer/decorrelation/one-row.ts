/**
 * Lateral joins whose right side is one row, with filters and projections on top: an aggregate
 * without GROUP BY, or a SELECT without FROM. That row is attached to each left row, and the rest
 * is computed beside it.
 */
import {
  and,
  caseWhen,
  coalesce,
  compare,
  FALSE,
  literal,
  not,
  passThrough,
} from '../../logical/build.js';
import type { Expression } from '../../logical/expression.js';
import { conjunctsOf } from '../../logical/expression-tree.js';
import type { Aggregate, Join, LogicalPlan } from '../../logical/logical.js';
import { expressionsOf } from '../../logical/plan-tree.js';
import { renumber } from '../../logical/renumber.js';
import type { Settings } from '../../settings/settings.js';
import {
  distinctOutputOf,
  isPassThrough,
  outputIdsOf,
  pairUp,
  readsAny,
  substituteColumns,
  substitutionOf,
} from '../columns.js';
import { extend, filter, join } from '../compose.js';
import { dependsOn } from './dependence.js';
import { type Correlation, liftEqualities } from './lift.js';
import { groupPerOuterRow } from './per-group.js';
import { hasExactlyOneRow } from '../properties.js';

/** Each left row once, with the right side's columns, which count only where the guards hold. */
interface Attached {
  readonly plan: LogicalPlan;
  readonly guards: readonly Expression[];
}

export function joinOneRow(node: Join, settings: Settings): LogicalPlan | undefined {
  // The right side's own ids are kept for the final values, which a failed guard makes NULL.
  const right = renumber(node.right).plan;
  const attached = attach(node.left, right, { outer: outputIdsOf(node.left), settings });
  if (!attached) return undefined;
  const columns = distinctOutputOf(node.right);
  const values = distinctOutputOf(right);
  const copies = substitutionOf(pairUp(columns, values));
  const guards = [...attached.guards, ...conjunctsOf(substituteColumns(node.condition, copies))];
  const { plan } = attached;

  if (node.mark) {
    const tests = node.mark.equalities.map((pair) =>
      compare('=', pair.left, substituteColumns(pair.right, copies)),
    );
    const expression =
      guards.length === 0 ? and(tests) : caseWhen([[and(guards), and(tests)]], FALSE);
    return extend(plan, [{ column: node.mark.column, expression }]);
  }
  if (node.type === 'semi') return filter(plan, guards);
  if (node.type === 'anti') return filter(plan, [not(coalesce([and(guards), FALSE]))]);
  if (node.type === 'inner') return extend(filter(plan, guards), pairUp(columns, values));
  const padded = columns.map((column) => ({ ...column, nullable: true }));
  return extend(
    plan,
    pairUp(
      padded,
      values.map((value) => guarded(value, guards)),
    ),
  );
}

function guarded(value: Expression, guards: readonly Expression[]): Expression {
  return guards.length === 0 ? value : caseWhen([[and(guards), value]], literal(null, value.type));
}

function attach(
  left: LogicalPlan,
  right: LogicalPlan,
  correlation: Correlation,
): Attached | undefined {
  if (right.kind === 'values' && right.rows.length === 1) {
    const values = right.columns.map(({ type }, at) => literal(right.rows[0][at], type));
    return { plan: extend(left, pairUp(right.columns, values)), guards: [] };
  }
  if (!dependsOn(right, correlation.outer) && hasExactlyOneRow(right)) {
    return { plan: join('inner', left, right), guards: [] };
  }
  switch (right.kind) {
    case 'aggregate':
      return right.keys.length === 0 ? attachAggregate(left, right, correlation) : undefined;
    case 'sort':
      return attach(left, right.input, correlation);
    case 'limit':
      return right.count > 0 && right.offset === 0
        ? attach(left, right.input, correlation)
        : undefined;
    case 'filter': {
      const below = attach(left, right.input, correlation);
      return below && { ...below, guards: [...below.guards, right.condition] };
    }
    case 'project': {
      const below = attach(left, right.input, correlation);
      if (!below) return undefined;
      const computed = right.definitions
        .filter((definition) => !isPassThrough(definition))
        .map(({ column, expression }) => ({
          column: below.guards.length > 0 ? { ...column, nullable: true } : column,
          expression: guarded(expression, below.guards),
        }));
      return { ...below, plan: extend(below.plan, computed) };
    }
    default:
      return undefined;
  }
}

function attachAggregate(
  left: LogicalPlan,
  node: Aggregate,
  correlation: Correlation,
): Attached | undefined {
  if (expressionsOf(node).some((expression) => readsAny(expression, correlation.outer)))
    return undefined;
  const below = liftEqualities(node.input, correlation);
  if (!below) return undefined;
  const { grouped, results } = groupPerOuterRow(
    { ...node, input: below.plan },
    below.keys.map(passThrough),
  );
  return { plan: extend(join('left', left, grouped, below.conditions), results), guards: [] };
}
