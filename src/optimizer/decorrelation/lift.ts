/**
 * Pulls the conditions that read outer columns to the top of a subquery, where they can become the
 * condition of a join. An equality also passes operators that combine rows, by making them work on
 * each value of its inner side: `max(b) WHERE a = outer.a GROUP BY c` gains the grouping key `a`.
 */
import { and, copyOf, define } from '../../logical/build.js';
import type { Column, Comparison, Expression } from '../../logical/expression.js';
import {
  columnsIn,
  conjunctsOf,
  fingerprint,
  isDeterministic,
} from '../../logical/expression-tree.js';
import type {
  Aggregate,
  Definition,
  Expand,
  Join,
  Limit,
  LogicalPlan,
  Union,
  Window,
} from '../../logical/logical.js';
import { expressionsOf, outputOf } from '../../logical/plan-tree.js';
import type { Settings } from '../../settings/settings.js';
import {
  type ColumnIds,
  outputIdsOf,
  pairUp,
  readsAny,
  substituteColumns,
  substitutionOf,
} from '../columns.js';
import { extend, filter, select } from '../compose.js';
import { dependsOn } from './dependence.js';
import { expandWith, limitPerGroup, projectWith, splitOrder } from './per-group.js';

export interface Correlation {
  readonly outer: ColumnIds;
  readonly settings: Settings;
}

/** A plan that reads no outer column. Its rows that meet the conditions are the original's. */
export interface Lifted {
  readonly plan: LogicalPlan;
  readonly conditions: readonly Expression[];
}

/** Each condition equates one of the keys with an outer value, or reads no inner column. */
export interface Keyed extends Lifted {
  readonly keys: readonly Column[];
}

export function liftCorrelation(plan: LogicalPlan, correlation: Correlation): Lifted | undefined {
  const { outer } = correlation;
  if (!dependsOn(plan, outer)) return { plan, conditions: [] };
  if (plan.kind === 'join') return liftFromJoin(plan, correlation);
  if (plan.kind === 'filter') {
    const below = liftCorrelation(plan.input, correlation);
    return below && liftConditions(below, conjunctsOf(plan.condition), outer);
  }
  if (expressionsOf(plan).some((expression) => readsAny(expression, outer))) return undefined;
  switch (plan.kind) {
    case 'project': {
      const below = liftCorrelation(plan.input, correlation);
      if (!below) return undefined;
      return { ...below, plan: projectWith({ ...plan, input: below.plan }, innerColumnsOf(below)) };
    }
    case 'share':
    case 'sort':
    case 'generate': {
      if (plan.kind === 'share' && dependsOn(plan.definition, outer)) return undefined;
      const below = liftCorrelation(plan.input, correlation);
      return below && { ...below, plan: { ...plan, input: below.plan } };
    }
    case 'expand':
      return liftFromExpand(plan, correlation);
    case 'aggregate':
      return plan.keys.length > 0 ? liftFromAggregate(plan, correlation) : undefined;
    case 'window':
      return liftFromWindow(plan, correlation);
    case 'limit':
      return liftFromLimit(plan, correlation);
    case 'union':
      return liftFromUnion(plan, correlation);
    default:
      return undefined;
  }
}

/** Lifts the correlation only if, for each outer row, it picks one group of inner rows. */
export function liftEqualities(plan: LogicalPlan, correlation: Correlation): Keyed | undefined {
  const lifted = liftCorrelation(plan, correlation);
  if (!lifted) return undefined;
  const inner = outputIdsOf(lifted.plan);
  const computed: Definition[] = [];
  const conditions: Expression[] = [];
  const keys: Column[] = [];
  for (const condition of lifted.conditions) {
    if (!readsAny(condition, inner)) {
      conditions.push(condition);
      continue;
    }
    if (!isEquality(condition)) return undefined;
    const [first, second] = condition.arguments;
    const [key, value] = readsAny(first, inner) ? [first, second] : [second, first];
    if (readsAny(key, correlation.outer) || readsAny(value, inner)) return undefined;
    const definition = define(key.kind === 'column' ? key.name : 'key', key);
    computed.push(definition);
    keys.push(definition.column);
    conditions.push({ ...condition, arguments: [value, definition.column] });
  }
  return { plan: extend(lifted.plan, computed), conditions, keys };
}

function isEquality(node: Expression): node is Comparison {
  return node.kind === 'comparison' && (node.operator === '=' || node.operator === '<=>');
}

function innerColumnsOf({ plan, conditions }: Lifted): Column[] {
  return columnsIn(conditions).filter(({ id }) => outputIdsOf(plan).has(id));
}

function renamed(
  conditions: readonly Expression[],
  from: readonly Column[],
  to: readonly Column[],
): Expression[] {
  const substitution = substitutionOf(pairUp(from, to));
  return conditions.map((condition) => substituteColumns(condition, substitution));
}

function liftConditions(
  below: Lifted,
  conjuncts: readonly Expression[],
  outer: ColumnIds,
): Lifted | undefined {
  const correlated = conjuncts.filter((conjunct) => readsAny(conjunct, outer));
  if (!correlated.every(isDeterministic)) return undefined;
  const local = conjuncts.filter((conjunct) => !correlated.includes(conjunct));
  return { plan: filter(below.plan, local), conditions: [...below.conditions, ...correlated] };
}

function liftFromJoin(node: Join, correlation: Correlation): Lifted | undefined {
  const left = liftCorrelation(node.left, correlation);
  const right = left && liftCorrelation(node.right, correlation);
  if (!left || !right) return undefined;
  const plan = { ...node, left: left.plan, right: right.plan };
  const conditions = [...left.conditions, ...right.conditions];
  if (node.type === 'inner') {
    const product = { plan: { ...plan, condition: and([]) }, conditions };
    return liftConditions(product, conjunctsOf(node.condition), correlation.outer);
  }
  // In other joins, only a filter on the side whose rows are all kept can wait until afterwards.
  const isBlocked =
    node.type === 'full' ||
    (node.type === 'right' ? left : right).conditions.length > 0 ||
    expressionsOf(node).some((expression) => readsAny(expression, correlation.outer));
  return isBlocked ? undefined : { plan, conditions };
}

function liftFromExpand(node: Expand, correlation: Correlation): Lifted | undefined {
  const below = liftCorrelation(node.input, correlation);
  if (!below) return undefined;
  const read = innerColumnsOf(below);
  const { plan, copies } = expandWith({ ...node, input: below.plan }, read);
  return { plan, conditions: renamed(below.conditions, read, copies) };
}

function liftFromAggregate(node: Aggregate, correlation: Correlation): Lifted | undefined {
  const below = liftEqualities(node.input, correlation);
  if (!below) return undefined;
  const keys = [...node.keys, ...pairUp(below.keys, below.keys)];
  return { plan: { ...node, input: below.plan, keys }, conditions: below.conditions };
}

function liftFromWindow(node: Window, correlation: Correlation): Lifted | undefined {
  const below = liftEqualities(node.input, correlation);
  if (!below) return undefined;
  const partitionBy = [...below.keys, ...node.partitionBy];
  return { plan: { ...node, input: below.plan, partitionBy }, conditions: below.conditions };
}

function liftFromLimit(node: Limit, correlation: Correlation): Lifted | undefined {
  const { rows, order } = splitOrder(node.input);
  if (order.some(({ expression }) => readsAny(expression, correlation.outer))) return undefined;
  const below = liftEqualities(rows, correlation);
  if (!below) return undefined;
  const plan = limitPerGroup(
    { ...node, input: below.plan },
    below.keys,
    order,
    correlation.settings,
  );
  return { plan, conditions: below.conditions };
}

/** Possible when every branch equates its own keys with the same outer values. */
function liftFromUnion(node: Union, correlation: Correlation): Lifted | undefined {
  const branches = node.inputs.flatMap((input) => liftEqualities(input, correlation) ?? []);
  if (branches.length < node.inputs.length) return undefined;
  const [first] = branches;
  if (branches.some(({ keys }) => keys.length !== first.keys.length)) return undefined;
  const keys = first.keys.map((key) => ({ ...copyOf(key), nullable: true }));
  const conditionsOf = (branch: Keyed): Expression[] =>
    renamed(branch.conditions, branch.keys, keys);
  if (new Set(branches.map((branch) => fingerprint(and(conditionsOf(branch))))).size > 1)
    return undefined;
  const inputs = branches.map((branch, at) =>
    select(branch.plan, [...outputOf(node.inputs[at]), ...branch.keys]),
  );
  return {
    plan: { ...node, inputs, columns: [...node.columns, ...keys] },
    conditions: conditionsOf(first),
  };
}
