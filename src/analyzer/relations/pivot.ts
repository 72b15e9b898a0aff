import { located, SparkError } from '../../errors/spark-error.js';
import { canCast, castTo } from '../../functions/cast/cast.js';
import { evaluateConstant } from '../../functions/evaluate.js';
import { callFunction } from '../../functions/resolve.js';
import { and, caseWhen, compare, define, FALSE, literal } from '../../logical/build.js';
import type { Expression } from '../../logical/expression.js';
import { columnsIn, isConstant, mapChildren } from '../../logical/expression-tree.js';
import { checkColumnCount } from '../../logical/limits.js';
import { sqlText } from '../../logical/sql-text.js';
import type { Term } from '../../syntax/expression.js';
import type { PivotRelation } from '../../syntax/relation.js';
import { BIGINT, INT, isNumeric, isOrderable, STRING, typeSql } from '../../types/data-type.js';
import { rejectAggregates } from '../checks.js';
import { type Context, resolveIn, type Scope, scopeOver } from '../context.js';
import { Namespace } from '../namespace.js';
import type { Resolved } from '../resolved.js';
import { planBlock } from '../select/block.js';
import { Grouping } from '../select/grouping.js';
import { type Item, resolveSelectList } from '../select/select-list.js';

interface Named {
  readonly name: string;
  readonly expression: Expression;
}

/** `sum(x) FOR k IN (1, 2)` is `sum(x) FILTER (WHERE k <=> 1)` and the same for 2, in one pass. */
export function resolvePivot(pivot: PivotRelation, input: Resolved, context: Context): Resolved {
  const scope = scopeOver(input.names, 'PIVOT', context);
  const column = resolvePivotColumn(pivot.column, scope);
  const aggregates = pivot.aggregates.map((term) => resolveAggregate(term, scope));
  checkColumnCount(pivot.values.length * aggregates.length);
  const values = pivot.values.map((term) => resolveValue(term, column, scope));
  const keys = pivot.groupBy
    ? resolveSelectList(pivot.groupBy, scope).items
    : unread(input.names, [column, ...aggregates.map(({ expression }) => expression)]);

  // Spark has two plans for a pivot. They differ in the cells that no row falls in.
  const emptyIsNull = aggregates.every(
    ({ expression: { type } }) => isNumeric(type) || type.kind === 'boolean',
  );
  const cells = values.flatMap((value) => {
    // The plan for numbers looks a value up in a table, where NaN is never found.
    const isLost = emptyIsNull && Number.isNaN(evaluateConstant(value.expression));
    const matches = isLost ? FALSE : compare('<=>', column, value.expression);
    return aggregates.map(({ name, expression }) => {
      const cell = emptyIsNull
        ? nullWhenEmpty(expression, matches, context)
        : restricted(expression, matches, true);
      const cellName = aggregates.length === 1 ? value.name : `${value.name}_${name}`;
      return { ...define(cellName, cell), qualifier: [] };
    });
  });

  const items = [...keys, ...cells];
  const grouping = new Grouping(
    keys.map(({ expression }) => expression),
    input.names,
  );
  const { plan } = planBlock(input.plan, {
    items,
    generators: [],
    grouping,
    pending: scope.pending,
  });
  return { plan, names: new Namespace(items) };
}

function resolvePivotColumn(term: Term, scope: Scope): Expression {
  const column = resolveIn(term, scope);
  rejectAggregates(column, 'PIVOT');
  if (isOrderable(column.type)) return column;
  throw new SparkError(
    'INCOMPARABLE_PIVOT_COLUMN',
    `Cannot pivot on ${sqlText(column)}, since ${typeSql(column.type)} cannot be compared.`,
    { span: term.span },
  );
}

function resolveAggregate(term: Term, scope: Scope): Named {
  const expression = resolveIn(term, scope);
  const loose = new Grouping([], scope.input).ungroupedPart(expression);
  if (loose) {
    throw new SparkError(
      'INVALID_QUERY',
      `PIVOT takes aggregates, and ${sqlText(loose)} is not inside one.`,
      { span: term.span },
    );
  }
  return { name: term.kind === 'alias' ? term.names[0] : sqlText(expression), expression };
}

function resolveValue(term: Term, column: Expression, scope: Scope): Named {
  const { settings } = scope.context;
  const value = resolveIn(term, scope);
  return located(term.span, () => {
    if (!isConstant(value)) {
      throw new SparkError(
        'NON_LITERAL_PIVOT_VALUES',
        `The values of a pivot are constants, and ${sqlText(value)} is not one.`,
      );
    }
    if (!canCast(value.type, column.type, 'legacy')) {
      throw new SparkError(
        'PIVOT_VALUE_DATA_TYPE_MISMATCH',
        `The value ${sqlText(value)} does not fit the pivot column's ${typeSql(column.type)}.`,
      );
    }
    const name =
      term.kind === 'alias'
        ? term.names[0]
        : String(evaluateConstant(castTo(value, STRING, settings)));
    const typed = evaluateConstant(castTo(value, column.type, settings));
    return { name, expression: literal(typed, column.type) };
  });
}

function unread({ visible }: Namespace, expressions: readonly Expression[]): Item[] {
  const read = new Set(columnsIn(expressions).map(({ id }) => id));
  return visible
    .filter(({ column }) => !read.has(column.id))
    .map((named) => ({ ...named, expression: named.column }));
}

const PICKS_A_ROW = new Set(['first', 'first_value', 'last', 'last_value']);

/** The expression with each of its aggregates over the matching rows alone. */
function restricted(expression: Expression, matches: Expression, skipsNulls = false): Expression {
  if (expression.kind !== 'aggregate') {
    return mapChildren(expression, (child) => restricted(child, matches, skipsNulls));
  }
  return {
    ...expression,
    filter: expression.filter ? and([matches, expression.filter]) : matches,
    ignoreNulls: expression.ignoreNulls || (skipsNulls && PICKS_A_ROW.has(expression.name)),
  };
}

/** Even `count(*)` is NULL in a cell with no rows. */
function nullWhenEmpty(aggregate: Expression, matches: Expression, context: Context): Expression {
  const cell = restricted(aggregate, matches);
  if (cell.kind === 'aggregate' && cell.nullable) return cell;
  const count = restricted(callFunction('count', [literal(1, INT)], context.environment), matches);
  return caseWhen([[compare('>', count, literal(0, BIGINT)), cell]], literal(null, cell.type));
}
