import { aggregateOf } from '../../functions/bind.js';
import { boundCallOf } from '../../functions/call-site.js';
import type { AggregateCall } from '../../logical/expression.js';
import { checkGrowth } from '../../platform/heap.js';
import type { UserAggregate, UserState } from '../../syntax/user-function.js';
import { isCollated } from '../../types/collation/names.js';
import { valueKey } from '../../types/compare.js';
import { structType } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import type { CollationKeys } from './keys.js';

type Rows = Map<Value, Value[]>;

/** An aggregate that tells its collated arguments apart by their collations. */
export function collatedAggregate(call: AggregateCall, keys: CollationKeys): AggregateCall {
  const isCounting =
    call.name === 'approx_count_distinct' || (call.name === 'count' && call.distinct);
  if (!(isCounting || call.distinct) || !call.arguments.some(({ type }) => isCollated(type)))
    return call;
  if (isCounting)
    return { ...call, arguments: call.arguments.map((operand) => keys.keyOf(operand)) };
  return { ...call, distinct: false, orderings: [], user: overFirstRows(call) };
}

/** Keeps the first of each group's equal rows, as it was written, and then runs the aggregate. */
function overFirstRows(call: AggregateCall): UserAggregate {
  const rowType = structType(
    call.arguments.map(({ type }) => ({ name: '', type, nullable: true })),
  );
  const { bind, acceptsNulls } = aggregateOf(call);
  const rowsOf = (cell: Readonly<UserState>): Rows => cell.state as Rows;
  const add = (cell: UserState, ...row: Value[]): void => {
    const [rows, key] = [rowsOf(cell), valueKey(row, rowType)];
    if (!rows.has(key) && (acceptsNulls || !row.includes(null)))
      checkGrowth(rows.set(key, row).size, 'table');
  };
  return {
    kind: 'aggregate',
    name: call.name,
    returnType: call.type,
    deterministic: true,
    bind: () => ({
      empty: () => ({ state: new Map() }),
      add,
      merge: (cell, later) => rowsOf(later).forEach((row) => add(cell, ...row)),
      result(cell) {
        const accumulator = bind(boundCallOf(call));
        accumulator.reserve(1);
        for (const row of rowsOf(cell).values()) accumulator.add(0, ...(row as never[]));
        return accumulator.result(0);
      },
    }),
  };
}
