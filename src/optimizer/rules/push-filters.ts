import { and } from '../../logical/build.js';
import type { Expression } from '../../logical/expression.js';
import { columnsIn, conjunctsOf, isDeterministic } from '../../logical/expression-tree.js';
import type { Filter, Join, JoinType, LogicalPlan } from '../../logical/logical.js';
import { mapInputs, outputOf } from '../../logical/plan-tree.js';
import { nodeCountOf } from '../../logical/size.js';
import {
  outputIdsOf,
  pairUp,
  readsOnly,
  substituteColumns,
  type Substitution,
  substitutionOf,
} from '../columns.js';
import { filter } from '../compose.js';
import { callsUserCode, isDeterministicNode, rejectsNulls } from '../properties.js';
import type { Rule } from '../rule.js';

/** A condition is not pushed below a definition with more nodes than this, since it must repeat it. */
const MAX_DEFINITION_NODES = 24;
/** Bounds the growth of a condition through a chain of projections. */
const MAX_CONDITION_NODES = 40;

/**
 * Moves each condition as close to the scans as it can go. Conditions that end up together keep
 * their order, so `b != 0 AND a / b > 1` still guards its division. Nothing moves past a
 * nondeterministic expression, whose values depend on the rows that it sees.
 */
export const pushFilters: Rule = { name: 'push filters', apply: (plan) => pushDown(plan, []) };

/** The plan filtered by deterministic conjuncts, which are applied after its own. */
export function pushDown(node: LogicalPlan, conjuncts: readonly Expression[]): LogicalPlan {
  if (node.kind === 'filter') return pushIntoFilter(node, conjuncts);
  if (node.kind === 'join' && isDeterministicNode(node)) return pushIntoJoin(node, conjuncts);
  if (node.kind === 'share') {
    return {
      ...node,
      definition: pushDown(node.definition, []),
      input: pushDown(node.input, conjuncts),
    };
  }
  if (node.kind === 'union') {
    const inputs = node.inputs.map((input) => {
      const substitution = substitutionOf(pairUp(node.columns, outputOf(input)));
      return pushDown(
        input,
        conjuncts.map((conjunct) => substituteColumns(conjunct, substitution)),
      );
    });
    return { ...node, inputs };
  }
  const passable =
    conjuncts.length > 0 && isDeterministicNode(node) ? passableColumns(node) : undefined;
  const passed: Expression[] = [];
  const held: Expression[] = [];
  for (const conjunct of conjuncts) {
    const translated = passable && translate(conjunct, passable);
    if (translated) passed.push(...conjunctsOf(translated));
    else held.push(conjunct);
  }
  return filter(
    mapInputs(node, (input) => pushDown(input, passed)),
    held,
  );
}

function pushIntoFilter(
  { input, condition }: Filter,
  conjuncts: readonly Expression[],
): LogicalPlan {
  const all = [...conjunctsOf(condition), ...conjuncts];
  const barrier = all.findIndex((conjunct) => !isDeterministic(conjunct));
  if (barrier < 0) return pushDown(input, all);
  return filter(pushDown(input, all.slice(0, barrier)), all.slice(barrier));
}

/** The columns that may be tested before the node as well as after, in terms of its input. */
function passableColumns(node: LogicalPlan): Substitution | undefined {
  const unchanged = (expressions: readonly Expression[]): Substitution =>
    new Map(
      expressions.flatMap((item) => (item.kind === 'column' ? [[item.id, item] as const] : [])),
    );
  switch (node.kind) {
    case 'project':
      return substitutionOf(node.definitions);
    case 'aggregate':
      return node.keys.length > 0 ? substitutionOf(node.keys) : undefined;
    case 'window':
      return unchanged(node.partitionBy);
    case 'sort':
    case 'generate':
      return unchanged(outputOf(node.input));
    default:
      return undefined;
  }
}

function translate(conjunct: Expression, passable: Substitution): Expression | undefined {
  const sources = columnsIn([conjunct]).map(({ id }) => passable.get(id));
  const isCheap = (source: Expression | undefined): boolean =>
    !!source && nodeCountOf(source) <= MAX_DEFINITION_NODES && !callsUserCode(source);
  if (!sources.every(isCheap)) return undefined;
  const translated = substituteColumns(conjunct, passable);
  return nodeCountOf(translated) <= Math.max(MAX_CONDITION_NODES, nodeCountOf(conjunct))
    ? translated
    : undefined;
}

function pushIntoJoin(node: Join, conjuncts: readonly Expression[]): LogicalPlan {
  const type = strengthen(node, conjuncts);
  const left: Expression[] = [];
  const right: Expression[] = [];
  const own: Expression[] = [];
  const above: Expression[] = [];
  const fitsLeft = (conjunct: Expression): boolean => readsOnly(conjunct, outputIdsOf(node.left));
  const fitsRight = (conjunct: Expression): boolean => readsOnly(conjunct, outputIdsOf(node.right));

  // ON may filter a side whose unmatched rows are dropped; WHERE, a side that is never padded.
  const dropsLeft = type === 'inner' || type === 'right' || type === 'semi';
  const padsLeft = type === 'right' || type === 'full';
  for (const conjunct of conjunctsOf(node.condition)) {
    if (dropsLeft && fitsLeft(conjunct)) left.push(conjunct);
    else if (!padsLeft && fitsRight(conjunct)) right.push(conjunct);
    else own.push(conjunct);
  }
  for (const conjunct of conjuncts) {
    if (!padsLeft && fitsLeft(conjunct)) left.push(conjunct);
    else if ((type === 'inner' || type === 'right') && fitsRight(conjunct)) right.push(conjunct);
    else (type === 'inner' ? own : above).push(conjunct);
  }
  const sides = { left: pushDown(node.left, left), right: pushDown(node.right, right) };
  return filter({ ...node, ...sides, type, condition: and(own) }, above);
}

/** An outer join need not pad rows with NULLs if a filter would then drop them. */
function strengthen({ type, left, right }: Join, conjuncts: readonly Expression[]): JoinType {
  if (type !== 'left' && type !== 'right' && type !== 'full') return type;
  const allowsNulls = (side: LogicalPlan): boolean =>
    !conjuncts.some((conjunct) => rejectsNulls(conjunct, outputIdsOf(side)));
  const keepsLeft = type !== 'right' && allowsNulls(right);
  const keepsRight = type !== 'left' && allowsNulls(left);
  if (keepsLeft) return keepsRight ? 'full' : 'left';
  return keepsRight ? 'right' : 'inner';
}
