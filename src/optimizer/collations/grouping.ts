/** Operators that give one of several equal rows. They compare keys, and give the first row's text. */
import { and, compare, define, literal, passThrough } from '../../logical/build.js';
import type { AggregateCall, Column, Expression, WindowCall } from '../../logical/expression.js';
import type {
  Aggregate,
  Definition,
  Frame,
  LogicalPlan,
  SetOperation,
} from '../../logical/logical.js';
import { outputOf } from '../../logical/plan-tree.js';
import { renumber } from '../../logical/renumber.js';
import { isCollated } from '../../types/collation/names.js';
import { INT } from '../../types/data-type.js';
import { overCopy } from '../compose.js';
import type { CollationKeys } from './keys.js';

const WHOLE_PARTITION: Frame = { start: { kind: 'unbounded' }, end: { kind: 'unbounded' } };

function firstOf(
  column: Column,
  value: Expression,
  keys: CollationKeys,
): Definition<AggregateCall> {
  return {
    column,
    expression: { ...(keys.call('first', value) as AggregateCall), nullable: column.nullable },
  };
}

export function collatedGrouping(written: Aggregate, keys: CollationKeys): LogicalPlan {
  if (!written.keys.some(({ column }) => isCollated(column.type))) return written;
  const node = overCopy(written);
  const isKeyed = ({ column }: Definition): boolean => isCollated(column.type);
  const input: Aggregate = {
    kind: 'aggregate',
    input: node.input,
    keys: node.keys.map((key) =>
      isKeyed(key) ? define(key.column.name, keys.keyOf(key.expression)) : key,
    ),
    aggregates: [
      ...node.keys
        .filter(isKeyed)
        .map(({ column, expression }) => firstOf(column, expression, keys)),
      ...node.aggregates,
    ],
  };
  return { kind: 'project', input, definitions: outputOf(written).map(passThrough) };
}

/** Numbers the equal rows of each side. With ALL, the nth on the left pairs with the nth on the right. */
export function collatedSetOperation(node: SetOperation, keys: CollationKeys): LogicalPlan {
  const output = outputOf(node);
  if (!output.some(({ type }) => isCollated(type))) return node;
  const left = numbered(renumber(node.left).plan, output, keys);
  const right = numbered(node.right, [], keys);
  const equalities = output.map((column, at) =>
    compare('<=>', keys.keyOf(column), keys.keyOf(outputOf(node.right)[at])),
  );
  const isFirst = compare('=', left.number, literal(1, INT));
  const input: LogicalPlan = {
    kind: 'join',
    type: node.operator === 'intersect' ? 'semi' : 'anti',
    left: node.all ? left.plan : { kind: 'filter', input: left.plan, condition: isFirst },
    right: node.all ? right.plan : node.right,
    condition: and(
      node.all ? [...equalities, compare('=', left.number, right.number)] : equalities,
    ),
  };
  return { kind: 'project', input, definitions: output.map(passThrough) };
}

/** Also defines each of `firsts` as the value in the first of the equal rows. */
function numbered(
  input: LogicalPlan,
  firsts: readonly Column[],
  keys: CollationKeys,
): { plan: LogicalPlan; number: Column } {
  const columns = outputOf(input);
  const number = define('number', keys.call('row_number') as WindowCall);
  const functions = [number, ...firsts.map((column, at) => firstOf(column, columns[at], keys))].map(
    (each) => ({ ...each, frame: WHOLE_PARTITION }),
  );
  const partitionBy = columns.map((column) => keys.keyOf(column));
  return {
    plan: { kind: 'window', input, partitionBy, orderBy: [], functions },
    number: number.column,
  };
}
