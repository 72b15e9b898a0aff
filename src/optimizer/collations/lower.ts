/**
 * Operators compare strings by their bytes. So wherever collated text is compared, grouped or
 * sorted, this puts its key: `WHERE name = 'OAK'` becomes `collation_key(name) = 'oak'`.
 */
import { notImplemented } from '../../errors/spark-error.js';
import { compare, define, literal } from '../../logical/build.js';
import type { Expression, SortKey } from '../../logical/expression.js';
import { isConstant, transformExpression } from '../../logical/expression-tree.js';
import type { Definition, LogicalPlan } from '../../logical/logical.js';
import { mapExpressions, outputOf, transformPlanDeep } from '../../logical/plan-tree.js';
import type { Settings } from '../../settings/settings.js';
import { isCollated } from '../../types/collation/names.js';
import { INT } from '../../types/data-type.js';
import { collatedAggregate } from './distinct.js';
import { collatedGrouping, collatedSetOperation } from './grouping.js';
import { CollationKeys, usesIcu } from './keys.js';

export function lowerCollations(plan: LogicalPlan, settings: Settings): LogicalPlan {
  const keys = new CollationKeys(settings);
  const inTest = (node: Expression): Expression => lowerTest(node, keys);
  const inExpression = (expression: Expression): Expression =>
    transformExpression(expression, inTest);
  return transformPlanDeep(plan, (node) => lowerNode(mapExpressions(node, inExpression), keys));
}

function hasCollation({ type }: Expression): boolean {
  return isCollated(type);
}

function lowerTest(node: Expression, keys: CollationKeys): Expression {
  if (node.kind !== 'comparison' && node.kind !== 'in' && node.kind !== 'subquery') return node;
  if (!node.arguments.some(hasCollation)) return node;
  if (node.kind === 'comparison' && node.operator !== '<=>' && usesIcu(node.arguments[0].type)) {
    // ICU's keys cost memory, and only a join needs them.
    const mayJoin = node.operator === '=' && !node.arguments.some(isConstant);
    if (!mayJoin)
      return compare(
        node.operator,
        keys.call('collated_order', ...node.arguments),
        literal(0, INT),
      );
  }
  const operands = node.arguments.map((operand) => keys.keyOf(operand));
  if (node.kind !== 'subquery') return { ...node, arguments: operands };
  const definitions = outputOf(node.plan).map((column) => define(column.name, keys.keyOf(column)));
  return { ...node, arguments: operands, plan: { kind: 'project', input: node.plan, definitions } };
}

function lowerNode(node: LogicalPlan, keys: CollationKeys): LogicalPlan {
  const sortKey = (key: SortKey): SortKey => ({ ...key, expression: keys.keyOf(key.expression) });
  const holdsCollation = ({ expression }: SortKey): boolean => hasCollation(expression);
  const takesCollation = ({ expression }: Definition): boolean =>
    expression.arguments.some(hasCollation);
  switch (node.kind) {
    case 'sort':
      return node.keys.some(holdsCollation) ? { ...node, keys: node.keys.map(sortKey) } : node;
    case 'window':
      if (
        !node.partitionBy.some(hasCollation) &&
        !node.orderBy.some(holdsCollation) &&
        !node.functions.some(takesCollation)
      )
        return node;
      return {
        ...node,
        partitionBy: node.partitionBy.map((key) => keys.keyOf(key)),
        orderBy: node.orderBy.map(sortKey),
        functions: node.functions.map((each) =>
          each.expression.kind === 'aggregate'
            ? { ...each, expression: collatedAggregate(each.expression, keys) }
            : each,
        ),
      };
    case 'aggregate': {
      if (!node.aggregates.some(takesCollation)) return collatedGrouping(node, keys);
      const aggregates = node.aggregates.map((each) => ({
        ...each,
        expression: collatedAggregate(each.expression, keys),
      }));
      return collatedGrouping({ ...node, aggregates }, keys);
    }
    case 'setOperation':
      return collatedSetOperation(node, keys);
    case 'mapBatches':
      if (node.groupBy.some(hasCollation))
        throw notImplemented(`${node.name} over groups of collated text`);
      return node;
    default:
      return node;
  }
}
