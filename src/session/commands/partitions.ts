/** A partition is the rows that have its values, or else exists because it was declared. */
import { type Partition, partitionColumns, type StoredTable } from '../../catalog/entries.js';
import { nameText } from '../../catalog/names.js';
import { SparkError } from '../../errors/spark-error.js';
import { literal } from '../../logical/build.js';
import type { Literal } from '../../logical/expression.js';
import type { Term } from '../../syntax/expression.js';
import type { Relation } from '../../syntax/relation.js';
import type { ColumnDefinition, PartitionClause } from '../../syntax/statement.js';
import type { Settings } from '../../settings/settings.js';
import { partitionFolderName } from '../../tables/folder/partition-names.js';
import { type DataType, STRING } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { castPrinter } from '../../types/value-text.js';
import { rowsOf } from '../../vector/access.js';
import { sortedBy } from '../listing.js';
import type { StatementRun } from '../statement-run.js';
import { storedValue } from './column-defaults.js';
import { findColumn } from './column-names.js';

/** The values that a PARTITION clause gives, by the names that the table has for the columns. */
export type GivenValues = ReadonlyMap<string, Literal>;

export async function givenValues(
  clause: PartitionClause,
  table: StoredTable,
  run: StatementRun,
): Promise<GivenValues> {
  const values = new Map<string, Literal>();
  for (const { column: name, value } of clause) {
    const column = findColumn(partitionColumns(table), name, run.settings);
    if (!column) {
      const message = `${nameText(table.name)} is not partitioned by \`${name}\`.`;
      throw new SparkError('PARTITIONS_NOT_FOUND', message);
    }
    if (!value) continue;
    const stored = await storedValue(readAs(column, value), column, run);
    values.set(column.name, stored.value === '' ? literal(null, stored.type) : stored);
  }
  return values;
}

/** For the statements other than INSERT, in which each column that is named needs a value. */
export function selectedValues(
  clause: PartitionClause,
  table: StoredTable,
  run: StatementRun,
): Promise<GivenValues> {
  const open = clause.find(({ value }) => !value);
  if (!open) return givenValues(clause, table, run);
  const message = `The partition column \`${open.column}\` needs a value.`;
  throw new SparkError('INVALID_SQL_SYNTAX.EMPTY_PARTITION_VALUE', message);
}

/** For a clause that must name one partition. */
export async function allValues(
  clause: PartitionClause,
  table: StoredTable,
  run: StatementRun,
): Promise<GivenValues> {
  const given = await selectedValues(clause, table, run);
  if (given.size === table.partitionedBy.length) return given;
  const message = `Give a value for each partition column: ${table.partitionedBy.join(', ')}.`;
  throw new SparkError('INVALID_QUERY', message);
}

/** Spark keeps a partition's value as text, so `p = '7'` suits a column of integers. */
function readAs({ type }: ColumnDefinition, value: Term): Term {
  const text: Term = { kind: 'cast', operand: value, type: STRING, isTry: false };
  return type.kind === 'string' ? text : { kind: 'cast', operand: text, type, isTry: false };
}

export function valuesByName(given: GivenValues): Map<string, Value> {
  return new Map([...given].map(([name, { value }]) => [name, value]));
}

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

export async function rowsIn(table: StoredTable, { settings }: StatementRun): Promise<Relation> {
  return { kind: 'local', table: await table.contents.load(table, settings) };
}

export function textOf(value: Value, type: DataType, { timeZone }: Settings): string | null {
  return value === null ? null : castPrinter(type, timeZone, true)(value);
}
