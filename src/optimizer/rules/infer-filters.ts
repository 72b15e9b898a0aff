import { and, or } from '../../logical/build.js';
import type { Expression } from '../../logical/expression.js';
import { conjunctsOf, fingerprint } from '../../logical/expression-tree.js';
import type { Definition, Join, LogicalPlan } from '../../logical/logical.js';
import { mapInputs } from '../../logical/plan-tree.js';
import { type ColumnIds, outputIdsOf, readsAny, readsOnly } from '../columns.js';
import { isDeterministicNode, mayRaise } from '../properties.js';
import type { Rule } from '../rule.js';
import { pushDown } from './push-filters.js';

/**
 * Filters the inputs of a join by what its condition implies:
 * - `a.x = b.x`, where `a.x < 5` is known, gives `b.x < 5`.
 * - `(a.x = 1 AND b.y = 2) OR (a.x = 3 AND b.y = 4)` gives `a.x = 1 OR a.x = 3`.
 */
export const inferFilters: Rule = { name: 'infer filters', apply: inferBelow };

function inferBelow(node: LogicalPlan): LogicalPlan {
  return mapInputs(
    node.kind === 'join' && isDeterministicNode(node) ? filterSides(node) : node,
    inferBelow,
  );
}

function filterSides(node: Join): Join {
  const { type, left, right } = node;
  const conjuncts = conjunctsOf(node.condition);
  const filtered = (side: LogicalPlan, other: LogicalPlan): LogicalPlan => {
    const implied = [
      ...newBounds(side, carryOver(boundsOf(other), conjuncts)),
      ...conjuncts.flatMap(
        (conjunct) => (conjunct.kind === 'or' && weaken(conjunct, outputIdsOf(side))) || [],
      ),
    ];
    return implied.length === 0 ? side : pushDown(side, implied);
  };
  return {
    ...node,
    left: type === 'inner' || type === 'right' || type === 'semi' ? filtered(left, right) : left,
    right: type === 'right' || type === 'full' ? right : filtered(right, left),
  };
}

/** A condition on these columns alone that holds wherever `condition` does. */
function weaken(condition: Expression, ids: ColumnIds): Expression | undefined {
  if (condition.kind !== 'and' && condition.kind !== 'or') {
    return readsAny(condition, ids) && readsOnly(condition, ids) && !mayRaise(condition)
      ? condition
      : undefined;
  }
  const parts = condition.arguments.flatMap((operand) => weaken(operand, ids) ?? []);
  if (condition.kind === 'and') return parts.length > 0 ? and(parts) : undefined;
  return parts.length === condition.arguments.length ? or(parts) : undefined;
}

/** A bound compares a column, its first argument, with constants. */
function isBound({ kind, arguments: operands }: Expression): boolean {
  return (
    (kind === 'comparison' || kind === 'in') &&
    operands.every((operand, at) => operand.kind === (at === 0 ? 'column' : 'literal'))
  );
}

/** The bounds on `from`, said of `to`. */
function restate(bounds: readonly Expression[], from: Expression, to: Expression): Expression[] {
  if (from.kind !== 'column' || to.kind !== 'column') return [];
  return bounds
    .filter(({ arguments: [subject] }) => subject.kind === 'column' && subject.id === from.id)
    .map((bound) => ({
      ...bound,
      nullable: bound.nullable || to.nullable,
      arguments: bound.arguments.with(0, to),
    }));
}

function carryOver(bounds: readonly Expression[], conjuncts: readonly Expression[]): Expression[] {
  if (bounds.length === 0) return [];
  return conjuncts.flatMap((conjunct) => {
    if (conjunct.kind !== 'comparison' || conjunct.operator !== '=') return [];
    const [first, second] = conjunct.arguments;
    return [...restate(bounds, first, second), ...restate(bounds, second, first)];
  });
}

function withoutRepeats(bounds: readonly Expression[]): Map<string, Expression> {
  return new Map(bounds.map((bound) => [fingerprint(bound), bound]));
}

function newBounds(plan: LogicalPlan, bounds: readonly Expression[]): Expression[] {
  if (bounds.length === 0) return [];
  const fresh = withoutRepeats(bounds.filter((bound) => readsAny(bound, outputIdsOf(plan))));
  for (const known of boundsOf(plan)) fresh.delete(fingerprint(known));
  return [...fresh.values()];
}

const knownBounds = new WeakMap<LogicalPlan, readonly Expression[]>();

/** The bounds that every row of the plan is known to meet. */
function boundsOf(plan: LogicalPlan): readonly Expression[] {
  let bounds = knownBounds.get(plan);
  if (!bounds) knownBounds.set(plan, (bounds = computeBounds(plan)));
  return bounds;
}

function computeBounds(plan: LogicalPlan): readonly Expression[] {
  const through = (definitions: readonly Definition[], input: LogicalPlan): Expression[] =>
    definitions.flatMap(({ column, expression }) => restate(boundsOf(input), expression, column));
  switch (plan.kind) {
    case 'filter':
      return [...boundsOf(plan.input), ...conjunctsOf(plan.condition).filter(isBound)];
    case 'project':
      return through(plan.definitions, plan.input);
    case 'aggregate':
      return through(plan.keys, plan.input);
    case 'sort':
    case 'limit':
    case 'window':
    case 'generate':
      return boundsOf(plan.input);
    case 'join':
      return joinBounds(plan);
    default:
      return [];
  }
}

function joinBounds({ type, left, right, condition }: Join): readonly Expression[] {
  if (type === 'full') return [];
  if (type !== 'inner') return boundsOf(type === 'right' ? right : left);
  const bounds = [...boundsOf(left), ...boundsOf(right)];
  const carried = carryOver(bounds, conjunctsOf(condition));
  return carried.length === 0 ? bounds : [...withoutRepeats([...bounds, ...carried]).values()];
}
