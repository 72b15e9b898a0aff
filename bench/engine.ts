/** What every engine that a benchmark compares must offer. */

export type Rows = string[][];

export interface Query {
  readonly name: string;
  /** In Spark's dialect. */
  readonly sql: string;
  /** Where DuckDB spells it otherwise. */
  readonly duckdb?: string;
  /** For a query that writes to `OUTPUT`: one that sums up what it wrote. It is not timed. */
  readonly check?: Omit<Query, 'name' | 'check'>;
  /** Set where the order of the rows is left open, so that they are compared as a set. */
  readonly isUnordered?: boolean;
}

/** Stands for a path that each engine may write to. */
export const OUTPUT = '$OUTPUT';

export interface Setup {
  /** The Parquet file or folder of each table, by name. */
  readonly tables: Readonly<Record<string, string>>;
  /** Whether tables are loaded into memory first, or read anew by each query. */
  readonly cached: boolean;
  readonly threads: number;
  /** The build of Kindling to measure. */
  readonly module: string;
}

export interface Engine {
  /** Runs a query to its end, and gives each cell as text; or nothing, if it cannot be expressed. */
  run(query: Query): Promise<Rows | undefined>;
}

export const ENGINES = {
  kindling: () => import('./engines/kindling.js'),
  duckdb: () => import('./engines/duckdb.js'),
  'duckdb-wasm': () => import('./engines/duckdb-wasm.js'),
  spark: () => import('./engines/spark.js'),
  sail: () => import('./engines/sail.js'),
  arquero: () => import('./engines/arquero.js'),
  alasql: () => import('./engines/alasql.js'),
} satisfies Record<string, () => Promise<{ start(setup: Setup): Promise<Engine> }>>;

export type EngineName = keyof typeof ENGINES;

/** A query of several statements gives the rows of the last. */
export async function runStatements(
  sql: string,
  run: (statement: string) => Promise<Rows>,
): Promise<Rows> {
  let rows: Rows = [];
  for (const statement of sql.split(/;\s*(?:\n|$)/))
    if (statement.trim()) rows = await run(statement);
  return rows;
}

export function textOf(rows: readonly (readonly unknown[])[]): Rows {
  return rows.map((row) => row.map((cell) => String((cell as string | null) ?? 'NULL')));
}

export function quoted(text: string, quote: string): string {
  return quote + text.replaceAll(quote, quote + quote) + quote;
}
