import {
  type AnalyzedInsert,
  analyzeInsert,
  analyzeInsertDirectory,
} from '../../analyzer/writes/insert.js';
import type { StoredTable } from '../../catalog/entries.js';
import type { Insert, InsertDirectory, MultiInsert } from '../../syntax/statement.js';
import type { StatementRun } from '../statement-run.js';
import { deltaCommands, findChangeable } from './delta/route.js';
import { hasValues, listPartitions, partitionOf } from './partitions.js';
import { redefine } from './targets.js';

export async function insert(command: Insert, run: StatementRun): Promise<void> {
  await (
    await analyzed(command, run)
  )();
}

/** Gives the step that runs it. */
async function analyzed(command: Insert, run: StatementRun): Promise<() => Promise<unknown>> {
  const found = findChangeable(command.table, run.environment);
  if (!found) {
    const write = await analyzeInsert(command, run);
    return () => runInsert(command, write, run);
  }
  const delta = await deltaCommands();
  const planned = await delta.planInsert(command, found, run);
  return () => delta.runWrite(planned, run);
}

export async function insertDirectory(command: InsertDirectory, run: StatementRun): Promise<void> {
  await run.collect(await analyzeInsertDirectory(command, run));
}

/** All are analyzed before any runs, so they read the same rows, and a mistake in one stops all. */
export async function multiInsert({ inserts }: MultiInsert, run: StatementRun): Promise<void> {
  const steps: (() => Promise<unknown>)[] = [];
  for (const command of inserts) {
    if (command.kind === 'insert') {
      steps.push(await analyzed(command, run));
    } else {
      const write = await analyzeInsertDirectory(command, run);
      steps.push(() => run.collect(write));
    }
  }
  for (const step of steps) await step();
}

async function runInsert(
  command: Insert,
  insertion: AnalyzedInsert,
  run: StatementRun,
): Promise<void> {
  const entry = run.next().environment.requireRelation(command.table);
  if (entry.kind === 'table' && command.ifNotExists) {
    const isGiven = hasValues(insertion.given, entry, run.settings);
    if ((await listPartitions(entry, run)).some(isGiven)) return;
  }
  await run.collect(insertion.write);
  if (entry.kind === 'view') run.state.forgetListings();
  else updateDefinition(entry, insertion, run);
}

/** A partition that the clause names in full exists from now on, even with no rows. */
function updateDefinition(
  table: StoredTable,
  { write, given }: AnalyzedInsert,
  run: StatementRun,
): void {
  const { mode, partitions } = write.change;
  const isGiven = hasValues(given, table, run.settings);
  const isNamed = given.size > 0 && given.size === table.partitionedBy.length;
  const isDropped = isNamed || (mode === 'overwrite' && partitions !== 'written');
  const kept = table.declaredPartitions.filter((partition) => !(isDropped && isGiven(partition)));
  const declaredPartitions = isNamed ? [...kept, partitionOf(given, table, run.settings)] : kept;
  const isSame = JSON.stringify(declaredPartitions) === JSON.stringify(table.declaredPartitions);
  if (table.statistics || !isSame)
    redefine(table, { declaredPartitions, statistics: undefined }, run);
}
