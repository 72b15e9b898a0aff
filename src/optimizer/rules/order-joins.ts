import type { Join, LogicalPlan } from '../../logical/logical.js';
import { mapInputs, outputOf } from '../../logical/plan-tree.js';
import { distinctOutputOf } from '../columns.js';
import { filter, join, projection, select } from '../compose.js';
import { estimateRowCount } from '../estimate.js';
import { JoinGraph } from '../join-order/graph.js';
import { reduceEarly, reduceLate } from '../join-order/reducers.js';
import { isReorderable, type Region, regionOf } from '../join-order/region.js';
import { findJoinTree, type JoinTree } from '../join-order/search.js';
import type { Rule } from '../rule.js';

/** Joins that stay below this many rows at every step gain nothing from another order. */
const TINY_ROW_COUNT = 1000;

/**
 * Chooses the order of adjacent inner, semi and anti joins by their estimated sizes. Tiny joins
 * keep their written order, in which their rows most often come out as Spark's do.
 */
export const orderJoins: Rule = { name: 'order joins', apply: orderBelow };

function orderBelow(node: LogicalPlan): LogicalPlan {
  if (!isReorderable(node) || isTiny(node) || !hasChoice(node)) return mapInputs(node, orderBelow);
  const region = regionOf(node, orderBelow);
  const definitions = distinctOutputOf(node).map((column) => ({
    column,
    expression: region.aliases.get(column.id) ?? column,
  }));
  return select(projection(assemble(region), definitions), outputOf(node));
}

/** Two inputs have one order: the physical planner picks the side to build on. */
function hasChoice(node: Join): boolean {
  const { inputs, reducers } = regionOf(node, (input) => input);
  return inputs.length + reducers.length > 2;
}

function isTiny(plan: LogicalPlan): boolean {
  if (plan.kind === 'project') return isTiny(plan.input);
  return (
    (!isReorderable(plan) || (isTiny(plan.left) && isTiny(plan.right))) &&
    estimateRowCount(plan) <= TINY_ROW_COUNT
  );
}

function assemble(region: Region): LogicalPlan {
  const { inputs, remaining } = reduceEarly(region.inputs, region.reducers);
  const graph = new JoinGraph(inputs, region.conjuncts);
  const build = ({ members: [first], sides }: JoinTree): LogicalPlan => {
    if (!sides) return filter(inputs[first], graph.conditionsOn(first));
    const [left, right] = sides;
    return join(
      'inner',
      build(left),
      build(right),
      graph.conditionsBetween(left.members, right.members),
    );
  };
  return remaining.reduce(reduceLate, build(findJoinTree(graph)));
}
