/** The relations that have two inputs. */
import type { Column } from '../../../dataframe/column.js';
import type { DataFrame } from '../../../dataframe/data-frame.js';
import { callColumn } from '../../../dataframe/functions/call.js';
import { notImplemented } from '../../../errors/spark-error.js';
import { backquoted } from '../../../types/data-type.js';
import {
  type AsOfJoin,
  type Join,
  Join_JoinType as JoinType,
  type LateralJoin,
  type SetOperation,
  SetOperation_SetOpType as SetOpType,
} from '../../protocol/generated/spark/connect/relations_pb.js';
import { invalidPlan, required } from '../failures.js';
import { columnIn } from './expressions.js';
import type { Translation } from './translation.js';

const JOIN_TYPES = {
  [JoinType.UNSPECIFIED]: 'inner',
  [JoinType.INNER]: 'inner',
  [JoinType.FULL_OUTER]: 'full',
  [JoinType.LEFT_OUTER]: 'left',
  [JoinType.RIGHT_OUTER]: 'right',
  [JoinType.LEFT_ANTI]: 'anti',
  [JoinType.LEFT_SEMI]: 'semi',
  [JoinType.CROSS]: 'cross',
};

export async function join(message: Join, translation: Translation): Promise<DataFrame> {
  const { joinCondition, usingColumns, joinType, joinDataType } = message;
  if (joinDataType) throw notImplemented('joinWith');
  const [left, right] = await sidesOf(message, translation);
  const on = joinCondition ? columnIn(joinCondition, translation) : usingColumns;
  return left.join(right, on, required(JOIN_TYPES[joinType], 'a type of join'));
}

export async function lateralJoin(message: LateralJoin, translation: Translation) {
  const { joinCondition, joinType } = message;
  const [left, right] = await sidesOf(message, translation);
  const on = joinCondition && columnIn(joinCondition, translation);
  return left.lateralJoin(right, on, required(JOIN_TYPES[joinType], 'a type of join'));
}

/** Each row on the left meets the nearest row on the right that it matches. */
export async function asOfJoin(message: AsOfJoin, translation: Translation): Promise<DataFrame> {
  const { joinExpr, usingColumns, tolerance, direction, allowExactMatches } = message;
  const [left, right] = await sidesOf(message, translation);
  const [from, to] = [message.leftAsOf, message.rightAsOf].map((key) => columnIn(key, translation));
  const keys = usingColumns.map(backquoted);
  const conditions: Column[] = keys.map((key) => left.col(key).eq(right.col(key)));
  if (joinExpr) conditions.push(columnIn(joinExpr, translation));
  if (direction === 'backward') conditions.push(from.gte(to));
  else if (direction === 'forward') conditions.push(from.lte(to));
  else if (direction !== 'nearest') throw invalidPlan(`There is no direction '${direction}'.`);
  conditions.push(allowExactMatches ? from.minus(to).isNotNull() : from.neq(to));
  const distance = callColumn('abs', [from.minus(to)]);
  if (tolerance) {
    const most = columnIn(tolerance, translation);
    conditions.push(allowExactMatches ? distance.lte(most) : distance.lt(most));
  }
  const matches = right.filter(conditions.reduce((all, next) => all.and(next)));
  const order = { backward: to.desc(), forward: to.asc(), nearest: distance }[direction];
  return left.lateralJoin(matches.orderBy(order).limit(1), undefined, message.joinType);
}

export async function setOperation(message: SetOperation, translation: Translation) {
  const { leftInput, rightInput, isAll, byName, allowMissingColumns } = message;
  const [left, right] = await sidesOf({ left: leftInput, right: rightInput }, translation);
  switch (message.setOpType) {
    case SetOpType.UNION: {
      const all = byName ? left.unionByName(right, { allowMissingColumns }) : left.union(right);
      return isAll ? all : all.distinct();
    }
    case SetOpType.INTERSECT:
      return isAll ? left.intersectAll(right) : left.intersect(right);
    case SetOpType.EXCEPT:
      return isAll ? left.exceptAll(right) : left.subtract(right);
    default:
      throw invalidPlan('A set operation lacks its kind.');
  }
}

async function sidesOf({ left, right }: Pick<Join, 'left' | 'right'>, translation: Translation) {
  return [await translation.frame(left), await translation.frame(right)];
}
