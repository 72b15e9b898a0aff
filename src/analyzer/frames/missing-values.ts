/** `df.na`: dropping, filling and replacing values. NaN counts as missing, like NULL. */
import { SparkError } from '../../errors/spark-error.js';
import { castTo, explicitCast } from '../../functions/cast/cast.js';
import { callFunction } from '../../functions/resolve.js';
import { and, caseWhen, coalesce, compare, isNull, literal, not, or } from '../../logical/build.js';
import type { Column, Expression } from '../../logical/expression.js';
import { sqlText } from '../../logical/sql-text.js';
import type { LiteralTerm, QualifiedName } from '../../syntax/expression.js';
import type { DropNullsRelation, FillNullsRelation, ReplaceRelation } from '../../syntax/frame.js';
import { type DataType, DOUBLE, INT, isFloating, isNumeric } from '../../types/data-type.js';
import type { Context } from '../context.js';
import { filtered } from '../relations/filter.js';
import type { Resolved } from '../resolved.js';
import { valueNamed, withChanged } from './projection.js';

export function resolveDropNulls(
  { columns, leastPresent }: DropNullsRelation,
  input: Resolved,
  context: Context,
): Resolved {
  const values =
    columns?.map((name) => valueNamed(name, input.names, context)) ?? input.names.columns;
  const tests = values.map((value) => isPresent(value, context));
  if (leastPresent === undefined) return filtered(input, and(tests));
  if (leastPresent === 1) return filtered(input, or(tests));
  const ones = tests.map((test) => castTo(test, INT, context.settings));
  return filtered(input, compare('>=', sumOf(ones, context), literal(leastPresent, INT)));
}

function isPresent(value: Expression, { environment }: Context): Expression {
  if (!isFloating(value.type)) return not(isNull(value));
  return not(or([isNull(value), callFunction('isnan', [value], environment)]));
}

/** A balanced tree, which stays shallow however many columns there are. */
function sumOf(terms: readonly Expression[], context: Context): Expression {
  if (terms.length <= 1) return terms[0] ?? literal(0, INT);
  const half = terms.length >> 1;
  const parts = [terms.slice(0, half), terms.slice(half)].map((part) => sumOf(part, context));
  return callFunction('+', parts, context.environment);
}

export function resolveFillNulls(
  { fill }: FillNullsRelation,
  input: Resolved,
  context: Context,
): Resolved {
  const fillers = new Map<number, LiteralTerm>();
  if ('values' in fill) {
    for (const [name, value] of fill.values) {
      for (const { id } of wholeColumns([name], input, context)) fillers.set(id, value);
    }
  } else {
    for (const { id, type } of wholeColumns(fill.columns, input, context)) {
      if (isSameKind(type, fill.value.type)) fillers.set(id, fill.value);
    }
  }
  return withChanged(input, context, ({ column }) => {
    const filler = fillers.get(column.id);
    return filler && coalesce([withoutNaN(column, context), asTypeOf(column, filler, context)]);
  });
}

function withoutNaN(column: Column, { environment }: Context): Expression {
  if (!isFloating(column.type)) return column;
  return callFunction('nanvl', [column, literal(null, column.type)], environment);
}

export function resolveReplace(
  { replacements, columns }: ReplaceRelation,
  input: Resolved,
  context: Context,
): Resolved {
  const chosen = new Set(wholeColumns(columns, input, context, refuseField).map(({ id }) => id));
  if (replacements.length === 0) return input;
  const { environment, settings } = context;
  // As in Spark, all numbers are compared as DOUBLE.
  const sought = ({ value, type }: LiteralTerm) =>
    castTo(literal(value, type), isNumeric(type) ? DOUBLE : type, settings);
  return withChanged(input, context, ({ column }) => {
    if (!chosen.has(column.id) || !isSameKind(column.type, replacements[0][0].type)) {
      return undefined;
    }
    const branches = replacements.map(([from, to]): [Expression, Expression] => [
      callFunction('=', [column, sought(from)], environment),
      asTypeOf(column, to, context),
    ]);
    return caseWhen(branches, column);
  });
}

function refuseField(field: Expression): never {
  throw new SparkError(
    'UNSUPPORTED_FEATURE.REPLACE_NESTED_COLUMN',
    `replace takes whole columns, and ${sqlText(field)} is a field. Use withField.`,
  );
}

/** The named columns, or all of them. The name of a field is passed to `onField`, and left out. */
function wholeColumns(
  names: readonly QualifiedName[] | undefined,
  input: Resolved,
  context: Context,
  onField?: (field: Expression) => void,
): Column[] {
  if (!names) return input.names.columns;
  return names.flatMap((name) => {
    const value = valueNamed(name, input.names, context);
    if (value.kind === 'column') return [value];
    onField?.(value);
    return [];
  });
}

function isSameKind(a: DataType, b: DataType): boolean {
  return isNumeric(a) ? isNumeric(b) : a.kind === b.kind;
}

function asTypeOf(column: Column, { value, type }: LiteralTerm, context: Context): Expression {
  const { settings, environment } = context;
  return explicitCast(literal(value, type), column.type, settings, false, environment.now);
}
