/** How many rows a plan gives, and what its columns hold. Estimates guide costs, never answers. */
import { and } from '../logical/build.js';
import type { ColumnProfile } from '../logical/estimate.js';
import type { Column, Expression } from '../logical/expression.js';
import { columnsIn, conjunctsOf } from '../logical/expression-tree.js';
import type { Aggregate, Definition, Filter, Join, LogicalPlan } from '../logical/logical.js';
import { inputsOf, outputOf } from '../logical/plan-tree.js';
import { outputIdsOf, readsAny } from './columns.js';
import { compositeDomain, guessedProfile, joinDomain } from './estimation/profile.js';
import { selectivity } from './estimation/selectivity.js';
import { tableProfile, tableRowCount } from './estimation/statistics.js';

/** Guesses for what only a run can tell. */
const ROWS_PER_GENERATOR_CALL = 4;
const RECURSION_ROUNDS = 10;
const UNKNOWN_ROW_COUNT = 1000;
const LEAST_UNMATCHED_SHARE = 0.2;

const rowCounts = new WeakMap<LogicalPlan, number>();

/** At least one, so that an estimate of nothing does not erase the products that it is part of. */
export function estimateRowCount(plan: LogicalPlan): number {
  let count = rowCounts.get(plan);
  if (count === undefined) {
    count = Math.min(Math.max(1, computeRowCount(plan)), Number.MAX_SAFE_INTEGER);
    rowCounts.set(plan, count);
  }
  return count;
}

function computeRowCount(plan: LogicalPlan): number {
  switch (plan.kind) {
    case 'scan':
      return tableRowCount(plan.table);
    case 'values':
      return plan.rows.length;
    case 'range':
      return Math.ceil((Number(plan.end) - Number(plan.start)) / Number(plan.step));
    case 'filter':
      return estimateRowCount(plan.input) * selectivityOver([plan.input], plan.condition);
    case 'expand':
      return estimateRowCount(plan.input) * plan.projections.length;
    case 'generate':
      return estimateRowCount(plan.input) * ROWS_PER_GENERATOR_CALL;
    case 'aggregate':
      return Math.min(estimateRowCount(plan.input), possibleGroups(plan));
    case 'join':
      return joinRowCount(plan);
    case 'union':
      return plan.inputs.reduce((count, input) => count + estimateRowCount(input), 0);
    case 'setOperation':
      return estimateRowCount(plan.left);
    case 'limit':
      return Math.min(plan.count, estimateRowCount(plan.input) - plan.offset);
    case 'recursion':
      return estimateRowCount(plan.anchor) * RECURSION_ROUNDS;
    case 'reference':
      return plan.estimate?.rowCount ?? UNKNOWN_ROW_COUNT;
    default:
      return estimateRowCount(plan.input);
  }
}

/** The rows that the plan would give without its filters: the size of the table behind it. */
export function unfilteredRowCount(plan: LogicalPlan): number {
  switch (plan.kind) {
    case 'filter':
    case 'project':
      return unfilteredRowCount(plan.input);
    case 'aggregate':
      return Math.min(unfilteredRowCount(plan.input), possibleGroups(plan));
    case 'join':
      if (plan.type === 'semi' || plan.type === 'anti') return unfilteredRowCount(plan.left);
      return Math.max(estimateRowCount(plan), ...inputsOf(plan).map(unfilteredRowCount));
    default:
      return estimateRowCount(plan);
  }
}

function possibleGroups({ input, keys }: Aggregate): number {
  return keys.reduce(
    (count, { expression }) => count * profileOver([input], expression).distinct,
    1,
  );
}

/** The share of the combinations of the plans' rows that meet a condition. */
export function selectivityOver(plans: readonly LogicalPlan[], condition: Expression): number {
  return selectivity(condition, (expression) => profileOver(plans, expression));
}

function joinRowCount(node: Join): number {
  const [left, right] = [estimateRowCount(node.left), estimateRowCount(node.right)];
  if (node.type === 'single' || node.type === 'mark') return left;
  const { keys, rest } = splitCondition(node);
  const restShare = selectivityOver([node.left, node.right], rest);
  if (node.type === 'semi') return left * matchedShare(node.right, keys);
  if (node.type === 'anti')
    return left * Math.max(LEAST_UNMATCHED_SHARE, 1 - matchedShare(node.right, keys) * restShare);

  const domains = keys.map(([first, second]) => joinDomain(first, second));
  const smallerTable = keys.length > 1 ? Math.min(...inputsOf(node).map(unfilteredRowCount)) : 1;
  const matches = (left * right * restShare) / compositeDomain(domains, smallerTable);
  if (node.type === 'inner') return matches;
  return Math.max(matches, node.type === 'right' ? 0 : left, node.type === 'left' ? 0 : right);
}

type KeyProfiles = readonly [left: ColumnProfile, right: ColumnProfile];

function splitCondition({ left, right, condition }: Join): {
  keys: KeyProfiles[];
  rest: Expression;
} {
  const keys: KeyProfiles[] = [];
  const rest: Expression[] = [];
  for (const conjunct of conjunctsOf(condition)) {
    const isEquality =
      conjunct.kind === 'comparison' && (conjunct.operator === '=' || conjunct.operator === '<=>');
    const within = (other: LogicalPlan): Expression | undefined =>
      conjunct.arguments.find(
        (operand) => operand.kind !== 'literal' && !readsAny(operand, outputIdsOf(other)),
      );
    const [leftKey, rightKey] = isEquality ? [within(right), within(left)] : [];
    if (leftKey && rightKey)
      keys.push([profileOver([left], leftKey), profileOver([right], rightKey)]);
    else rest.push(conjunct);
  }
  return { keys, rest: and(rest) };
}

/** The share of left rows whose keys occur on the right. */
function matchedShare(right: LogicalPlan, keys: readonly KeyProfiles[]): number {
  const table = unfilteredRowCount(right);
  const dropped = 1 - Math.min(1, estimateRowCount(right) / table);
  const shares = keys.map(([probe, { distinct }]) => {
    // A value disappears only if the filters drop every row that has it.
    const surviving = Math.min(distinct, table) * (1 - dropped ** Math.max(1, table / distinct));
    return surviving / Math.max(probe.distinct, distinct);
  });
  return Math.min(1, ...shares);
}

/** The profile of an expression over the columns of these plans. */
export function profileOver(plans: readonly LogicalPlan[], expression: Expression): ColumnProfile {
  const columns = columnsIn([expression]);
  const profiles = columns.map((column) => {
    const source = plans.find((plan) => outputIdsOf(plan).has(column.id));
    return source ? columnProfile(source, column) : guessedProfile(1);
  });
  if (expression.kind === 'column') return profiles[0];
  // A function has no more values than its arguments have combinations, and may have far fewer.
  const combinations = profiles.reduce((count, { distinct }) => count * distinct, 1);
  if (expression.kind === 'cast')
    return { distinct: combinations, isGuess: profiles.some(({ isGuess }) => isGuess) };
  return guessedProfile(Math.min(combinations, Math.max(...plans.map(estimateRowCount))));
}

const profiles = new WeakMap<LogicalPlan, Map<number, ColumnProfile>>();

function columnProfile(plan: LogicalPlan, column: Column): ColumnProfile {
  const known = profiles.get(plan) ?? new Map<number, ColumnProfile>();
  const profile = known.get(column.id) ?? computeProfile(plan, column);
  profiles.set(plan, known.set(column.id, profile));
  return profile;
}

function computeProfile(plan: LogicalPlan, column: Column): ColumnProfile {
  const position = (): number => outputOf(plan).findIndex(({ id }) => id === column.id);
  const unknown = (): ColumnProfile => guessedProfile(estimateRowCount(plan));
  const defined = (input: LogicalPlan, definition: Definition | undefined): ColumnProfile =>
    definition ? profileOver([input], definition.expression) : unknown();
  switch (plan.kind) {
    case 'scan':
      return tableProfile(plan.table, plan.ordinals[position()]);
    case 'range': {
      const ends = [Number(plan.start), Number(plan.end)];
      return {
        ...unknown(),
        isGuess: false,
        range: { low: Math.min(...ends), high: Math.max(...ends) },
      };
    }
    case 'filter':
      return filteredProfile(plan, column);
    case 'project':
      return defined(plan.input, plan.definitions[position()]);
    case 'aggregate':
      return defined(plan.input, plan.keys.at(position()));
    case 'reference':
      return plan.estimate?.profiles.get(column.id) ?? unknown();
    default: {
      const source = inputsOf(plan).find((input) => outputIdsOf(input).has(column.id));
      return source ? columnProfile(source, column) : unknown();
    }
  }
}

/** Only the conditions on the column itself narrow the values that it draws from. */
function filteredProfile({ input, condition }: Filter, column: Column): ColumnProfile {
  const profile = columnProfile(input, column);
  const own = conjunctsOf(condition).filter((conjunct) =>
    columnsIn([conjunct]).every(({ id }) => id === column.id),
  );
  if (own.length === 0) return profile;
  return {
    ...profile,
    distinct: Math.max(1, profile.distinct * selectivityOver([input], and(own))),
  };
}
