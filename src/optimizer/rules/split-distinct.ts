import {
  and,
  caseWhen,
  compare,
  copyOf,
  define,
  FALSE,
  literal,
  newColumn,
  passThrough,
  TRUE,
} from '../../logical/build.js';
import {
  childrenOf,
  columnsIn,
  fingerprint,
  isConstant,
  isDeterministic,
  mapChildren,
} from '../../logical/expression-tree.js';
import type { AggregateCall, Column, Expression } from '../../logical/expression.js';
import type { Aggregate, Definition, LogicalPlan } from '../../logical/logical.js';
import { transformPlan } from '../../logical/plan-tree.js';
import { BOOLEAN, INT, isFloating } from '../../types/data-type.js';
import { outerCall, type Stages, stagesOf } from '../aggregate-stages.js';
import { substituteColumns } from '../columns.js';
import { extend, overCopy } from '../compose.js';
import type { Rule } from '../rule.js';

/**
 * Turns DISTINCT aggregates into two groupings, which threads share and which can spill.
 * `SELECT k, count(DISTINCT x) … GROUP BY k` becomes a grouping by `k, x` and then one by `k`.
 */
export const splitDistinct: Rule = {
  name: 'split distinct',
  required: true,
  apply: (plan) =>
    transformPlan(plan, (node) =>
      node.kind === 'aggregate' && node.aggregates.some(isDistinct) ? split(node) : node,
    ),
};

type Call = Definition<AggregateCall>;

function isDistinct({ expression }: Call): boolean {
  return expression.distinct;
}

/** Equal for the DISTINCT aggregates that see the same values. Random ones are each drawn apart. */
function valuesKey({ column, expression }: Call): string {
  const parts = childrenOf(expression);
  return parts.every(isDeterministic)
    ? `${!expression.filter} ${parts.map(fingerprint).join()}`
    : `${column.id}`;
}

/** A constant stays in the call, where the function may need to see it. */
function varyingArguments({ expression }: Call): Expression[] {
  return expression.arguments.filter((operand) => !isConstant(operand));
}

/** The call over values that are distinct already, which `columns` hold. */
function overColumns(
  { column, expression }: Call,
  columns: readonly Column[],
  filter?: Expression,
): Call {
  let next = 0;
  const operands = expression.arguments.map((operand) =>
    isConstant(operand) ? operand : columns[next++],
  );
  return { column, expression: { ...expression, distinct: false, arguments: operands, filter } };
}

function split(node: Aggregate): LogicalPlan {
  const distinct = node.aggregates.filter(isDistinct);
  const hasOneSet = new Set(distinct.map(valuesKey)).size === 1 && !distinct[0].expression.filter;
  // With no key at all, the first grouping would give a row even for no input.
  const plan =
    hasOneSet && varyingArguments(distinct[0]).length > 0 && groupTwice(node, distinct[0]);
  return plan || groupEachSet(overCopy(node));
}

/** Other aggregates must be ones that can be put together from those of smaller groups. */
function groupTwice({ input, keys, aggregates }: Aggregate, first: Call): LogicalPlan | undefined {
  const values = varyingArguments(first).map((operand) => define('argument', operand));
  const partials: Call[] = [];
  const totals: Call[] = [];
  for (const call of aggregates) {
    const stages = isDistinct(call) ? undefined : exactStagesOf(call.expression, keys.length > 0);
    if (!stages && !isDistinct(call)) return undefined;
    const own = stages?.inner.map((inner) => define(inner.name, inner)) ?? [];
    partials.push(...own);
    const columns = (stages ? own : values).map(({ column }) => column);
    totals.push(
      stages
        ? { column: call.column, expression: outerCall(call.expression, stages, columns) }
        : overColumns(call, columns),
    );
  }
  return {
    kind: 'aggregate',
    input: { kind: 'aggregate', input, keys: [...keys, ...values], aggregates: partials },
    keys: keys.map(({ column }) => passThrough(column)),
    aggregates: totals,
  };
}

/** Sums of fractions would be added in another order. With no keys, a sum of no counts would be NULL. */
function exactStagesOf(call: AggregateCall, hasKeys: boolean): Stages | undefined {
  const addsFractions =
    (call.name === 'sum' || call.name === 'avg') && isFloating(call.arguments[0].type);
  const mayOverflow =
    call.name === 'sum' && call.arguments[0].type.kind === 'bigint' && call.settings.ansi;
  return addsFractions || mayOverflow || (call.name === 'count' && !hasKeys)
    ? undefined
    : stagesOf(call);
}

const [DROPPED, PLAIN] = [-1, 0];

/**
 * The general way. Each row is repeated for each set of distinct values, under that set's number, and
 * once under `PLAIN` for the other aggregates, which the first grouping finishes.
 */
function groupEachSet({ input, keys, aggregates }: Aggregate): LogicalPlan {
  const sets = new Map<string, Call>();
  for (const call of aggregates.filter(isDistinct))
    if (!sets.has(valuesKey(call))) sets.set(valuesKey(call), call);
  const plain = aggregates.filter((call) => !isDistinct(call));
  const carried = columnsIn(plain.flatMap(({ expression }) => childrenOf(expression)));
  const keyInputs = keys.map(({ expression }) => define('key', expression));

  const nullable = ({ type }: Expression) => newColumn('argument', type, true);
  const keyColumns = keyInputs.map(({ column }) => copyOf(column));
  const [set, isRow] = [newColumn('set', INT, false), newColumn('isRow', BOOLEAN, false)];
  const values = [...sets.values()].map((call) => varyingArguments(call).map(nullable));
  const copies = carried.map(nullable);
  const columns = [...keyColumns, set, ...values.flat(), isRow, ...copies];
  const nulls = (list: readonly Column[]) => list.map(({ type }) => literal(null, type));
  const rowOf = (number: Expression, own: readonly Expression[][], rest: readonly Expression[]) => [
    ...keyInputs.map(({ column }) => column),
    number,
    ...values.flatMap((list, at) => own.at(at) ?? nulls(list)),
    ...rest,
  ];
  const absent = [FALSE, ...nulls(copies)];
  const projections = [...sets.values()].map((call, index) => {
    const { filter } = call.expression;
    const ifPasses = (value: Expression, otherwise: Expression) =>
      filter ? caseWhen([[filter, value]], otherwise) : value;
    const own = varyingArguments(call).map((operand) =>
      ifPasses(operand, literal(null, operand.type)),
    );
    const lists = values.map((list, at) => (at === index ? own : nulls(list)));
    return rowOf(ifPasses(literal(index + 1, INT), literal(DROPPED, INT)), lists, absent);
  });
  if (plain.length > 0) projections.unshift(rowOf(literal(PLAIN, INT), [], [TRUE, ...carried]));

  const sources = columns.map(copyOf);
  const expand: LogicalPlan = {
    kind: 'expand',
    input: extend(input, keyInputs),
    columns,
    projections,
  };
  // With no keys, the other aggregates have a result even for no input. A row that they skip makes it.
  const filler = rowOf(literal(PLAIN, INT), [], absent).map((cell) =>
    cell.kind === 'literal' ? cell.value : null,
  );
  const rows: LogicalPlan =
    keys.length === 0 && plain.length > 0
      ? {
          kind: 'union',
          columns,
          inputs: [
            { ...expand, columns: sources },
            { kind: 'values', columns: columns.map(copyOf), rows: [filler] },
          ],
        }
      : expand;

  const substitution = new Map(carried.map(({ id }, at) => [id, copies[at]]));
  const results = plain.map(({ expression }) => {
    const call = mapChildren(expression, (child) => substituteColumns(child, substitution));
    return define<AggregateCall>(call.name, {
      ...call,
      filter: and([isRow, ...(call.filter ? [call.filter] : [])]),
    });
  });
  const inSet = (number: number) => compare('=', set, literal(number, INT));
  return {
    kind: 'aggregate',
    input: {
      kind: 'aggregate',
      input: rows,
      keys: [...keyColumns, set, ...values.flat()].map(passThrough),
      aggregates: results,
    },
    keys: keys.map(({ column }, at) => ({ column, expression: keyColumns[at] })),
    aggregates: aggregates.map((call) => {
      if (!isDistinct(call))
        return picking(call, results[plain.indexOf(call)].column, inSet(PLAIN));
      const index = [...sets.keys()].indexOf(valuesKey(call));
      return overColumns(call, values[index], inSet(index + 1));
    }),
  };
}

/** The one result that the first grouping has for an aggregate. */
function picking(
  { column, expression: { type, nullable, settings } }: Call,
  result: Column,
  filter: Expression,
): Call {
  const rest = { distinct: false, ignoreNulls: false, orderings: [] };
  return {
    column,
    expression: {
      kind: 'aggregate',
      name: 'first',
      arguments: [result],
      type,
      nullable,
      settings,
      filter,
      ...rest,
    },
  };
}
