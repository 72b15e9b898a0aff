import { SparkError } from '../../errors/spark-error.js';
import { hasSignedZeros } from '../../functions/aggregate/negative-zero.js';
import { setOperationType } from '../../functions/coercion/common-type.js';
import { callFunction } from '../../functions/resolve.js';
import { copyOf, define, passThrough } from '../../logical/build.js';
import type { Column } from '../../logical/expression.js';
import type { LogicalPlan, Union } from '../../logical/logical.js';
import { outputOf } from '../../logical/plan-tree.js';
import type { SetOperationRelation } from '../../syntax/relation.js';
import type { Settings } from '../../settings/settings.js';
import { type DataType, sameType, typeSql } from '../../types/data-type.js';
import type { Context } from '../context.js';
import { Namespace } from '../namespace.js';
import { finishedPlan, type Resolved } from '../resolved.js';
import { castColumns } from './cast-columns.js';
import { requireComparable, resolveDistinct } from './distinct.js';

type Operation = Pick<SetOperationRelation, 'operator' | 'all'>;

export function resolveSetOperation(
  operation: SetOperationRelation,
  left: Resolved,
  context: Context,
): Resolved {
  const right = context.resolveRelation(operation.right, context);
  return combineSides(operation, left, right, context);
}

/** Columns match by position, take the wider of their two types, and keep the left side's names. */
export function combineSides(
  { operator, all }: Operation,
  left: Resolved,
  right: Resolved,
  context: Context,
): Resolved {
  const { settings } = context;
  const types = commonTypes(operator, left.names.columns, right.names.columns, settings);
  const [first, second] = [left, right].map((side) =>
    castColumns(finishedPlan(side), types, settings),
  );
  const plan: LogicalPlan =
    operator === 'union'
      ? unionOf(first, second, types, all)
      : {
          kind: 'setOperation',
          operator,
          all,
          left: all ? grouped(first, context) : first,
          right: second,
        };
  const names = new Namespace(
    outputOf(plan).map((output, index) => {
      const isNeverNull = operator === 'intersect' && !right.names.visible[index].column.nullable;
      const column = isNeverNull ? { ...output, nullable: false } : output;
      const { column: source, qualifier, origin = source.id } = left.names.visible[index];
      // A column that was cast no longer belongs to its table.
      return { column, qualifier: sameType(source.type, column.type) ? qualifier : [], origin };
    }),
  );
  if (operator !== 'union') requireComparable(names.columns);
  return operator === 'union' && !all ? resolveDistinct({ plan, names }) : { plan, names };
}

/** INTERSECT ALL and EXCEPT ALL give the key of each group of equal rows, so never -0.0. */
function grouped(input: LogicalPlan, { environment }: Context): LogicalPlan {
  const output = outputOf(input);
  if (!output.some(({ type }) => hasSignedZeros(type))) return input;
  const definitions = output.map((column) =>
    hasSignedZeros(column.type)
      ? define(column.name, callFunction('grouped_form', [column], environment))
      : passThrough(column),
  );
  return { kind: 'project', input, definitions };
}

export function commonTypes(
  operator: Operation['operator'],
  left: readonly Column[],
  right: readonly Column[],
  settings: Settings,
): DataType[] {
  const keyword = operator.toUpperCase();
  if (left.length !== right.length) {
    throw new SparkError(
      'NUM_COLUMNS_MISMATCH',
      `${keyword} has ${left.length} columns on its left and ${right.length} on its right.`,
    );
  }
  return left.map(({ type }, index) => {
    const common = setOperationType([type, right[index].type], settings);
    if (common) return common;
    throw new SparkError(
      'INCOMPATIBLE_COLUMN_TYPE',
      `Column ${index + 1} of ${keyword} is ${typeSql(type)} on the left and ` +
        `${typeSql(right[index].type)} on the right. Cast one of them.`,
    );
  });
}

/** A chain of unions becomes one node, for as long as no link widens the types before it. */
function unionOf(
  left: LogicalPlan,
  right: LogicalPlan,
  types: readonly DataType[],
  all: boolean,
): Union {
  const inputsOf = (side: LogicalPlan): readonly LogicalPlan[] => {
    const isRedundant = !all && side.kind === 'aggregate' && side.isDistinct;
    const rows = isRedundant && outputsAlike(side, side.input) ? side.input : side;
    return rows.kind === 'union' ? rows.inputs : [side];
  };
  const others = outputOf(right);
  const columns = outputOf(left).map((column, index) => ({
    ...copyOf(column),
    type: types[index],
    nullable: column.nullable || others[index].nullable,
  }));
  return { kind: 'union', inputs: inputsOf(left).concat(inputsOf(right)), columns };
}

function outputsAlike(a: LogicalPlan, b: LogicalPlan): boolean {
  const [first, second] = [outputOf(a), outputOf(b)];
  return first.length === second.length && first.every(({ id }, index) => id === second[index].id);
}
