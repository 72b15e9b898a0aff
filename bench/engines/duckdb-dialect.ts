/** What native DuckDB and DuckDB-wasm share. */
import { type Query, quoted } from '../engine.js';

export const SPARK_NULL_ORDER = "SET default_null_order = 'nulls_first_on_asc_last_on_desc'";

export function defineTable(name: string, files: readonly string[], cached: boolean): string {
  const list = files.map((file) => quoted(file, "'")).join(', ');
  return `CREATE ${cached ? 'TABLE' : 'VIEW'} ${quoted(name, '"')} AS FROM read_parquet([${list}])`;
}

/** Respells the little that the TPC queries have of Spark's own: backticks and reserved words. */
export function duckDbText({ sql, duckdb }: Query): string {
  return (
    duckdb ??
    sql.replaceAll('`', '"').replace(/(?<!["\w])(at|returns|year)(?!["\w(])(?<!'\s+year)/g, '"$1"')
  );
}
