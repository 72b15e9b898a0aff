import { namesOf } from '../../analyzer/writes/column-names.js';
import { storedRows } from '../../analyzer/writes/stored-rows.js';
import { writeToStored } from '../../analyzer/writes/write.js';
import { checkCreatable, entryNamed, withEntry } from '../../catalog/catalog.js';
import { declaredField } from '../../catalog/declared-type.js';
import { isDelta, type StoredTable, type TableDefinition } from '../../catalog/entries.js';
import { addressOfPlace, isExternal, type TablePlace } from '../../catalog/external-table.js';
import { fullName, nameText } from '../../catalog/names.js';
import { shownPath } from '../../errors/secrets.js';
import { notImplemented, SparkError } from '../../errors/spark-error.js';
import type { LogicalPlan } from '../../logical/logical.js';
import { outputOf } from '../../logical/plan-tree.js';
import type { Write } from '../../logical/write.js';
import { setting } from '../../settings/settings.js';
import { Files } from '../../storage/files.js';
import type { QualifiedName } from '../../syntax/expression.js';
import type { CreateTable, CreateTableLike } from '../../syntax/statement.js';
import { partitionNames } from '../../tables/files/snapshot.js';
import { isUnborn } from '../../tables/folder/listing.js';
import { columnsOf } from '../listing.js';
import type { StatementRun } from '../statement-run.js';
import { checkDefault } from './check-default.js';
import { deltaCommands } from './delta/route.js';
import { described } from './properties.js';
import {
  asNullable,
  checkedBuckets,
  checkFormat,
  layoutColumns,
  storedLayout,
} from './table-columns.js';
import { alreadyExists } from './targets.js';
import { checkTimeAllowed } from '../../settings/time-type.js';

type Shape = Pick<TableDefinition, 'columns' | 'partitionedBy'>;

export async function createTable(command: CreateTable, run: StatementRun): Promise<void> {
  if (isDelta(sourceOf(command, run))) return (await deltaCommands()).createTable(command, run);
  const name = fullName(command.name, 'permanent', run.environment);
  if (command.onConflict === 'replace') {
    const message = `The session's catalog cannot replace a table. Add USING delta, or drop ${nameText(command.name)} and create it again.`;
    throw new SparkError('UNSUPPORTED_FEATURE.TABLE_OPERATION', message);
  }
  const existing = entryNamed(run.state.catalog, name);
  if (!existing) return storeTable(name, command, run);
  if (command.onConflict === 'fail') throw alreadyExists(existing);
}

/** It takes the source's columns, format, options and layout, but no rows, comment or properties. */
export async function createTableLike(command: CreateTableLike, run: StatementRun): Promise<void> {
  const source = run.environment.requireRelation(command.source);
  const table = source.kind === 'table' ? source : undefined;
  const { options = {}, partitionedBy = [], buckets } = table ?? {};
  const columns = await columnsOf(source, run);
  const layout = { columns, options, partitionedBy, buckets };
  const format = command.format ?? table?.format;
  return createTable({ ...command, kind: 'createTable', ...layout, format }, run);
}

/** Puts a new table in the place of whatever has its name. Only `replace` may overwrite files. */
export async function storeTable(
  name: QualifiedName,
  command: CreateTable,
  run: StatementRun,
): Promise<void> {
  const { table, write } = await analyzeNewTable(name, command, run);
  if (write && command.onConflict !== 'replace') await checkVacant(table, run);
  if (write) await run.collect(write);
  run.state.catalog = withEntry(run.state.catalog, table);
}

/** The table that a statement would make, and the write of its query's rows. */
export async function analyzeNewTable(
  name: QualifiedName,
  command: CreateTable,
  run: StatementRun,
): Promise<{ readonly table: StoredTable; readonly write?: Write }> {
  const { settings, state } = run;
  checkCreatable(state.catalog, name);
  const source = sourceOf(command, run);
  if (/^iceberg$/i.test(source.format) && (command.columns || source.location === undefined)) {
    throw notImplemented('making an Iceberg table (to name one, give its LOCATION and no columns)');
  }
  const plan = command.query && (await run.analyze(command.query));
  const shape = await shapeOf(command, plan, source, run);
  const { columns, partitionedBy } = storedLayout(shape, settings);
  checkFormat(source.format, columns);
  for (const { type } of command.columns ?? []) checkTimeAllowed(type, settings);
  if (
    command.columns?.some(
      ({ metadata = {} }) =>
        'delta.generationExpression' in metadata || 'delta.identity.start' in metadata,
    )
  ) {
    const message = 'Only a table USING delta has generated and identity columns.';
    throw new SparkError('UNSUPPORTED_FEATURE.TABLE_OPERATION', message);
  }
  for (const column of columns) await checkDefault(column, run);

  const table: StoredTable = {
    kind: 'table',
    name,
    columns,
    partitionedBy,
    declaredPartitions: [],
    buckets:
      command.buckets && checkedBuckets(command.buckets, { columns, partitionedBy }, settings),
    clusteredBy: command.clusteredBy && layoutColumns(command.clusteredBy, columns, settings),
    createdAt: Date.now(),
    ...source,
    ...described(command, 'TABLE'),
    rows: isExternal(source) ? undefined : state.newRows(),
  };
  if (!plan) return { table };
  const produced = outputOf(plan);
  const values = columns.map((column) => produced[namesOf(produced).indexOf(column.name)]);
  const mode = command.onConflict === 'replace' && !table.rows ? 'overwrite' : 'append';
  return {
    table,
    write: await writeToStored(table, storedRows(plan, values, table, settings), { mode }, run),
  };
}

function sourceOf(command: CreateTable, { settings }: StatementRun): TablePlace {
  const { path = command.location, ...options } = command.options;
  return {
    format: command.format ?? setting(settings, 'spark.sql.sources.default'),
    location: path === undefined ? undefined : new Files(settings).resolve(path),
    options,
  };
}

/** The columns come from the query, else from the statement, else from the files. */
async function shapeOf(
  command: CreateTable,
  plan: LogicalPlan | undefined,
  source: TablePlace,
  run: StatementRun,
): Promise<Shape> {
  const columns = plan ? outputOf(plan).map(declaredField).map(asNullable) : command.columns;
  if (columns) return { columns, partitionedBy: command.partitionedBy };
  if (!isExternal(source)) {
    const message = `${nameText(command.name)} has no columns. List them, add AS SELECT, or give a LOCATION.`;
    throw new SparkError('UNABLE_TO_INFER_SCHEMA', message);
  }
  if (command.partitionedBy.length > 0) {
    const message = 'With no columns listed, the partitions are those of the files.';
    throw new SparkError('SPECIFY_PARTITION_IS_NOT_ALLOWED', message);
  }
  const snapshot = await (await run.tableAt(addressOfPlace(source))).snapshot();
  return { columns: snapshot.schema.fields, partitionedBy: partitionNames(snapshot) };
}

async function checkVacant({ location }: TablePlace, { settings }: StatementRun): Promise<void> {
  if (location === undefined) return;
  const files = new Files(settings);
  const status = await files.status(location);
  const isEmpty = async () =>
    (await files.list(location)).length === 0 || isUnborn(location, files);
  if (!status || (status.isFolder && (await isEmpty()))) return;
  const message = `${shownPath(location)} is not empty, and a table made from a query would overwrite it.`;
  throw new SparkError('LOCATION_ALREADY_EXISTS', message);
}
