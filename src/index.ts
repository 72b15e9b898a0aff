export { Column } from './dataframe/column.js';
export { type AwaitableDataFrame, DataFrame } from './dataframe/data-frame.js';
export * as functions from './dataframe/functions/index.js';
export type { GroupedData } from './dataframe/grouped-data.js';
export type { DataFrameReader } from './dataframe/reader.js';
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
export { Decimal } from './dataframe/values/decimal.js';
export type { Timestamp } from './dataframe/values/timestamp.js';
export { Window, type WindowSpec } from './dataframe/window.js';
export { SparkError } from './errors/spark-error.js';
export * from './sqllogic/index.js';
