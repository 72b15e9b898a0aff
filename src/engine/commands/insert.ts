import type { StoredTable } from '../../catalog/entries.js';
import { nameText } from '../../catalog/names.js';
import { notImplemented, SparkError } from '../../errors/spark-error.js';
import { castForInsert } from '../../functions/cast/assignment.js';
import { define } from '../../plan/build.js';
import type { Definition } from '../../plan/logical.js';
import { outputOf } from '../../plan/plan-tree.js';
import type { Insert } from '../../plan/syntax/statement.js';
import type { Batch } from '../../vector/batch.js';
import type { StatementRun } from '../statement-run.js';
import { defaultValue, withDefaults } from './column-defaults.js';
import { listedColumns, matchColumns } from './insert-columns.js';
import { rowsThatSurvive, type StaticPartition, staticPartition } from './partitions.js';

/** All rows are computed before any is stored, so a failed INSERT changes nothing. */
export async function insert(command: Insert, run: StatementRun): Promise<void> {
  const table = run.environment.requireRelation(command.table);
  if (table.kind === 'view') {
    if (table.query.kind === 'read') throw notImplemented('INSERT into files');
    const message = `${nameText(command.table)} is a view, and INSERT needs a table.`;
    throw new SparkError('EXPECT_TABLE_NOT_VIEW.NO_ALTERNATIVE', message);
  }
  const { contents } = table;
  if (contents.kind === 'read') throw notImplemented('INSERT into files');

  const partition = await staticPartition(command, table, run);
  const added = await computeRows(command, table, partition, run);
  if (command.overwrite) {
    const change = { table, partition, added, settings: run.settings };
    contents.overwrite(rowsThatSurvive(contents, change));
  }
  contents.append(added);
}

async function computeRows(
  command: Insert,
  table: StoredTable,
  partition: StaticPartition,
  run: StatementRun,
): Promise<Batch[]> {
  const { settings } = run;
  const open = table.columns.filter((column) => !partition.has(column));
  const target = { command, table, open, settings };
  const input = await run.analyze(await withDefaults(command.query, listedColumns(target), run));
  const produced = outputOf(input);
  const filled = matchColumns(produced, target);

  const definitions: Definition[] = [];
  for (const column of table.columns) {
    const value = filled.includes(column)
      ? castForInsert(produced[filled.indexOf(column)], column, settings)
      : (partition.get(column) ?? (await defaultValue(column, run)));
    definitions.push(define(column.name, value));
  }
  return run.collect({ kind: 'project', input, definitions });
}
