import { checkCreatable, entryNamed, withEntry } from '../../catalog/catalog.js';
import { declaredField } from '../../catalog/declared-type.js';
import { storedTable, type TableDefinition } from '../../catalog/entries.js';
import { EXTERNAL_CONTENTS, isExternal, readOf } from '../../catalog/external-table.js';
import { fullName, nameText } from '../../catalog/names.js';
import { SparkError } from '../../errors/spark-error.js';
import type { LogicalPlan } from '../../logical/logical.js';
import { outputOf } from '../../logical/plan-tree.js';
import { shownPath } from '../../errors/secrets.js';
import type { QualifiedName } from '../../syntax/expression.js';
import type { CreateTable, CreateTableLike } from '../../syntax/statement.js';
import { setting } from '../../settings/settings.js';
import { openTable } from '../../tables/open.js';
import { Files } from '../../storage/files.js';
import { columnsOf } from '../listing.js';
import type { StatementRun } from '../statement-run.js';
import { checkDefault } from './column-defaults.js';
import { namesOf } from './column-names.js';
import { described } from './properties.js';
import { storedRows } from './stored-rows.js';
import { checkedBuckets, checkFormat, layoutColumns, storedColumns } from './table-columns.js';
import { alreadyExists } from './targets.js';

type Source = Pick<TableDefinition, 'format' | 'location' | 'options'>;
type Shape = Pick<TableDefinition, 'columns' | 'partitionedBy'>;

export async function createTable(command: CreateTable, run: StatementRun): Promise<void> {
  const name = fullName(command.name, 'permanent', run.environment);
  if (command.onConflict === 'replace') {
    const message = `The session's catalog cannot replace a table. Drop ${nameText(command.name)}, and create it again.`;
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
  const { settings, state } = run;
  checkCreatable(state.catalog, name);
  const source = sourceOf(command, run);
  const plan = command.query && (await run.analyze(command.query));
  const shape = await shapeOf(command, plan, source, run);
  const columns = storedColumns(shape.columns, shape.partitionedBy, settings);
  checkFormat(source.format, columns);
  for (const column of columns) await checkDefault(column, run);

  const partitionedBy = namesOf(columns.slice(columns.length - shape.partitionedBy.length));
  const definition: TableDefinition = {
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
  };
  const contents = isExternal(source) ? EXTERNAL_CONTENTS : state.newContents();
  if (plan) {
    if (command.onConflict !== 'replace') await checkVacant(source, run);
    const produced = outputOf(plan);
    const values = columns.map((column) => produced[namesOf(produced).indexOf(column.name)]);
    const rows = run.stream(storedRows(plan, values, definition, settings));
    // A table over JDBC may hold rows that nobody asked to replace.
    const mustKeep = source.location === undefined && command.onConflict !== 'replace';
    await contents.write(definition, { rows, replaces: mustKeep ? 'nothing' : 'all' }, settings);
  }
  state.catalog = withEntry(state.catalog, storedTable(definition, contents));
}

function sourceOf(command: CreateTable, { settings }: StatementRun): Source {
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
  source: Source,
  { settings }: StatementRun,
): Promise<Shape> {
  const columns = plan ? outputOf(plan).map(declaredField) : command.columns;
  if (columns) return { columns, partitionedBy: command.partitionedBy };
  if (!isExternal(source)) {
    const message = `${nameText(command.name)} has no columns. List them, add AS SELECT, or give a LOCATION.`;
    throw new SparkError('UNABLE_TO_INFER_SCHEMA', message);
  }
  if (command.partitionedBy.length > 0) {
    const message = 'With no columns listed, the partitions are those of the files.';
    throw new SparkError('SPECIFY_PARTITION_IS_NOT_ALLOWED', message);
  }
  const { schema, storage } = await openTable(readOf(source), settings);
  const ordinals = storage.kind === 'files' ? storage.partitionOrdinals : [];
  return {
    columns: schema.fields,
    partitionedBy: ordinals.map((ordinal) => schema.fields[ordinal].name),
  };
}

async function checkVacant({ location }: Source, { settings }: StatementRun): Promise<void> {
  if (location === undefined) return;
  const files = new Files(settings);
  const status = await files.status(location);
  if (!status || (status.isFolder && (await files.list(location)).length === 0)) return;
  const message = `${shownPath(location)} is not empty, and a table made from a query would overwrite it.`;
  throw new SparkError('LOCATION_ALREADY_EXISTS', message);
}
