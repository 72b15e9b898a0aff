import { checkCreatable, entryNamed, withEntry } from '../../catalog/catalog.js';
import type { StoredTable } from '../../catalog/entries.js';
import { MemoryTable } from '../../catalog/memory-table.js';
import { fullName, nameText } from '../../catalog/names.js';
import { notImplemented, SparkError } from '../../errors/spark-error.js';
import { passThrough } from '../../plan/build.js';
import { outputOf } from '../../plan/plan-tree.js';
import type { QualifiedName } from '../../plan/syntax/expression.js';
import type { ReadRelation } from '../../plan/syntax/relation.js';
import type { CreateTable } from '../../plan/syntax/statement.js';
import { setting } from '../../settings/settings.js';
import { structType } from '../../types/data-type.js';
import type { StatementRun } from '../statement-run.js';
import { checkDefault } from './column-defaults.js';
import { namesOf } from './column-names.js';
import { checkFormat, storedColumns } from './table-columns.js';

type Layout = Pick<StoredTable, 'columns' | 'contents' | 'load'>;

export async function createTable(command: CreateTable, run: StatementRun): Promise<void> {
  const name = fullName(command.name, 'permanent', run.environment);
  checkCreatable(run.state.catalog, name);
  if (command.onConflict === 'replace') {
    const message = `The session's catalog cannot replace a table. Drop ${nameText(command.name)}, and create it again.`;
    throw new SparkError('UNSUPPORTED_FEATURE.TABLE_OPERATION', message);
  }
  const existing = entryNamed(run.state.catalog, name);
  if (existing && command.onConflict === 'ignore') return;
  if (existing) {
    const message = `The ${existing.kind} ${nameText(name)} already exists. Drop it, choose another name, or add IF NOT EXISTS.`;
    throw new SparkError('TABLE_OR_VIEW_ALREADY_EXISTS', message);
  }

  const read = filesOf(command, run);
  const layout = await (read ? overFiles(read, command, run) : inMemory(name, command, run));
  for (const column of layout.columns) await checkDefault(column, run);
  const partitionStart = layout.columns.length - command.partitionedBy.length;
  const partitionedBy = namesOf(layout.columns.slice(partitionStart));
  const table: StoredTable = { kind: 'table', name, partitionedBy, ...layout };
  run.state.catalog = withEntry(run.state.catalog, table);
}

function formatOf({ format }: CreateTable, { settings }: StatementRun): string {
  return (format ?? setting(settings, 'spark.sql.sources.default')).toLowerCase();
}

function filesOf(command: CreateTable, run: StatementRun): ReadRelation | undefined {
  const { path = command.location, ...options } = command.options;
  if (path === undefined) return undefined;
  const { columns, partitionedBy } = command;
  const schema = columns && structType(storedColumns(columns, partitionedBy, run.settings));
  return { kind: 'read', format: formatOf(command, run), paths: [path], options, schema };
}

async function overFiles(
  read: ReadRelation,
  command: CreateTable,
  { state, settings }: StatementRun,
): Promise<Layout> {
  if (command.query) throw notImplemented('writing a table to files');
  const load = () => state.open(read, settings);
  return { columns: (read.schema ?? (await load()).schema).fields, contents: read, load };
}

async function inMemory(
  name: QualifiedName,
  command: CreateTable,
  run: StatementRun,
): Promise<Layout> {
  const plan = command.query && (await run.analyze(command.query));
  const declared = plan ? outputOf(plan) : command.columns;
  if (!declared) {
    const message = `${nameText(command.name)} has no columns. List them, add AS SELECT, or give a LOCATION.`;
    throw new SparkError('UNABLE_TO_INFER_SCHEMA', message);
  }
  const columns = storedColumns(declared, command.partitionedBy, run.settings);
  checkFormat(formatOf(command, run), columns);
  const contents = new MemoryTable(name[name.length - 1], structType(columns));
  if (plan) {
    const position = (name: string) => namesOf(declared).indexOf(name);
    const definitions = columns.map((column) => passThrough(outputOf(plan)[position(column.name)]));
    contents.append(await run.collect({ kind: 'project', input: plan, definitions }));
  }
  return { columns, contents, load: () => Promise.resolve(contents.snapshot()) };
}
