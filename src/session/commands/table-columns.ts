/** Spark's rules for the columns of a table in a file format, which hold for one in memory too. */
import {
  checkCollationsKnown,
  checkDistinctNames,
  findColumn,
  namesOf,
} from '../../analyzer/writes/column-names.js';
import type { TableDefinition } from '../../catalog/entries.js';
import { SparkError } from '../../errors/spark-error.js';
import { didYouMean } from '../../errors/suggest.js';
import type { Settings } from '../../settings/settings.js';
import type { Buckets, ColumnDefinition } from '../../syntax/statement.js';
import { isTableKind } from '../../tables/kinds.js';
import {
  containsType,
  type DataType,
  type Field,
  isNested,
  typeSql,
  withNullableParts,
} from '../../types/data-type.js';

const MOST_BUCKETS = 100_000;

type Layout = Pick<TableDefinition, 'columns' | 'partitionedBy'>;

/** All columns become nullable, and the partition columns come last. */
export function storedLayout(table: Layout, settings: Settings): Layout {
  const { columns: declared, partitionedBy } = table;
  checkDistinctNames(namesOf(declared), settings);
  checkDistinctNames(partitionedBy, settings);
  const partitions = partitionedBy.map((name) => partitionColumn(name, declared, settings));
  const data = declared.filter((column) => !partitions.includes(column));
  if (data.length === 0 && partitions.length > 0) {
    const message = 'A table needs at least one column that it is not partitioned by.';
    throw new SparkError('ALL_PARTITION_COLUMNS_NOT_ALLOWED', message);
  }
  const columns = [...data, ...partitions].map(asNullable);
  return { columns, partitionedBy: namesOf(partitions) };
}

export function asNullable(column: ColumnDefinition): ColumnDefinition {
  return { ...column, type: withNullableParts(column.type), nullable: true };
}

/** Buckets are recorded and shown. They lay out files for a cluster, and change no answer. */
export function checkedBuckets(
  buckets: Buckets,
  table: Pick<TableDefinition, 'columns' | 'partitionedBy'>,
  settings: Settings,
): Buckets {
  const { count } = buckets;
  if (count < 1 || count > MOST_BUCKETS) {
    throw new SparkError('INVALID_BUCKET_COUNT', `A table has from 1 to ${MOST_BUCKETS} buckets.`);
  }
  const columns = layoutColumns(buckets.columns, table.columns, settings);
  const sortedBy = layoutColumns(buckets.sortedBy, table.columns, settings);
  const both = [...columns, ...sortedBy].find((name) => table.partitionedBy.includes(name));
  if (both === undefined) return { count, columns, sortedBy };
  throw new SparkError('INVALID_QUERY', `\`${both}\` cannot make both partitions and buckets.`);
}

/** The table's own spelling of the columns that it is clustered or sorted by. */
export function layoutColumns(
  names: readonly string[],
  declared: readonly ColumnDefinition[],
  settings: Settings,
): string[] {
  checkDistinctNames(names, settings);
  return names.map((name) => declaredColumn(name, declared, settings).name);
}

export function checkFormat(written: string, columns: readonly Field[]): void {
  checkCollationsKnown(columns);
  const format = written.toLowerCase();
  if (!isTableKind(format) && format !== 'hive') {
    const message = `There is no format \`${written}\`. Use one such as parquet, csv or json.`;
    throw new SparkError('DATA_SOURCE_NOT_FOUND', message);
  }
  const refused = columns.find(({ type }) => containsType(type, (inner) => !holds(format, inner)));
  if (refused) {
    const message = `A ${format} table cannot hold \`${refused.name}\`, of type ${typeSql(refused.type)}. Cast it to another type.`;
    throw new SparkError('UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE', message);
  }
}

function holds(format: string, type: DataType): boolean {
  return type.kind !== 'calendarInterval' && !(format === 'csv' && isNested(type));
}

function declaredColumn(
  name: string,
  declared: readonly ColumnDefinition[],
  settings: Settings,
): ColumnDefinition {
  const column = findColumn(declared, name, settings);
  if (column) return column;
  const message = `The table has no column \`${name}\`.${didYouMean(name, namesOf(declared))}`;
  throw new SparkError('COLUMN_NOT_DEFINED_IN_TABLE', message);
}

function partitionColumn(
  name: string,
  declared: readonly ColumnDefinition[],
  settings: Settings,
): ColumnDefinition {
  const column = declaredColumn(name, declared, settings);
  if (isNested(column.type)) {
    const message = `A table cannot be partitioned by \`${name}\`, of type ${typeSql(column.type)}.`;
    throw new SparkError('INVALID_PARTITION_COLUMN_DATA_TYPE', message);
  }
  return column;
}
