/** What the page and the worker say to each other. */
import type { Progress } from 'kindling-sql';

export interface Column {
  readonly name: string;
  readonly type: string;
}

export interface Table {
  readonly name: string;
  readonly columns: readonly Column[];
}

export interface Catalog {
  readonly tables: readonly Table[];
  readonly functions: readonly { readonly name: string; readonly doc: string }[];
}

export interface Result {
  readonly id: number;
  /** None for a command such as CREATE TABLE. */
  readonly columns: readonly Column[];
  readonly rowCount: number;
  /** Whether the query has more rows than were kept. */
  readonly isCut: boolean;
}

export type Row = readonly (string | null)[];

export interface Calls {
  addFile(file: File): Promise<string>;
  catalog(): Promise<Catalog>;
  run(sql: string): Promise<Result>;
  cancel(): Promise<void>;
  /** Only the last result still has its rows. */
  rows(id: number, start: number, count: number): Promise<Row[]>;
  /** The optimized plan of a query, as EXPLAIN prints it. */
  plan(sql: string): Promise<string | undefined>;
}

export interface Request {
  readonly id: number;
  readonly name: keyof Calls;
  readonly values: readonly unknown[];
}

export interface Failure {
  readonly message: string;
  readonly condition?: string;
  readonly span?: { readonly sql: string; readonly start: number; readonly end: number };
}

export type Reply =
  | { readonly id: number; readonly value: unknown }
  | { readonly id: number; readonly failure: Failure }
  | { readonly progress: Progress };
