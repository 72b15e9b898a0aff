export type { ArrowOutput, ArrowTransform, GroupTransform } from './dataframe/arrow/relations.js';
export type { Catalog, TableSource } from './dataframe/catalog/catalog.js';
export type {
  CatalogColumn,
  CatalogDatabase,
  CatalogFunction,
  CatalogTable,
} from './session/descriptions.js';
export { Column } from './dataframe/column.js';
export { type AwaitableDataFrame, DataFrame } from './dataframe/data-frame.js';
export type { Assignments, ColumnOrSql } from './dataframe/delta/changes.js';
export {
  type CloneOptions,
  type DeltaOptimizeBuilder,
  DeltaTable,
} from './dataframe/delta/delta-table.js';
export type { DeltaMergeBuilder } from './dataframe/delta/merge-builder.js';
export {
  type DeltaColumnOptions,
  type DeltaTableBuilder,
  IdentityGenerator,
} from './dataframe/delta/table-builder.js';
export type { MergeIntoWriter } from './dataframe/merge-into.js';
export type { DataFrameWriterV2 } from './dataframe/writer-v2.js';
export * as functions from './dataframe/functions/index.js';
export type { DataFrameNaFunctions } from './dataframe/na-functions.js';
export type { ActionOptions, ShowOptions } from './dataframe/results/actions.js';
export type { DataFrameStatFunctions } from './dataframe/stat-functions.js';
export type { DataFrameWriter, WriteOptions } from './dataframe/writer.js';
export type { Progress } from './physical/execution/options.js';
export type { GroupedData } from './dataframe/grouped-data.js';
export type { RDD } from './dataframe/rdd/rdd.js';
export type { SparkContext } from './dataframe/rdd/spark-context.js';
export type { DataFrameReader } from './dataframe/reader.js';
export type { TableValuedFunctions } from './dataframe/table-functions.js';
export { SparkSession } from './dataframe/spark-session.js';
export {
  ArrayType,
  BinaryType,
  BooleanType,
  ByteType,
  CalendarIntervalType,
  CharType,
  DataType,
  DateType,
  DayTimeIntervalType,
  DecimalType,
  DoubleType,
  FloatType,
  IntegerType,
  LongType,
  MapType,
  NullType,
  ShortType,
  StringType,
  StructField,
  StructType,
  TimeType,
  TimestampNTZType,
  TimestampType,
  VarcharType,
  VariantType,
  YearMonthIntervalType,
} from './dataframe/types/data-types.js';
export type { PlainRow } from './dataframe/typing/rows.js';
export type { Json, JsonValue } from './dataframe/typing/values.js';
export type { Aggregator, UdfOptions, UserDefinedFunction } from './dataframe/udf/functions.js';
export { Decimal } from './dataframe/values/decimal.js';
export { Row } from './dataframe/values/row.js';
export type { Timestamp } from './dataframe/values/timestamp.js';
export { Window, type WindowSpec } from './dataframe/window.js';
export { SparkError } from './errors/spark-error.js';
export * from './sqllogic/index.js';
