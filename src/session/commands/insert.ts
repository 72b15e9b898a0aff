import type { Replacement } from '../../catalog/contents.js';
import { type Entry, type StoredTable, storedTable } from '../../catalog/entries.js';
import { EXTERNAL_CONTENTS, isExternal } from '../../catalog/external-table.js';
import type { Expression } from '../../logical/expression.js';
import type { LogicalPlan } from '../../logical/logical.js';
import { outputOf } from '../../logical/plan-tree.js';
import type { Insert, InsertDirectory, MultiInsert } from '../../syntax/statement.js';
import { setting } from '../../settings/settings.js';
import { unwrapped } from '../../syntax/frame.js';
import { writeTable } from '../../tables/folder/write.js';
import { schemaOf } from '../result-schema.js';
import { nextRun } from '../next-run.js';
import type { StatementRun } from '../statement-run.js';
import { defaultValue, withDefaults } from './column-defaults.js';
import { inFieldOrder } from './fields-by-name.js';
import { listedColumns, matchColumns } from './insert-columns.js';
import {
  type GivenValues,
  givenValues,
  hasValues,
  listPartitions,
  partitionOf,
  valuesByName,
} from './partitions.js';
import { storedRows } from './stored-rows.js';
import { redefine, requireTable } from './targets.js';

/** No row is stored before all are computed, so a failed INSERT changes nothing. */
export async function insert(command: Insert, run: StatementRun): Promise<void> {
  const viewed = await filesBehind(run.environment.requireRelation(command.table), run);
  const table = viewed ?? requireTable(command.table, 'INSERT', run);
  const given = await givenValues(command.partition, table, run);
  const rows = run.stream(await planRows(command, table, given, run));
  const isGiven = hasValues(given, table, run.settings);
  if (command.ifNotExists && (await listPartitions(table, run)).some(isGiven)) return;

  const replaces = command.overwrite ? overwritten(table, given, run) : 'nothing';
  if (isExternal(table)) run.state.forbidRerun();
  await table.contents.write(table, { rows, replaces }, run.settings);
  if (viewed) return run.state.forgetListings();

  // A partition that the clause names in full exists from now on, even with no rows.
  const isNamed = given.size > 0 && given.size === table.partitionedBy.length;
  const isDropped = isNamed || (replaces !== 'nothing' && replaces !== 'partitionsWritten');
  const kept = table.declaredPartitions.filter((partition) => !(isDropped && isGiven(partition)));
  const declaredPartitions = isNamed ? [...kept, partitionOf(given, table, run.settings)] : kept;
  const isSame = JSON.stringify(declaredPartitions) === JSON.stringify(table.declaredPartitions);
  if (table.statistics || !isSame) {
    redefine(table, { declaredPartitions, statistics: undefined }, run);
  }
}

export async function multiInsert({ inserts }: MultiInsert, run: StatementRun): Promise<void> {
  for (const command of inserts) {
    const next = nextRun(run);
    await (command.kind === 'insert' ? insert(command, next) : insertDirectory(command, next));
  }
}

export async function insertDirectory(command: InsertDirectory, run: StatementRun): Promise<void> {
  const { format, path, options, query } = command;
  const plan = await run.analyze(query);
  const target = { format, path, options, schema: schemaOf(plan), partitionBy: [] };
  await writeTable({ ...target, mode: 'overwrite' }, run.stream(plan), run.settings);
}

/** A temporary view of one folder can be written to as if it were a table there. */
async function filesBehind(entry: Entry, run: StatementRun): Promise<StoredTable | undefined> {
  const read = entry.kind === 'view' ? unwrapped(entry.query) : undefined;
  if (read?.kind !== 'read') return undefined;
  const { format, paths, options } = read;
  const [location] = paths;
  if (paths.length > 1 || (paths.length === 1 && typeof location !== 'string')) return undefined;
  const { schema, storage } = await run.state.open(read, run.settings);
  const ordinals = storage.kind === 'files' ? storage.partitionOrdinals : [];
  const partitionedBy = ordinals.map((ordinal) => schema.fields[ordinal].name);
  const layout = { columns: schema.fields, partitionedBy, declaredPartitions: [] };
  return storedTable({ ...entry, ...layout, format, location, options }, EXTERNAL_CONTENTS);
}

/** It replaces the partitions that match its clause or, in dynamic mode, those it has rows for. */
function overwritten(table: StoredTable, given: GivenValues, run: StatementRun): Replacement {
  const mode =
    table.options.partitionoverwritemode?.toUpperCase() ??
    setting(run.settings, 'spark.sql.sources.partitionOverwriteMode');
  if (mode === 'DYNAMIC' && given.size < table.partitionedBy.length) return 'partitionsWritten';
  return given.size === 0 ? 'all' : valuesByName(given);
}

async function planRows(
  command: Insert,
  table: StoredTable,
  given: GivenValues,
  run: StatementRun,
): Promise<LogicalPlan> {
  const { settings } = run;
  const open = table.columns.filter(({ name }) => !given.has(name));
  const target = { command, table, open, settings };
  const input = await run.analyze(await withDefaults(command.query, listedColumns(target), run));
  const produced = outputOf(input);
  const filled = matchColumns(produced, target);

  const values: Expression[] = [];
  for (const column of table.columns) {
    const value = filled.includes(column)
      ? produced[filled.indexOf(column)]
      : (given.get(column.name) ?? (await defaultValue(column, run)));
    values.push(command.byName ? inFieldOrder(value, column, run.environment) : value);
  }
  return storedRows(input, values, table, settings);
}
