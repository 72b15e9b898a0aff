import { SparkError } from '../../errors/spark-error.js';
import { newColumn } from '../../logical/build.js';
import type { AggregateCall, Expression, SortKey, WindowCall } from '../../logical/expression.js';
import { mapChildren } from '../../logical/expression-tree.js';
import { sqlText } from '../../logical/sql-text.js';
import type { SortTerm, WindowDefinition, WindowSpecification } from '../../syntax/expression.js';
import { foldName } from '../../settings/settings.js';
import { sortKeyText } from '../../syntax/name-text.js';
import { isOrderable, typeSql } from '../../types/data-type.js';
import { aggregatesIn } from '../checks.js';
import { type Context, type PendingWindow, resolveIn, type Scope } from '../context.js';
import { quoted } from '../namespace.js';
import { resolveFrame } from './frame.js';

/**
 * Resolves `call OVER (…)`. The select computes the function in a window node, and the expression
 * reads it as a column. A function that stands for several aggregates puts each over the window.
 */
export function resolveWindow(
  call: Expression,
  operands: readonly Expression[],
  specification: WindowSpecification,
  scope: Scope,
): Expression {
  checkClause(scope);
  const definition = definitionOf(specification, scope.context);
  const partitionBy = definition.partitionBy.map((term) => partitionKey(resolveIn(term, scope)));
  const orderBy = definition.orderBy.map((key) => checkedSortKey(resolveIn(key.term, scope), key));
  // In `sum(sum(x)) OVER ()`, the inner sum belongs to GROUP BY.
  const grouped = new Set<Expression>(operands.flatMap(aggregatesIn));

  let frameText: string | undefined;
  const defer = (node: Expression): Expression => {
    if (grouped.has(node)) return node;
    if (node.kind !== 'aggregate' && node.kind !== 'window') return mapChildren(node, defer);
    checkFunction(node, orderBy);
    const { text, ...framed } = resolveFrame(definition.frame, node, orderBy, scope);
    checkOwnOrder(node, framed);
    const column = newColumn(node.name, node.type, node.nullable);
    scope.pending.windows.set(column.id, { column, call: node, partitionBy, ...framed });
    frameText = text;
    return column;
  };
  const result = defer(call);
  if (frameText === undefined) throw notAWindowFunction(sqlText(call));

  const clauses = [
    listText('PARTITION BY', partitionBy, (key) => sqlText(key)),
    listText('ORDER BY', orderBy, (key) => sortKeyText(sqlText(key.expression), key)),
    frameText,
  ];
  return { ...result, label: `${sqlText(call)} OVER (${clauses.join('')})` };
}

export function notAWindowFunction(text: string): SparkError {
  return new SparkError(
    'UNSUPPORTED_EXPR_FOR_WINDOW',
    `${text} cannot take OVER. Only aggregates and window functions can.`,
  );
}

/** All that a window reads from its input. */
export function expressionsOfWindow({ call, partitionBy, orderBy }: PendingWindow): Expression[] {
  return [...call.arguments, ...partitionBy, ...orderBy.map(({ expression }) => expression)];
}

export function checkedSortKey(expression: Expression, order: SortTerm): SortKey {
  if (isOrderable(expression.type)) {
    return { expression, ascending: order.ascending, nullsFirst: order.nullsFirst };
  }
  throw new SparkError(
    'DATATYPE_MISMATCH.INVALID_ORDERING_TYPE',
    `Cannot sort by ${sqlText(expression)}, since ${typeSql(expression.type)} has no order.`,
    { span: order.span },
  );
}

function partitionKey(key: Expression): Expression {
  if (isOrderable(key.type)) return key;
  throw new SparkError(
    'EXPRESSION_TYPE_IS_NOT_ORDERABLE',
    `Cannot partition by ${sqlText(key)}, since ${typeSql(key.type)} has no order.`,
  );
}

function checkClause({ clause }: Scope): void {
  if (clause === 'the select list') return;
  throw new SparkError(
    clause === 'WHERE' || clause === 'HAVING' ? 'INVALID_QUERY' : 'UNSUPPORTED_EXPR_FOR_OPERATOR',
    `A window function cannot stand in ${clause}. Compute it in a subquery's select list.`,
  );
}

function checkFunction(call: AggregateCall | WindowCall, orderBy: readonly SortKey[]): void {
  if (call.kind === 'window') {
    if (orderBy.length > 0) return;
    throw new SparkError('INVALID_QUERY', `${call.name} needs a window that has an ORDER BY.`);
  }
  if (call.distinct) {
    throw new SparkError(
      'DISTINCT_WINDOW_FUNCTION_UNSUPPORTED',
      `${call.name} cannot take DISTINCT over a window. Try collect_set.`,
    );
  }
  if (call.filter) {
    throw new SparkError(
      'INVALID_QUERY',
      `${call.name} cannot take FILTER over a window. Use CASE in its argument.`,
    );
  }
}

/** An aggregate that sorts its own input takes only a whole, unordered partition. */
function checkOwnOrder(
  call: AggregateCall | WindowCall,
  { frame, orderBy }: Pick<PendingWindow, 'frame' | 'orderBy'>,
): void {
  if (call.kind !== 'aggregate' || call.name === 'mode') return;
  if (call.orderings.length === 0 && call.name !== 'median') return;
  const isWhole = frame.start.kind === 'unbounded' && frame.end.kind === 'unbounded';
  if (isWhole && orderBy.length === 0) return;
  throw new SparkError(
    'INVALID_WINDOW_SPEC_FOR_AGGREGATION_FUNC',
    `The window of ${sqlText(call)} can have PARTITION BY, but no ORDER BY or frame.`,
  );
}

export function definitionOf(
  specification: WindowSpecification,
  { windows, settings }: Pick<Context, 'windows' | 'settings'>,
): WindowDefinition {
  if (!('name' in specification)) return specification;
  const definition = windows.get(foldName(specification.name, settings));
  if (definition) return definition;
  throw new SparkError(
    'MISSING_WINDOW_SPECIFICATION',
    `There is no window ${quoted(specification.name)}. Define it in a WINDOW clause.`,
    { span: specification.span },
  );
}

function listText<Item>(
  keyword: string,
  items: readonly Item[],
  print: (item: Item) => string,
): string {
  return items.length === 0 ? '' : `${keyword} ${items.map(print).join(', ')} `;
}
