/** Spark's rules for the columns of a table in a file format, which hold for one in memory too. */
import { SparkError } from '../../errors/spark-error.js';
import { didYouMean } from '../../errors/suggest.js';
import type { ColumnDefinition } from '../../plan/syntax/statement.js';
import type { Settings } from '../../settings/settings.js';
import {
  arrayType,
  containsType,
  type DataType,
  type Field,
  isNested,
  mapType,
  structType,
  typeSql,
} from '../../types/data-type.js';
import { checkDistinctNames, findColumn, namesOf } from './column-names.js';

const FORMATS = ['parquet', 'orc', 'csv', 'json', 'text', 'xml', 'avro', 'delta', 'hive'];

/** The columns as the table has them: all nullable, whatever was declared, and partitions last. */
export function storedColumns(
  declared: readonly ColumnDefinition[],
  partitionedBy: readonly string[],
  settings: Settings,
): ColumnDefinition[] {
  checkDistinctNames(namesOf(declared), settings);
  checkDistinctNames(partitionedBy, settings);
  const partitions = partitionedBy.map((name) => partitionColumn(name, declared, settings));
  const data = declared.filter((column) => !partitions.includes(column));
  if (data.length === 0 && partitions.length > 0) {
    const message = 'A table needs at least one column that it is not partitioned by.';
    throw new SparkError('ALL_PARTITION_COLUMNS_NOT_ALLOWED', message);
  }
  return [...data, ...partitions].map((column) => ({
    ...nullableField(column),
    default: column.default,
  }));
}

export function checkFormat(format: string, columns: readonly Field[]): void {
  if (!FORMATS.includes(format)) {
    const message = `There is no format \`${format}\`.${didYouMean(format, FORMATS)}`;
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

function partitionColumn(
  name: string,
  declared: readonly ColumnDefinition[],
  settings: Settings,
): ColumnDefinition {
  const column = findColumn(declared, name, settings);
  if (!column) {
    const message = `The table has no column \`${name}\` to partition by.${didYouMean(name, namesOf(declared))}`;
    throw new SparkError('COLUMN_NOT_DEFINED_IN_TABLE', message);
  }
  if (isNested(column.type)) {
    const message = `A table cannot be partitioned by \`${name}\`, of type ${typeSql(column.type)}.`;
    throw new SparkError('INVALID_PARTITION_COLUMN_DATA_TYPE', message);
  }
  return column;
}

function nullableField({ name, type, metadata }: Field): Field {
  return { name, type: nullableType(type), nullable: true, metadata };
}

function nullableType(type: DataType): DataType {
  if (type.kind === 'array') return arrayType(nullableType(type.element));
  if (type.kind === 'map') return mapType(nullableType(type.key), nullableType(type.value));
  return type.kind === 'struct' ? structType(type.fields.map(nullableField)) : type;
}
