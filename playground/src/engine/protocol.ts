/** What the page and the worker say to each other. */
import type { Progress } from '../../../src/physical/execution/options.js';

export interface Column {
  readonly name: string;
  readonly type: string;
}

export interface Table {
  readonly name: string;
  /** The name as SQL must write it. */
  readonly sql: string;
  readonly kind: 'file' | 'table' | 'view' | 'temporary';
  readonly columns: readonly Column[];
}

export interface FunctionHelp {
  readonly name: string;
  readonly doc: string;
}

/** A stretch of the editor's text. */
export interface Stretch {
  readonly from: number;
  readonly to: number;
}

export interface Result {
  readonly id: number;
  /** The statement that gave it. */
  readonly sql: string;
  /** None for a command such as CREATE TABLE. */
  readonly columns: readonly Column[];
  readonly rowCount: number;
  /** Whether the query has more rows than were kept. */
  readonly isCut: boolean;
}

export type Row = readonly (string | null)[];

/** Rows and columns of a result. Both ends are included. */
export interface Area {
  readonly top: number;
  readonly bottom: number;
  readonly left: number;
  readonly right: number;
}

export type SavedFormat = 'csv' | 'json' | 'parquet';

export interface DroppedFile {
  /** From the top of what was dropped: `/orders/year=2024/part-0.csv`. */
  readonly path: string;
  readonly file: File;
}

export type ReadOptions = Readonly<Record<string, string | boolean>>;

/** A file or a folder, and how it is read as a view. */
export interface Import {
  readonly name: string;
  readonly path: string;
  /** Those of `spark.read.load`. They lack a `format` if the name tells none. */
  readonly options: ReadOptions;
  /** The columns whose type the user has chosen. */
  readonly types: readonly Column[];
  /** Left out where the worker has them already. */
  readonly files?: readonly DroppedFile[];
}

export interface Preview {
  readonly inferred: readonly Column[];
  readonly rows: readonly Row[];
  readonly warnings: readonly string[];
}

export interface ColumnProfile extends Column {
  readonly nulls: number;
  /** These are missing for the types that have none. */
  readonly distinct?: number;
  readonly least?: string;
  readonly greatest?: string;
  readonly mean?: string;
  readonly commonest: readonly { readonly value: string; readonly count: number }[];
}

export interface Profile {
  readonly rowCount: number;
  readonly columns: readonly ColumnProfile[];
}

export interface Calls {
  tables(): Promise<Table[]>;
  functions(): Promise<FunctionHelp[]>;
  addSamples(): Promise<void>;
  rename(table: Table, name: string): Promise<void>;
  remove(table: Table): Promise<void>;
  profile(table: Table): Promise<Profile>;

  /** Tells which views some files should become. */
  group(files: readonly DroppedFile[]): Promise<Import[]>;
  importOf(name: string): Promise<Import>;
  sheets(source: Import): Promise<string[]>;
  preview(source: Import): Promise<Preview>;
  /** Gives the reader's warnings. */
  load(source: Import): Promise<string[]>;

  /** Runs the statements in a stretch of the script, and keeps the last one's rows. */
  run(script: string, stretch: Stretch): Promise<Result | undefined>;
  release(id: number): Promise<void>;
  rows(id: number, start: number, count: number): Promise<Row[]>;
  /** With no area, the whole result under its column names. */
  copy(id: number, area?: Area): Promise<string>;
  save(id: number, format: SavedFormat): Promise<Blob>;
  /** The optimized plan of a query, as EXPLAIN prints it. */
  plan(id: number): Promise<string | undefined>;
  /** The positions of the columns that the query groups by, if it plainly does. */
  groupingColumns(id: number): Promise<number[] | undefined>;
}

export type Request =
  | { readonly id: number; readonly name: keyof Calls; readonly values: readonly unknown[] }
  | { readonly cancel: number };

export interface Failure {
  readonly message: string;
  readonly isCancelled?: boolean;
  readonly place?: Stretch;
}

export class EngineError extends Error {
  constructor(readonly failure: Failure) {
    super(failure.message);
  }
}

export interface Download {
  readonly name: string;
  readonly blob: Blob;
}

export type Report =
  | { readonly download: Download }
  | { readonly progress: Progress }
  | { readonly warning: string; readonly stays: boolean };

export type Reply =
  | { readonly id: number; readonly value: unknown }
  | { readonly id: number; readonly failure: Failure }
  | Report;
