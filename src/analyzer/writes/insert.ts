/** INSERT INTO, INSERT OVERWRITE and INSERT OVERWRITE DIRECTORY. */
import { requireTable } from '../../catalog/catalog.js';
import type { Entry, StoredTable } from '../../catalog/entries.js';
import { SparkError } from '../../errors/spark-error.js';
import type { Expression } from '../../logical/expression.js';
import type { LogicalPlan } from '../../logical/logical.js';
import { outputOf } from '../../logical/plan-tree.js';
import type { Change } from '../../logical/table.js';
import type { Write } from '../../logical/write.js';
import { unwrapped } from '../../syntax/frame.js';
import type { Insert, InsertDirectory } from '../../syntax/statement.js';
import { partitionNames } from '../../tables/files/snapshot.js';
import { defaultValue, withDefaults } from './defaults.js';
import { inFieldOrder } from './fields-by-name.js';
import { listedColumns, matchColumns } from './insert-columns.js';
import { type GivenValues, givenValues, valuesByName } from './partition-clause.js';
import type { WriteScope } from './scope.js';
import { storedRows } from './stored-rows.js';
import { analyzeSave, overwritesDynamically, writeToStored } from './write.js';

export interface AnalyzedInsert {
  readonly write: Write;
  /** The values of its PARTITION clause. */
  readonly given: GivenValues;
}

export async function analyzeInsert(command: Insert, scope: WriteScope): Promise<AnalyzedInsert> {
  const entry = scope.environment.requireRelation(command.table);
  const table = (await filesBehind(entry, scope)) ?? requireTable(entry, command.table, 'INSERT');
  if (command.replaceWhere) {
    const message = 'Only a Delta table has REPLACE WHERE. Use INSERT OVERWRITE.';
    throw new SparkError('UNSUPPORTED_FEATURE.TABLE_OPERATION', message);
  }
  const given = await givenValues(command.partition, table, scope);
  const input = await planRows(command, table, given, scope);
  const { overwrite, options } = command;
  const mode = overwrite ? 'overwrite' : 'append';
  const partitions = overwrite ? overwritten(command, table, given, scope) : undefined;
  return { given, write: await writeToStored(table, input, { mode, partitions, options }, scope) };
}

export function analyzeInsertDirectory(
  command: InsertDirectory,
  scope: WriteScope,
): Promise<Write> {
  const { format, path, options, query } = command;
  const address = { format, paths: [path], options };
  return analyzeSave({ address, mode: 'overwrite', partitionedBy: [], query }, scope);
}

/** A temporary view of one folder can be written to as if it were a table there. */
async function filesBehind(entry: Entry, scope: WriteScope): Promise<StoredTable | undefined> {
  const read = entry.kind === 'view' ? unwrapped(entry.query) : undefined;
  if (read?.kind !== 'read' || read.paths.length > 1 || read.contents?.length) return undefined;
  const { format, paths, options } = read;
  const snapshot = await scope.environment.open(read);
  const layout = { columns: snapshot.schema.fields, partitionedBy: partitionNames(snapshot) };
  return {
    ...entry,
    kind: 'table',
    ...layout,
    declaredPartitions: [],
    format,
    location: paths.at(0),
    options,
  };
}

/** It replaces the partitions that match its clause or, in dynamic mode, those it has rows for. */
function overwritten(
  { options }: Insert,
  table: StoredTable,
  given: GivenValues,
  { settings }: WriteScope,
): Change['partitions'] {
  const isDynamic = overwritesDynamically({ ...table.options, ...options }, settings);
  if (isDynamic && given.size < table.partitionedBy.length) return 'written';
  return given.size === 0 ? undefined : valuesByName(given);
}

async function planRows(
  command: Insert,
  table: StoredTable,
  given: GivenValues,
  scope: WriteScope,
): Promise<LogicalPlan> {
  const { settings } = scope;
  const open = table.columns.filter(({ name }) => !given.has(name));
  const target = { command, table, open, settings };
  const input = await scope.analyze(
    await withDefaults(command.query, listedColumns(target), scope),
  );
  const produced = outputOf(input);
  const filled = matchColumns(produced, target);

  const values: Expression[] = [];
  for (const column of table.columns) {
    const value = filled.includes(column)
      ? produced[filled.indexOf(column)]
      : (given.get(column.name) ?? (await defaultValue(column, scope)));
    values.push(command.byName ? inFieldOrder(value, column, scope.environment) : value);
  }
  return storedRows(input, values, table, settings);
}
