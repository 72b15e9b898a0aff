/** The PARTITION clause of INSERT. A partition in memory is the rows that have its values. */
import type { StoredTable } from '../../catalog/entries.js';
import type { MemoryTable } from '../../catalog/memory-table.js';
import { nameText } from '../../catalog/names.js';
import { SparkError } from '../../errors/spark-error.js';
import type { Literal } from '../../plan/expression.js';
import type { Term } from '../../plan/syntax/expression.js';
import type { ColumnDefinition, Insert } from '../../plan/syntax/statement.js';
import { setting, type Settings } from '../../settings/settings.js';
import { valueKey } from '../../types/compare.js';
import { STRING, structType } from '../../types/data-type.js';
import type { Value } from '../../types/value.js';
import { valueAt } from '../../vector/access.js';
import type { Batch } from '../../vector/batch.js';
import { take } from '../../vector/reshape.js';
import type { StatementRun } from '../statement-run.js';
import { storedValue } from './column-defaults.js';
import { checkDistinctNames, findColumn } from './column-names.js';

/** The partition columns that the clause gives a value. */
export type StaticPartition = ReadonlyMap<ColumnDefinition, Literal>;

export async function staticPartition(
  { partition }: Insert,
  table: StoredTable,
  run: StatementRun,
): Promise<StaticPartition> {
  const names = partition.map(({ column }) => column);
  checkDistinctNames(names, run.settings);
  const values = new Map<ColumnDefinition, Literal>();
  for (const { column: name, value } of partition) {
    const column = findColumn(partitionColumns(table), name, run.settings);
    if (!column) {
      const message = `${nameText(table.name)} is not partitioned by \`${name}\`.`;
      throw new SparkError('PARTITIONS_NOT_FOUND', message);
    }
    if (value) values.set(column, await storedValue(readAs(column, value), column, run));
  }
  return values;
}

/** Spark keeps a partition's value as text, so `p = '7'` suits a column of integers. */
function readAs({ type }: ColumnDefinition, value: Term): Term {
  const text: Term = { kind: 'cast', operand: value, type: STRING, isTry: false };
  return type.kind === 'string' ? text : { kind: 'cast', operand: text, type, isTry: false };
}

interface Overwrite {
  readonly table: StoredTable;
  readonly partition: StaticPartition;
  readonly added: readonly Batch[];
  readonly settings: Settings;
}

/**
 * The rows that INSERT OVERWRITE leaves. It replaces the partitions that match its clause or, in
 * dynamic mode, those that it has rows for.
 */
export function rowsThatSurvive(contents: MemoryTable, overwrite: Overwrite): Batch[] {
  const { table, partition, added, settings } = overwrite;
  const isDynamic =
    setting(settings, 'spark.sql.sources.partitionOverwriteMode') === 'DYNAMIC' &&
    partition.size < table.partitionedBy.length;
  const columns = isDynamic ? partitionColumns(table) : [...partition.keys()];
  if (columns.length === 0) return [];

  const keyOf = (values: readonly Value[]) => valueKey(values, structType(columns));
  const ordinals = columns.map((column) => table.columns.indexOf(column));
  const keysOf = (batch: Batch) =>
    Array.from({ length: batch.rowCount }, (_, row) =>
      keyOf(ordinals.map((ordinal) => valueAt(batch.columns[ordinal], row))),
    );
  const replaced = new Set(
    isDynamic ? added.flatMap(keysOf) : [keyOf([...partition.values()].map(({ value }) => value))],
  );
  return contents.batches().map((batch) => {
    const rows = Int32Array.from(
      keysOf(batch).flatMap((key, row) => (replaced.has(key) ? [] : row)),
    );
    return { columns: batch.columns.map((vector) => take(vector, rows)), rowCount: rows.length };
  });
}

function partitionColumns({ columns, partitionedBy }: StoredTable): ColumnDefinition[] {
  return columns.filter(({ name }) => partitionedBy.includes(name));
}
