/** Aggregates of all the columns of a kind: `summary`, `describe` and `groupBy(…).sum()`. */
import { SparkError } from '../../errors/spark-error.js';
import { literal, newColumn } from '../../logical/build.js';
import { sqlText } from '../../logical/sql-text.js';
import type { Term } from '../../syntax/expression.js';
import {
  type NumericAggregatesRelation,
  type SummaryRelation,
  withAggregates,
} from '../../syntax/frame.js';
import { DOUBLE, isNumeric, STRING, typeSql } from '../../types/data-type.js';
import type { Context } from '../context.js';
import type { NamedColumn } from '../namespace.js';
import { resolvePivot } from '../relations/pivot.js';
import { oneRow, type Resolved, resolvedFrom } from '../resolved.js';
import { resolveSelect } from '../select/select.js';
import { pinnedName } from './pins.js';
import { builtInCall, valueNamed } from './projection.js';

export function resolveNumericAggregates(
  { input: syntax, grouping, function: name, columns }: NumericAggregatesRelation,
  input: Resolved,
  context: Context,
): Resolved {
  for (const parts of columns) {
    const value = valueNamed(parts, input.names, context);
    if (isNumeric(value.type)) continue;
    const message = `${name} takes numeric columns, and ${sqlText(value)} is ${typeSql(value.type)}.`;
    throw new SparkError('INVALID_QUERY', message);
  }
  const operands: Term[] =
    columns.length > 0
      ? columns.map((parts) => ({ kind: 'name', parts }))
      : input.names.visible.filter(({ column }) => isNumeric(column.type)).map(pinnedName);
  const calls = operands.map((operand) => builtInCall(name, operand));
  const relation = withAggregates(grouping, syntax, calls);
  return relation.kind === 'pivot'
    ? resolvePivot(relation, input, context)
    : resolveSelect(relation, input, context);
}

/** Computes every cell in one pass, as one wide row, and then cuts that into a row a statistic. */
export function resolveSummary(
  { input: syntax, statistics }: SummaryRelation,
  input: Resolved,
  context: Context,
): Resolved {
  const described = input.names.visible.filter(
    ({ column: { type } }) => isNumeric(type) || type.kind === 'string',
  );
  const items = statistics
    .map(statisticNamed)
    .flatMap((statistic) => described.map(statistic))
    .map((operand): Term => ({ kind: 'cast', operand, type: STRING, isTry: false }));
  const cells =
    items.length > 0
      ? resolveSelect({ kind: 'select', input: syntax, items }, input, context)
      : resolvedFrom(oneRow());
  const width = described.length;
  const values = cells.names.columns;
  return resolvedFrom({
    kind: 'expand',
    input: cells.plan,
    columns: ['summary', ...described.map(({ column }) => column.name)].map((name) =>
      newColumn(name, STRING, true),
    ),
    projections: statistics.map((name, row) => [
      literal(name, STRING),
      ...values.slice(row * width, (row + 1) * width),
    ]),
  });
}

function statisticNamed(name: string): (named: NamedColumn) => Term {
  switch (name.toLowerCase()) {
    case 'count':
    case 'approx_count_distinct':
    case 'min':
    case 'max':
      return (named) => builtInCall(name.toLowerCase(), pinnedName(named));
    case 'count_distinct':
      return (named) => ({ ...builtInCall('count', pinnedName(named)), distinct: true });
    case 'mean':
    case 'stddev':
      return (named) => builtInCall(name.toLowerCase(), asNumber(named));
    default: {
      const fraction: Term = { kind: 'literal', value: fractionOf(name), type: DOUBLE };
      return (named) => builtInCall('approx_percentile', asNumber(named), fraction);
    }
  }
}

/** Text that is no number is skipped, also in ANSI mode. */
function asNumber(named: NamedColumn): Term {
  const operand = pinnedName(named);
  if (named.column.type.kind !== 'string') return operand;
  return { kind: 'cast', operand, type: DOUBLE, isTry: true };
}

function fractionOf(name: string): number {
  const percent = /^[^%\s]+%$/.test(name) ? Number(name.slice(0, -1)) : NaN;
  if (percent >= 0 && percent <= 100) return percent / 100;
  throw new SparkError(
    'UNRECOGNIZED_STATISTIC',
    `There is no statistic '${name}'. Use count, count_distinct, approx_count_distinct, mean, ` +
      "stddev, min, max, or a percentile from '0%' to '100%'.",
  );
}
