/** Which of a query's columns goes into which of a table's. */
import type { StoredTable } from '../../catalog/entries.js';
import { nameText } from '../../catalog/names.js';
import { SparkError } from '../../errors/spark-error.js';
import type { Column } from '../../logical/expression.js';
import type { Settings } from '../../settings/settings.js';
import type { ColumnDefinition, Insert } from '../../syntax/statement.js';
import {
  checkDistinctNames,
  findColumn,
  findRepeatedName,
  namesOf,
  requireColumn,
} from './column-names.js';

export interface InsertTarget {
  readonly command: Insert;
  readonly table: StoredTable;
  /** The columns that the PARTITION clause gives no value. */
  readonly open: readonly ColumnDefinition[];
  readonly settings: Settings;
}

/** The columns that the query's columns fill by position: those listed, or else all. */
export function listedColumns(target: InsertTarget): readonly ColumnDefinition[] {
  const { command, table, open, settings } = target;
  if (!command.columnNames) return open;
  checkDistinctNames(command.columnNames, settings);
  return command.columnNames.map((name) => {
    const column = requireColumn(table.columns, name, settings);
    if (open.includes(column)) return column;
    const message = `PARTITION gives \`${name}\` its value, so the list of columns cannot hold it.`;
    throw new SparkError('STATIC_PARTITION_COLUMN_IN_INSERT_COLUMN_LIST', message);
  });
}

/** For each of the query's columns, the table's column that it fills. */
export function matchColumns(
  produced: readonly Column[],
  target: InsertTarget,
): readonly ColumnDefinition[] {
  if (target.command.byName) return matchByName(produced, target);
  const listed = listedColumns(target);
  if (listed.length !== produced.length) throw arityMismatch(listed, produced, target);
  return listed;
}

function matchByName(produced: readonly Column[], target: InsertTarget): ColumnDefinition[] {
  const { open, settings } = target;
  if (produced.length > open.length) throw arityMismatch(open, produced, target);
  const repeated = findRepeatedName(namesOf(produced), settings);
  if (repeated !== undefined) {
    const message = `The query has two columns named \`${repeated}\`. Rename or remove one.`;
    throw new SparkError('INCOMPATIBLE_DATA_FOR_TABLE.AMBIGUOUS_COLUMN_NAME', message);
  }
  return produced.map(({ name }) => openColumn(name, target));
}

function openColumn(name: string, { table, open, settings }: InsertTarget): ColumnDefinition {
  const column = findColumn(open, name, settings);
  if (column) return column;
  const message = `\`${name}\` is not among the columns of ${nameText(table.name)} to fill: ${namesOf(open).join(', ')}.`;
  throw new SparkError('INCOMPATIBLE_DATA_FOR_TABLE.EXTRA_COLUMNS', message);
}

function arityMismatch(
  wanted: readonly ColumnDefinition[],
  produced: readonly Column[],
  { command, table, open }: InsertTarget,
): SparkError {
  const message = `${nameText(table.name)} takes the columns (${namesOf(wanted).join(', ')}), but the query gives (${namesOf(produced).join(', ')}).`;
  if (open.length < table.columns.length && !command.columnNames) {
    return new SparkError('INSERT_PARTITION_COLUMN_ARITY_MISMATCH', message);
  }
  const fault = wanted.length > produced.length ? 'NOT_ENOUGH' : 'TOO_MANY';
  return new SparkError(`INSERT_COLUMN_ARITY_MISMATCH.${fault}_DATA_COLUMNS`, message);
}
