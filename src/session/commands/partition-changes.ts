/** TRUNCATE, and the forms of ALTER TABLE that are about partitions. */
import {
  allValues,
  type GivenValues,
  selectedValues,
  valuesByName,
} from '../../analyzer/writes/partition-clause.js';
import { storedRows } from '../../analyzer/writes/stored-rows.js';
import { deletion, writeToStored } from '../../analyzer/writes/write.js';
import type { Partition, StoredTable } from '../../catalog/entries.js';
import { isExternal } from '../../catalog/external-table.js';
import { nameText } from '../../catalog/names.js';
import { notImplemented, SparkError } from '../../errors/spark-error.js';
import { and, compare } from '../../logical/build.js';
import { outputOf } from '../../logical/plan-tree.js';
import type { PartitionChange } from '../../syntax/alteration.js';
import type { PartitionClause, Truncate } from '../../syntax/statement.js';
import type { StatementRun } from '../statement-run.js';
import { deltaCommands, findDelta } from './delta/route.js';
import {
  hasValues,
  listPartitions,
  partitionOf,
  partitionPath,
  requirePartitions,
  rowsIn,
} from './partitions.js';
import { namedTable, redefine } from './targets.js';

/** The partitions stay, with no rows. */
export async function truncate({ name, partition }: Truncate, run: StatementRun): Promise<void> {
  if (findDelta(name, run.environment))
    return (await deltaCommands()).truncate({ kind: 'truncate', name, partition }, run);
  const table = namedTable(name, 'TRUNCATE', run);
  if (isExternal(table)) {
    const message = `${nameText(name)} is an external table, which cannot be truncated.`;
    throw new SparkError('INVALID_QUERY', message);
  }
  const given = await selectedValues(partition, table, run);
  if (given.size > 0 && given.size === table.partitionedBy.length) {
    await requirePartitions(given, table, run);
  }
  const declaredPartitions = await listPartitions(table, run);
  await run.collect(await deletion(table, given.size === 0 ? undefined : valuesByName(given), run));
  redefine(table, { declaredPartitions, statistics: undefined }, run);
}

export async function changePartitions(
  table: StoredTable,
  change: PartitionChange,
  run: StatementRun,
): Promise<void> {
  switch (change.kind) {
    case 'recoverPartitions': {
      // Every folder of an external table is found at each read, so there is nothing to recover.
      if (table.partitionedBy.length > 0) return;
      const message = `${nameText(table.name)} is not partitioned.`;
      throw new SparkError('NOT_A_PARTITIONED_TABLE', message);
    }
    case 'addPartitions':
      return add(table, change.partitions, change.isLenient, run);
    case 'dropPartitions':
      return drop(table, change.partitions, change.isLenient, run);
    case 'renamePartition':
      return rename(table, change.from, change.to, run);
  }
}

async function add(
  table: StoredTable,
  clauses: readonly PartitionClause[],
  ifNotExists: boolean,
  run: StatementRun,
): Promise<void> {
  const existing = await listPartitions(table, run);
  const added: Partition[] = [];
  for (const clause of clauses) {
    const given = await allValues(clause, table, run);
    const found = [...existing, ...added].find(hasValues(given, table, run.settings));
    if (!found) added.push(partitionOf(given, table, run.settings));
    else if (!ifNotExists) throw partitionExists(found, table);
  }
  redefine(table, { declaredPartitions: [...table.declaredPartitions, ...added] }, run);
}

async function drop(
  table: StoredTable,
  clauses: readonly PartitionClause[],
  ifExists: boolean,
  run: StatementRun,
): Promise<void> {
  if (isExternal(table)) throw notImplemented('dropping a partition of an external table');
  const dropped: GivenValues[] = [];
  for (const clause of clauses) dropped.push(await selectedValues(clause, table, run));
  for (const given of ifExists ? [] : dropped) await requirePartitions(given, table, run);
  for (const given of dropped) {
    await run.collect(await deletion(table, valuesByName(given), run));
  }
  const declaredPartitions = table.declaredPartitions.filter(
    (partition) => !dropped.some((given) => hasValues(given, table, run.settings)(partition)),
  );
  redefine(table, { declaredPartitions, statistics: undefined }, run);
}

async function rename(
  table: StoredTable,
  oldClause: PartitionClause,
  newClause: PartitionClause,
  run: StatementRun,
): Promise<void> {
  const { settings } = run;
  const from = await allValues(oldClause, table, run);
  const to = await allValues(newClause, table, run);
  if (isExternal(table)) throw notImplemented('renaming a partition of an external table');
  await requirePartitions(from, table, run);
  const taken = (await listPartitions(table, run)).find(hasValues(to, table, settings));
  if (taken) throw partitionExists(taken, table);

  const input = await run.analyze(await rowsIn(table, run));
  const columns = outputOf(input);
  const tests = columns.flatMap((column) => {
    const value = from.get(column.name);
    return value ? [compare('<=>', column, value)] : [];
  });
  const values = columns.map((column) => to.get(column.name) ?? column);
  const moved = storedRows(
    { kind: 'filter', input, condition: and(tests) },
    values,
    table,
    settings,
  );
  const how = { mode: 'overwrite', partitions: valuesByName(from) } as const;
  await run.collect(await writeToStored(table, moved, how, run));

  const isOld = hasValues(from, table, settings);
  const others = table.declaredPartitions.filter((partition) => !isOld(partition));
  redefine(table, { declaredPartitions: [...others, partitionOf(to, table, settings)] }, run);
}

function partitionExists(partition: Partition, table: StoredTable): SparkError {
  const message = `${nameText(table.name)} already has the partition ${partitionPath(partition, table)}.`;
  return new SparkError('PARTITIONS_ALREADY_EXIST', message);
}
