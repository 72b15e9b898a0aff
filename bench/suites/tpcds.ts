/** What the TPC-DS queries need in order to give one answer in every engine. */
import type { Query } from '../engine.js';
import { duckDbText } from '../engines/duckdb-dialect.js';

/** Some of their rows tie under their ORDER BY. */
const WITH_TIES = ['q31', 'q77'];
/** Spark rounds a double by its decimal digits, so that 0.575 goes up. DuckDB does so for a decimal. */
const ROUNDED_RATIO = /\bround\((ss_qty\/.*),2\) ratio/;

export function tpcdsQuery({ name, sql: written }: Query): Query {
  // Older editions have another name for one column than the generator has.
  const sql = written.replace(/\bc_last_review_date\b/g, '$&_sk');
  const duckdb = duckDbText({ name, sql }).replace(
    ROUNDED_RATIO,
    'round(($1)::DECIMAL(30, 12), 2)::DOUBLE ratio',
  );
  return { name, sql, duckdb, isUnordered: WITH_TIES.includes(name) };
}
