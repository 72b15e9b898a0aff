import { and } from '../../logical/build.js';
import { conjunctsOf } from '../../logical/expression-tree.js';
import type { Join, LogicalPlan } from '../../logical/logical.js';
import { outputOf, transformPlan } from '../../logical/plan-tree.js';
import type { Settings } from '../../settings/settings.js';
import { isPassThrough, outputIdsOf, readsAny } from '../columns.js';
import { extend, filter, select } from '../compose.js';
import { dependsOn } from '../decorrelation/dependence.js';
import { joinThroughDomain } from '../decorrelation/domain.js';
import { liftCorrelation } from '../decorrelation/lift.js';
import { joinOneRow } from '../decorrelation/one-row.js';
import type { Rule } from '../rule.js';

/**
 * Turns lateral joins into ordinary ones, innermost first. Three cheap ways are tried before the
 * general one, which runs the right side over the distinct values that it reads from the left.
 */
export const decorrelate: Rule = {
  name: 'decorrelate',
  required: true,
  apply: (plan, settings) =>
    transformPlan(plan, (node) =>
      node.kind === 'join' && node.lateral
        ? select(unnest({ ...node, lateral: false }, settings), outputOf(node))
        : node,
    ),
};

/** The result has the join's columns, perhaps among others. */
function unnest(lateral: Join, settings: Settings): LogicalPlan {
  const node = testsExistence(lateral)
    ? { ...lateral, right: existenceOf(lateral.right) }
    : lateral;
  const outer = outputIdsOf(node.left);
  if (!dependsOn(node.right, outer)) return node;

  const lifted = liftCorrelation(node.right, { outer, settings });
  if (lifted) {
    const condition = and([...lifted.conditions, ...conjunctsOf(node.condition)]);
    return { ...node, right: lifted.plan, condition };
  }
  return (
    joinOneRow(node, settings) ?? hoistOperator(node, settings) ?? joinThroughDomain(node, settings)
  );
}

function testsExistence({ type, right, condition, mark }: Join): boolean {
  const hidesRight = type === 'semi' || type === 'anti' || mark?.equalities.length === 0;
  return hidesRight && !readsAny(condition, outputIdsOf(right));
}

/** Drops the operators that cannot change whether there is a row. */
function existenceOf(plan: LogicalPlan): LogicalPlan {
  const isIdle =
    plan.kind === 'project' ||
    plan.kind === 'sort' ||
    plan.kind === 'window' ||
    (plan.kind === 'limit' && plan.count > 0 && plan.offset === 0) ||
    (plan.kind === 'aggregate' && plan.keys.length > 0);
  return isIdle ? existenceOf(plan.input) : plan;
}

/**
 * Moves the right side's top operator above the join, where the left columns are at hand:
 * `t, LATERAL explode(t.items)` needs no join at all.
 */
function hoistOperator(node: Join, settings: Settings): LogicalPlan | undefined {
  const { right, condition } = node;
  if (right.kind === 'share' && !dependsOn(right.definition, outputIdsOf(node.left))) {
    return { ...right, input: unnest({ ...node, right: right.input }, settings) };
  }
  if (node.type !== 'inner') return undefined;
  const joined = (input: LogicalPlan): LogicalPlan =>
    unnest({ ...node, right: input, condition: and([]) }, settings);
  switch (right.kind) {
    case 'project': {
      const computed = right.definitions.filter((definition) => !isPassThrough(definition));
      return filter(extend(joined(right.input), computed), [condition]);
    }
    case 'filter':
    case 'generate':
      return filter({ ...right, input: joined(right.input) }, [condition]);
    default:
      return undefined;
  }
}
