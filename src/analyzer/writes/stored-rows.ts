import { partitionColumns, type TableDefinition } from '../../catalog/entries.js';
import { castForInsert } from '../../functions/cast/assignment.js';
import { caseWhen, compare, define, literal } from '../../logical/build.js';
import type { Expression } from '../../logical/expression.js';
import type { LogicalPlan } from '../../logical/logical.js';
import type { Settings } from '../../settings/settings.js';
import { STRING } from '../../types/data-type.js';

/** Rows as a table stores them, from a value over `input` for each of its columns. */
export function storedRows(
  input: LogicalPlan,
  values: readonly Expression[],
  table: TableDefinition,
  settings: Settings,
): LogicalPlan {
  const partitions = partitionColumns(table);
  const definitions = table.columns.map((column, index) => {
    const value = castForInsert(values[index], column, settings);
    const isFolderName = partitions.includes(column) && column.type.kind === 'string';
    return define(column.name, isFolderName ? nullIfEmpty(value) : value);
  });
  return { kind: 'project', input, definitions };
}

/** Spark has no name for the partition of an empty string, and files its rows under NULL. */
function nullIfEmpty(text: Expression): Expression {
  const isEmpty = compare('=', text, literal('', STRING));
  return caseWhen([[isEmpty, literal(null, STRING)]], text);
}
