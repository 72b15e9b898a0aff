import { findRepeatedName, requireColumn } from '../../analyzer/writes/column-names.js';
import { defaultValue } from '../../analyzer/writes/defaults.js';
import { storedRows } from '../../analyzer/writes/stored-rows.js';
import { writeToStored } from '../../analyzer/writes/write.js';
import type { StoredTable } from '../../catalog/entries.js';
import { isExternal } from '../../catalog/external-table.js';
import { nameText } from '../../catalog/names.js';
import { notImplemented, SparkError } from '../../errors/spark-error.js';
import type { Expression } from '../../logical/expression.js';
import { outputOf } from '../../logical/plan-tree.js';
import { Files } from '../../storage/files.js';
import type { AlterTable, ColumnChange, NewColumn, TableChange } from '../../syntax/alteration.js';
import type { ColumnDefinition } from '../../syntax/statement.js';
import { typeName, typeSql } from '../../types/data-type.js';
import type { StatementRun } from '../statement-run.js';
import { checkDefault } from './check-default.js';
import { changePartitions } from './partition-changes.js';
import { rowsIn } from './partitions.js';
import { withProperties } from './properties.js';
import { newNameOf } from './rename.js';
import { checkFormat, layoutColumns, storedLayout } from './table-columns.js';
import { deltaCommands, findDelta } from './delta/route.js';
import { namedTable, redefine, replaceEntry } from './targets.js';

/** The changes that leave a Delta table's log alone. */
const OF_ENTRIES: TableChange['kind'][] = ['rename', 'setLocation', 'setOptions'];
const ALSO_OF_VIEWS: TableChange['kind'][] = ['rename', 'setProperties', 'unsetProperties'];

export async function alterTable({ name, change }: AlterTable, run: StatementRun): Promise<void> {
  const found = findDelta(name, run.environment);
  if (found && !(found.entry && OF_ENTRIES.includes(change.kind)))
    return (await deltaCommands()).alterTable(change, found, run);
  const entry = run.environment.requireRelation(name);
  if (entry.kind === 'view' && change.kind === 'rename' && entry.lifetime !== 'permanent') {
    return replaceEntry(entry, { ...entry, name: newNameOf(entry, change.to, run) }, run);
  }
  if (entry.kind === 'view' && ALSO_OF_VIEWS.includes(change.kind)) {
    const message = `${nameText(name)} is a view. Use ALTER VIEW.`;
    throw new SparkError('EXPECT_TABLE_NOT_VIEW.USE_ALTER_VIEW', message);
  }
  const table = namedTable(name, 'this statement', run);
  switch (change.kind) {
    case 'refused':
      throw refusal(table, change.operation);
    case 'renameColumn':
    case 'dropColumns':
    case 'addConstraint':
    case 'dropConstraint':
      throw refusal(table, change.kind.replace(/[A-Z]/, ' $&').toUpperCase());
    case 'rename':
      return redefine(table, { name: newNameOf(table, change.to, run) }, run);
    case 'setComment':
    case 'setProperties':
    case 'unsetProperties':
      return redefine(table, withProperties(table, change, 'TABLE'), run);
    case 'setOptions':
      return redefine(table, { options: { ...table.options, ...change.options } }, run);
    case 'setLocation':
      if (table.location === undefined || table.isManaged)
        throw notImplemented('SET LOCATION of a managed table');
      return redefine(table, { location: new Files(run.settings).resolve(change.location) }, run);
    case 'clusterBy': {
      const { columns } = change;
      const clusteredBy = columns && layoutColumns(columns, table.columns, run.settings);
      return redefine(table, { clusteredBy }, run);
    }
    case 'addColumns':
      return addColumns(table, change.columns, run);
    case 'alterColumns':
      return alterColumns(table, change.changes, run);
    default:
      return changePartitions(table, change, run);
  }
}

function refusal(table: StoredTable, operation: string): SparkError {
  if (/^(jdbc|iceberg)$/i.test(table.format)) {
    return notImplemented(`${operation} for a table USING ${table.format}`);
  }
  const message = `${nameText(table.name)} is a table of files, and does not support ${operation}. A table USING delta does.`;
  return new SparkError('UNSUPPORTED_FEATURE.TABLE_OPERATION', message);
}

/** The rows that are there get the new columns' defaults, as they are now. */
async function addColumns(
  table: StoredTable,
  given: readonly NewColumn[],
  run: StatementRun,
): Promise<void> {
  if (given.some(({ parent }) => parent)) throw refusal(table, 'adding a nested column');
  // A new column of a table of files goes last, whatever position it is given.
  const added = given.map(({ position: _, ...column }) => column);
  const { settings, state } = run;
  if (added.some(({ nullable }) => !nullable)) {
    throw new SparkError('INVALID_QUERY', 'A column that is added cannot be NOT NULL.');
  }
  const { columns } = storedLayout({ ...table, columns: [...table.columns, ...added] }, settings);
  checkFormat(table.format, columns);
  for (const column of added) await checkDefault(column, run);
  if (isExternal(table)) {
    if (added.every((column) => !column.default)) return redefine(table, { columns }, run);
    throw notImplemented('adding a column with a default to an external table');
  }

  const altered: StoredTable = { ...table, columns, rows: state.newRows() };
  const input = await run.analyze(await rowsIn(table, run));
  const values: Expression[] = [];
  for (const column of columns) {
    const old = outputOf(input).find(({ name }) => name === column.name);
    values.push(old ?? (await defaultValue(column, run)));
  }
  const rows = storedRows(input, values, altered, settings);
  await run.collect(await writeToStored(altered, rows, { mode: 'append' }, run));
  replaceEntry(table, altered, run);
}

async function alterColumns(
  table: StoredTable,
  changes: readonly ColumnChange[],
  run: StatementRun,
): Promise<void> {
  const names = changes.map(({ name }) => nameText(name));
  const repeated = findRepeatedName(names, run.settings);
  if (repeated !== undefined) {
    const message = `One statement cannot change ${repeated} twice.`;
    throw new SparkError('NOT_SUPPORTED_CHANGE_SAME_COLUMN', message);
  }
  const columns = [...table.columns];
  for (const change of changes) {
    const column = requireColumn(table.columns, change.name[0], run.settings);
    const altered = alteredColumn(column, change, table);
    await checkDefault(altered, run);
    columns[columns.indexOf(column)] = altered;
  }
  redefine(table, { columns }, run);
}

function alteredColumn(
  column: ColumnDefinition,
  change: ColumnChange,
  table: StoredTable,
): ColumnDefinition {
  if (change.name.length > 1) throw refusal(table, 'changing a nested column');
  if (change.position) throw refusal(table, 'moving a column');
  if (change.nullable !== undefined) throw refusal(table, 'changing NOT NULL');
  const { name, type, nullable } = column;
  if (table.partitionedBy.includes(name)) {
    const message = `\`${name}\` is a partition column, which cannot be changed.`;
    throw new SparkError('CANNOT_ALTER_PARTITION_COLUMN', message);
  }
  if (change.type && typeName(change.type) !== typeName(type)) {
    const message = `\`${name}\` is ${typeSql(type)} in the stored rows, and cannot become ${typeSql(change.type)}.`;
    throw new SparkError('NOT_SUPPORTED_CHANGE_COLUMN', message);
  }
  const { comment } = change;
  const metadata = comment === undefined ? column.metadata : { ...column.metadata, comment };
  const { default: term, defaultText } = change.default ?? column;
  return { name, type, nullable, metadata, default: term, defaultText };
}
