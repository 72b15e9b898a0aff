/** A partition is the rows that have its values, or else exists because it was declared. */
import type { GivenValues } from '../../analyzer/writes/partition-clause.js';
import { type Partition, partitionColumns, type StoredTable } from '../../catalog/entries.js';
import { nameText } from '../../catalog/names.js';
import { SparkError } from '../../errors/spark-error.js';
import type { Settings } from '../../settings/settings.js';
import type { Term } from '../../syntax/expression.js';
import type { Relation } from '../../syntax/relation.js';
import { partitionFolderName } from '../../tables/folder/partition-names.js';
import { type DataType } from '../../types/data-type.js';
import { castPrinter } from '../../types/value-text.js';
import type { Value } from '../../types/value.js';
import { rowsOf } from '../../vector/access.js';
import { sortedBy } from '../listing.js';
import type { StatementRun } from '../statement-run.js';

/** A column with no value given has NULL. */
export function partitionOf(given: GivenValues, table: StoredTable, settings: Settings): Partition {
  return partitionColumns(table).map(({ name, type }) =>
    textOf(given.get(name)?.value ?? null, type, settings),
  );
}

export function hasValues(
  given: GivenValues,
  table: StoredTable,
  settings: Settings,
): (partition: Partition) => boolean {
  const wanted = partitionOf(given, table, settings);
  return (partition) =>
    table.partitionedBy.every((name, at) => !given.has(name) || partition[at] === wanted[at]);
}

/** In the order of their paths. */
export async function listPartitions(table: StoredTable, run: StatementRun): Promise<Partition[]> {
  const columns = partitionColumns(table);
  if (columns.length === 0) return [];
  const items = columns.map(({ name }): Term => ({ kind: 'name', parts: [name] }));
  const input: Relation = { kind: 'select', input: await rowsIn(table, run), items };
  const batches = await run.collect(await run.analyze({ kind: 'distinct', input }));
  const filled = batches
    .flatMap((batch) => rowsOf(batch))
    .map((row) => row.map((value, at) => textOf(value, columns[at].type, run.settings)));
  const byPath = new Map(
    [...filled, ...table.declaredPartitions].map((each) => [partitionPath(each, table), each]),
  );
  return sortedBy(byPath, ([path]) => path).map(([, partition]) => partition);
}

/** The partitions that have the values, of which there must be one. */
export async function requirePartitions(
  given: GivenValues,
  table: StoredTable,
  run: StatementRun,
): Promise<Partition[]> {
  const found = (await listPartitions(table, run)).filter(hasValues(given, table, run.settings));
  if (found.length > 0) return found;
  const texts = [...given].map(
    ([name, { value, type }]) => `${name} = ${textOf(value, type, run.settings) ?? 'NULL'}`,
  );
  const message = `${nameText(table.name)} has no partition (${texts.join(', ')}).`;
  throw new SparkError('PARTITIONS_NOT_FOUND', message);
}

/** Such as `year=2024/month=1`. */
export function partitionPath(partition: Partition, { partitionedBy }: StoredTable): string {
  return partitionedBy
    .map((column, at) => partitionFolderName({ column, text: partition[at] }))
    .join('/');
}

export async function rowsIn(table: StoredTable, run: StatementRun): Promise<Relation> {
  return { kind: 'local', table: await run.environment.snapshotOf(table) };
}

export function textOf(value: Value, type: DataType, { timeZone }: Settings): string | null {
  return value === null ? null : castPrinter(type, timeZone, true)(value);
}
