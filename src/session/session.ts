/**
 * The seam between the public API and what answers it: this process's engine, or a Spark cluster.
 * The API builds syntax trees, and asks for nothing but what is declared here.
 */
import type { Parameters } from '../catalog/entries.js';
import { SparkError } from '../errors/spark-error.js';
import type { RunOptions } from '../physical/execution/options.js';
import type { Settings } from '../settings/settings.js';
import type { Term } from '../syntax/expression.js';
import type { DataFrameRelation } from '../syntax/frame.js';
import type { Relation } from '../syntax/relation.js';
import type { RowChange } from '../syntax/row-change.js';
import type { CreateTable, Explain, SaveMode } from '../syntax/statement.js';
import type { Options } from '../syntax/snapshot.js';
import type { UserFunction } from '../syntax/user-function.js';
import type { StructType } from '../types/data-type.js';
import type { Batch } from '../vector/batch.js';
import type { CatalogOperations } from './catalog.js';
import type { CommandReach, CommandStep, Step } from './statement-order.js';

export type Work<Result> = (engine: QueryEngine) => Result | Promise<Result>;

/** One session. Its settings change at once, and all else happens in call order. */
export interface Session {
  readonly settings: Settings;
  readonly isStopped: boolean;
  /** That of its cluster, if it has one. A cluster cannot run the program's own functions. */
  readonly address: string | undefined;
  /** The `SparkSession` that users hold. */
  owner?: object;
  /** A session with its own settings and temporary objects, which shares the rest with this one. */
  sibling(): Session;
  /** Sets a setting, or resets it when `text` is `undefined`. */
  configure(key: string, text: string | undefined): void;
  /** Gives the tree of a query, or runs a command and gives its output. */
  sql(statement: SqlRequest): Step<Relation>;
  /** Builds the tree of a DataFrame. */
  define(build: Work<Relation>): Step<Relation>;
  /** Changes the catalog, the caches or a table. */
  command<Result>(work: Work<Result>, options?: CommandOptions): CommandStep<Result>;
  /** Uses the result of an earlier step, after the commands that were called before. */
  action<Input, Result>(
    input: Step<Input>,
    work: (input: Input, engine: QueryEngine) => Result | Promise<Result>,
    options?: RunOptions,
  ): Promise<Result>;
  /** Lets earlier calls finish, and refuses later ones. */
  stop(): Promise<void>;
}

export interface CommandOptions extends RunOptions {
  /** By default, the siblings wait for it too. */
  readonly reach?: CommandReach;
}

export interface SqlRequest {
  readonly text: string;
  /** Called at once. What it throws is the statement's failure. */
  readonly readParameters: () => Parameters;
  /** The DataFrames of a tagged template, by the names that stand for them in the text. */
  readonly frames?: ReadonlyMap<string, Step<Relation>>;
  /** For the queries that a command runs. */
  readonly options?: RunOptions;
}

/** What a statement can ask for, once those that it waits for have ended. */
export interface QueryEngine {
  readonly settings: Settings;
  readonly catalog: CatalogOperations;
  /** Checks a query, and runs nothing. */
  schemaOf(query: Relation): Promise<StructType>;
  /** The batches may be read after later statements have begun. */
  start(query: Relation, reading?: Reading): Promise<QueryResult>;
  explain(query: Relation, mode: Explain['mode']): Promise<string>;
  inputFiles(query: Relation): Promise<string[]>;
  /** Runs a query, and gives a tree that reads its kept rows. `reliable` ones outlive a machine. */
  checkpoint(query: Relation, storage: 'reliable' | 'local'): Promise<Relation>;
  cache(query: Relation): Promise<void> | void;
  uncache(query: Relation): Promise<void> | void;
  createView(query: Relation, view: ViewRequest): Promise<void>;
  write(query: Relation, request: WriteRequest): Promise<void>;
  writeTo(query: Relation, request: TableWrite): Promise<void>;
  /** Gives the counts of the rows that it changed. */
  changeRows(change: RowChange): Promise<Relation>;
  registerFunction(definition: UserFunction): void;
}

export interface Reading {
  /** Whether the caller will hold all rows at once, so that they may be computed ahead of it. */
  readonly eager?: boolean;
  /** The caller wants only so many rows from the end. It may still be given earlier ones. */
  readonly last?: number;
}

export interface QueryResult {
  readonly schema: StructType;
  readonly settings: Settings;
  readonly batches: AsyncIterable<Batch>;
}

export interface ViewRequest {
  /** As SQL writes it. */
  readonly name: string;
  readonly lifetime: 'temporary' | 'globalTemporary';
  readonly onConflict: 'fail' | 'replace';
}

export interface WriteRequest {
  readonly target:
    | { readonly kind: 'save'; readonly path?: string }
    | { readonly kind: 'saveAsTable' | 'insertInto'; readonly table: string };
  readonly mode: SaveMode;
  readonly format?: string;
  readonly options: Options;
  readonly partitionedBy: readonly string[];
  readonly buckets?: {
    readonly count: number;
    readonly columns: readonly string[];
    readonly sortedBy: readonly string[];
  };
}

/** What `df.writeTo` asks for. The format, the layout and the properties are those of a new table. */
export interface TableWrite extends Pick<
  CreateTable,
  'format' | 'options' | 'properties' | 'partitionedBy' | 'clusteredBy'
> {
  /** As SQL writes it. */
  readonly table: string;
  readonly action:
    'create' | 'replace' | 'createOrReplace' | 'append' | 'overwrite' | 'overwritePartitions';
  /** Of the rows that `overwrite` replaces. */
  readonly condition?: Term;
}

export function sessionStopped(): SparkError {
  const message = 'This session was stopped. Make a new one with SparkSession.builder().';
  return new SparkError('INVALID_QUERY', message);
}

/** `feature` is a plural, such as "RDDs". */
export function needsJavaScript(feature: string): SparkError {
  const message = `${feature} run only in a local session, since a cluster can't run JavaScript. Use built-in or SQL functions, or work on the collected rows.`;
  return new SparkError('UNSUPPORTED_CONNECT_FEATURE.JAVASCRIPT', message);
}

/** A DataFrame's tree, as the input of another tree or as the query of a view. */
export async function frameOf({ id, result }: Step<Relation>): Promise<DataFrameRelation> {
  return { kind: 'frame', id, input: await result };
}

/** The trees of a template's DataFrames, which are built before its statement runs. */
export async function treesOf({ frames }: SqlRequest): Promise<Map<string, Relation>> {
  const trees = new Map<string, Relation>();
  for (const [name, frame] of frames ?? []) trees.set(name, await frameOf(frame));
  return trees;
}
