import { SparkError } from '../../errors/spark-error.js';
import { castTo } from '../../functions/cast/cast.js';
import { inlineTableType } from '../../functions/coercion/common-type.js';
import { evaluateConstant } from '../../functions/evaluate.js';
import { newColumn } from '../../logical/build.js';
import type { Expression } from '../../logical/expression.js';
import { isConstant } from '../../logical/expression-tree.js';
import { sqlText } from '../../logical/sql-text.js';
import type { Term } from '../../syntax/expression.js';
import type { ValuesRelation } from '../../syntax/relation.js';
import type { Settings } from '../../settings/settings.js';
import { type DataType, typeSql } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { type Context, resolveIn, type Scope, scopeOver } from '../context.js';
import { NO_NAMES } from '../namespace.js';
import { type Resolved, resolvedFrom } from '../resolved.js';

interface InlineTable {
  readonly settings: Settings;
  readonly fields: readonly { readonly type: DataType; readonly nullable: boolean }[];
  readonly rows: readonly (readonly Value[])[];
}

/**
 * Every query that reads a view resolves it anew. A table of nothing but literals depends on the
 * settings alone, so its cells are resolved once.
 */
const LITERAL_TABLES = new WeakMap<ValuesRelation, InlineTable>();

export function isKnownToBeLiteral(relation: ValuesRelation): boolean {
  return LITERAL_TABLES.has(relation);
}

export function resolveValues(relation: ValuesRelation, context: Context): Resolved {
  let table = LITERAL_TABLES.get(relation);
  if (table?.settings !== context.settings) {
    table = resolveTable(relation, context);
    const isLiteral = relation.rows.every((row) => row.every(({ kind }) => kind === 'literal'));
    if (isLiteral) LITERAL_TABLES.set(relation, table);
  }
  const columns = table.fields.map(({ type, nullable }, position) =>
    newColumn(`col${position + 1}`, type, nullable),
  );
  return resolvedFrom({ kind: 'values', columns, rows: table.rows });
}

function resolveTable({ rows: terms }: ValuesRelation, context: Context): InlineTable {
  const { settings } = context;
  const scope = scopeOver(NO_NAMES, 'VALUES', context);
  const width = terms[0].length;
  const cells = terms.map((row, index) => {
    if (row.length === width) return row.map((term) => resolveCell(term, scope));
    throw new SparkError(
      'INVALID_INLINE_TABLE.NUM_COLUMNS_MISMATCH',
      `Row ${index + 1} of VALUES has ${row.length} values, but the first has ${width}.`,
    );
  });

  const byColumn = terms[0].map((_, position) => {
    const types = [...new Set(cells.map((row) => row[position].type))];
    const type = inlineTableType(types, settings);
    if (!type) {
      throw new SparkError(
        'INVALID_INLINE_TABLE.INCOMPATIBLE_TYPES_IN_INLINE_TABLE',
        `Column ${position + 1} of VALUES mixes ${[...new Set(types.map(typeSql))].join(' and ')}.`,
      );
    }
    const values = cells.map((row) => valueOf(castTo(row[position], type, settings)));
    const nullable = cells.some((row) => row[position].nullable) || values.includes(null);
    return { field: { type, nullable }, values };
  });
  return {
    settings,
    fields: byColumn.map(({ field }) => field),
    rows: cells.map((_, index) => byColumn.map(({ values }) => values[index])),
  };
}

function resolveCell(term: Term, scope: Scope): Expression {
  const cell = resolveIn(term, scope);
  if (isConstant(cell)) return cell;
  throw new SparkError(
    'INVALID_INLINE_TABLE.CANNOT_EVALUATE_EXPRESSION_IN_INLINE_TABLE',
    `VALUES takes constants, and ${sqlText(cell)} is not one. Use SELECT instead.`,
    { span: term.span },
  );
}

function valueOf(cell: Expression): Value {
  if (cell.kind === 'literal') return cell.value;
  try {
    return evaluateConstant(cell);
  } catch (cause) {
    if (!(cause instanceof SparkError)) throw cause;
    throw new SparkError(
      'INVALID_INLINE_TABLE.FAILED_SQL_EXPRESSION_EVALUATION',
      `${sqlText(cell)} in VALUES failed: ${cause.message}`,
      { cause },
    );
  }
}
