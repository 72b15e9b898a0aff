/** New rows for a Delta table: INSERT, CREATE TABLE … AS and the DataFrame writers. */
import { SparkError } from '../../../errors/spark-error.js';
import { copyOf, FALSE, literal, TRUE } from '../../../logical/build.js';
import type { Column, Expression } from '../../../logical/expression.js';
import { hasSubquery, isDeterministic } from '../../../logical/expression-tree.js';
import type { LogicalPlan } from '../../../logical/logical.js';
import { outputOf } from '../../../logical/plan-tree.js';
import { sqlText } from '../../../logical/sql-text.js';
import { setting } from '../../../settings/settings.js';
import type { Term } from '../../../syntax/expression.js';
import type { Operation } from '../../../tables/delta/commit.js';
import { WHOLE_TABLE } from '../../../tables/delta/conflicts.js';
import {
  definitionOf,
  type StoredDefinition,
  storedDefinitionOf,
  storeDefinition,
} from '../../../tables/delta/definition.js';
import { existing, type ExistingTable, type OpenTable } from '../../../tables/delta/open-table.js';
import { isEnabled } from '../../../tables/delta/properties.js';
import { mergedSchema } from '../../../tables/delta/schema-merge.js';
import { type Field, fieldNamed, INT, structType, typeSql } from '../../../types/data-type.js';
import { Namespace } from '../../namespace.js';
import type { Context } from '../../context.js';
import { type Check, constraintCheck } from './checks.js';
import { type Conversion, converted } from './convert.js';
import { checkTakesValue, defaultOf, type DeltaPlan, storedRows } from './stored-rows.js';
import {
  actionOf,
  deletedRows,
  partitionFilter,
  resolveCondition,
  type Target,
  targetOf,
  withOtherReads,
} from './target.js';

export interface Insertion {
  readonly table: OpenTable;
  /** As it will be. */
  readonly definition: StoredDefinition;
  readonly operation: Operation;
  readonly input: LogicalPlan;
  /** Values over `input`, under the names of the columns that they fill. */
  readonly values: readonly (Field & { readonly value: Expression })[];
  readonly fields: Conversion['fields'];
  /** The rows that go: all, those of the partitions that get rows, or those that meet a condition. */
  readonly replaces?: 'all' | 'written' | Term;
}

export function namedValues(columns: readonly Column[]): Insertion['values'] {
  return columns.map((value) => {
    const { name, type, metadata } = value;
    return { name, type, metadata, nullable: true, value };
  });
}

/** The table's definition once it has taken in the columns, where the options allow a change. */
export function definitionWith(
  table: ExistingTable,
  fields: readonly Field[],
  casts: boolean,
): StoredDefinition {
  const { options, settings } = table.context;
  const stored = storedDefinitionOf(table.state);
  const definition = definitionOf(stored);
  const evolves =
    options.flag('mergeSchema') ??
    setting(settings, 'spark.databricks.delta.schema.autoMerge.enabled');
  const widens = isEnabled(definition.configuration, 'delta.enableTypeWidening');
  const given = structType(fields);
  const schema = mergedSchema(definition.schema, given, {
    casts,
    widens: widens && (evolves || !casts),
  });
  if (schema === definition.schema) return stored;
  if (evolves) return storeDefinition({ ...definition, schema }, stored);
  const message = `${table.name} is ${typeSql(definition.schema)}, and the rows are ${typeSql(given)}. To add columns use the option mergeSchema, and to replace them overwriteSchema.`;
  throw new SparkError('DELTA_METADATA_MISMATCH', message);
}

export function planInsertion(insertion: Insertion, context: Context): DeltaPlan {
  const { table, operation, replaces } = insertion;
  const definition = definitionOf(insertion.definition);
  const { fields } = definition.schema;
  const repeated = insertion.values.find((it) => fieldNamed(insertion.values, it.name) !== it);
  if (repeated) {
    const message = `There are two columns named \`${repeated.name}\`. Rename or remove one.`;
    throw new SparkError('DELTA_DUPLICATE_COLUMNS_FOUND', message);
  }
  const given = fields.map(
    (field) => insertion.values.find(({ name }) => fieldNamed([field], name))?.value,
  );
  const values = fields.map((field, at) => {
    const value = given[at];
    if (!value) return defaultOf(field, context);
    checkTakesValue(field);
    return converted(value, field, { context: context.environment, fields: insertion.fields });
  });
  const narrowed =
    typeof replaces === 'object' && table.state
      ? narrowing(replaces, existing(table), context)
      : undefined;
  const byRows = narrowed && !narrowed.isExact ? narrowed : undefined;
  const none = literal(null, INT);
  const { input: inserted, ...checked } = storedRows(
    {
      input: insertion.input,
      values,
      omitted: given.map((value) => (value ? FALSE : TRUE)),
      trailing: byRows && [none, none, actionOf('insert')],
      moreChecks: (columns) =>
        typeof replaces === 'object' ? [withinCheck(replaces, columns, context)] : [],
    },
    definition,
    context,
  );
  const deleted =
    byRows && deletedRows(byRows.rows, byRows.target, definition, checked.identities.length);
  const columns = outputOf(inserted).map((column) => ({ ...copyOf(column), nullable: true }));
  const input: LogicalPlan = deleted
    ? { kind: 'union', inputs: [deleted, inserted], columns }
    : inserted;
  const files = table.state?.files ?? [];
  const test = replaces === 'all' ? WHOLE_TABLE : narrowed?.test;
  const predicate = narrowed && { predicate: [sqlText(narrowed.condition)] };
  return {
    input,
    write: {
      ...checked,
      table,
      definition: insertion.definition,
      operation: { ...operation, parameters: { ...operation.parameters, ...predicate } },
      scanned: byRows && files,
      removes: replaces === 'written' ? replaces : test && !byRows ? files.filter(test) : [],
      reads: withOtherReads(test, input, table),
      alwaysCommits: operation.name !== 'WRITE',
    },
  };
}

function narrowing(term: Term, table: ExistingTable, context: Context) {
  const target: Target = targetOf(table, []);
  const condition = resolveCondition(term, target.names, context);
  const rows: LogicalPlan = { kind: 'filter', input: target.plan, condition };
  return { target, condition, rows, ...partitionFilter(condition, target) };
}

function withinCheck(term: Term, columns: readonly Column[], context: Context): Check {
  const condition = resolveCondition(term, Namespace.of(columns), context);
  if (hasSubquery(condition) || !isDeterministic(condition)) {
    const message = 'The condition of the rows to replace must be deterministic, with no subquery.';
    throw new SparkError('DELTA_UNSUPPORTED_SUBQUERY', message, { span: term.span });
  }
  const check = constraintCheck(sqlText(condition), condition, columns, context);
  return {
    condition,
    error: (row) =>
      new SparkError(
        'DELTA_REPLACE_WHERE_MISMATCH',
        `The new rows must meet the condition of those that they replace. ${check.error(row).message.replace(/^\S+ /, '')}`,
      ),
  };
}
