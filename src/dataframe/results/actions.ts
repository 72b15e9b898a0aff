/** The work behind a DataFrame's actions. Each waits for all earlier commands. */
import type { Table } from 'apache-arrow';
import type { Session, QueryEngine } from '../../session/session.js';
import type { Step } from '../../session/statement-order.js';
import { SparkError } from '../../errors/spark-error.js';
import { isCommandOutput } from '../../session/commands/output.js';
import { blame, type Origin } from '../../errors/origin.js';
import { throwIfCancelled } from '../../errors/cancelled.js';
import type { RunOptions } from '../../physical/execution/options.js';
import type { Relation } from '../../syntax/relation.js';
import type { StructType } from '../../types/data-type.js';
import { toArrowTable } from '../../vector/arrow/to-arrow.js';
import type { Batch } from '../../vector/batch.js';
import { checkOptions, checkWhole, wrongArgument } from '../arguments.js';
import { counted, limited } from '../relations/rows.js';
import { isRecord } from '../values/misfit.js';
import { arrayExporter, distinctNames, objectExporter } from '../values/to-javascript.js';
import {
  collectRows,
  lastRows,
  type QueryResult,
  type RowFormat,
  showFormat,
  startQuery,
  streamRows,
} from './query-result.js';
import { layOut } from './show.js';

/** What every action takes as its last argument. */
export type ActionOptions = RunOptions;

export interface ShowOptions extends ActionOptions {
  /** The most characters in a cell. `true`, the default, means 20, and `false` no limit. */
  readonly truncate?: boolean | number;
  /** One line for each value, in place of a grid. */
  readonly vertical?: boolean;
}

const EXPLAIN_MODES = ['simple', 'extended', 'formatted', 'cost', 'codegen', 'analyze'] as const;
const SHOWN_ROWS = 20;
const SHOWN_CHARACTERS = 20;
/** One below the largest LIMIT, since `show` reads one row more than it prints. */
const MOST_SHOWN_ROWS = 2 ** 31 - 2;

/** `true` is short for `'extended'`, and `false` for `'simple'`. */
export type ExplainMode = boolean | (typeof EXPLAIN_MODES)[number];

/**
 * What a DataFrame stands for.
 * @internal
 */
export interface FrameQuery {
  readonly session: Session;
  readonly definition: Step<Relation>;
  /** The line of the program that made it. */
  readonly origin?: Origin;
  /** What the latest action found. */
  schema?: StructType;
}

/** Builds the query that an action runs on the DataFrame's own. */
type Wrap = (input: Relation) => Relation;

/**
 * Every action begins here. Rows are read later, outside the queue, so a loop over them may issue
 * statements of its own.
 * @internal
 */
export async function act<Result>(
  { session, definition, origin }: FrameQuery,
  options: ActionOptions = {},
  work: (tree: Relation, engine: QueryEngine) => Result | Promise<Result>,
): Promise<Result> {
  checkOptions(options, ['signal', 'onProgress', 'truncate', 'vertical']);
  const { signal, onProgress }: ActionOptions = options;
  if (signal !== undefined && !(signal instanceof AbortSignal)) {
    throw wrongArgument('signal', 'an AbortSignal', signal);
  }
  if (onProgress !== undefined && typeof onProgress !== 'function') {
    throw wrongArgument('onProgress', 'a function', onProgress);
  }
  const unlessCancelled: typeof work = async (tree, engine) => {
    try {
      if (!isCommandOutput(tree)) throwIfCancelled(signal);
      return await work(tree, engine);
    } catch (error) {
      throw blame(error, origin);
    }
  };

  return session.action(definition, unlessCancelled, { signal, onProgress });
}

/**
 * Checks the query, and runs nothing.
 * @internal
 */
export function analyzeFrame(query: FrameQuery, options?: ActionOptions): Promise<StructType> {
  return act(query, options, async (tree, engine) => (query.schema = await engine.schemaOf(tree)));
}

/** Starts the query, for an action that holds all its rows at once. */
function start(query: FrameQuery, options?: ActionOptions, wrap?: Wrap): Promise<QueryResult> {
  return act(query, options, async (tree, engine) => {
    const result = await engine.start(wrap?.(tree) ?? tree, { eager: true });
    if (!wrap) query.schema = result.schema;
    return traced(result, query);
  });
}

/** A failure in some row belongs to no one step, so it names the line of the last. */
function traced(result: QueryResult, { origin }: FrameQuery): QueryResult {
  async function* batches(): AsyncGenerator<Batch> {
    try {
      yield* result.batches;
    } catch (error) {
      throw blame(error, origin);
    }
  }
  return { ...result, batches: batches() };
}

/** @internal */
export async function collect<Row>(
  query: FrameQuery,
  format: RowFormat<Row>,
  options?: ActionOptions,
  wrap?: Wrap,
): Promise<Row[]> {
  return collectRows(await start(query, options, wrap), format);
}

/** @internal */
export async function tail(
  query: FrameQuery,
  count: number,
  options?: ActionOptions,
): Promise<unknown[]> {
  checkWhole('The number of rows', count, 0);
  const result = await act(query, options, (tree, engine) => engine.start(tree, { last: count }));
  const rows = await collectRows(lastRows(traced(result, query), count), objectExporter);
  return rows.slice(Math.max(rows.length - count, 0));
}

/** @internal */
export async function* iterate<Shape>(
  query: FrameQuery,
  format: RowFormat<unknown>,
  options?: ActionOptions,
): AsyncGenerator<Shape, void, undefined> {
  for await (const rows of streamRows(
    traced(await act(query, options, startQuery), query),
    format,
  )) {
    yield* rows as Shape[];
  }
}

/** @internal */
export async function toArrow(query: FrameQuery, options?: ActionOptions): Promise<Table> {
  const { schema, settings, batches } = await start(query, options);
  const collected: Batch[] = [];
  for await (const batch of batches) collected.push(batch);
  const names = distinctNames(schema.fields);
  const fields = schema.fields.map((field, index) => ({ ...field, name: names[index] }));
  return toArrowTable({ ...schema, fields }, collected, settings.timeZone);
}

/**
 * Reads no further than `most` rows.
 * @internal
 */
export async function count(
  query: FrameQuery,
  options?: ActionOptions,
  most?: number,
): Promise<number> {
  const wrap: Wrap = (input) => counted(most === undefined ? input : limited(input, most));
  const [[rowCount]] = await collect(query, arrayExporter, options, wrap);
  return Number(rowCount);
}

/** @internal */
export async function showString(
  query: FrameQuery,
  n = SHOWN_ROWS,
  options: ShowOptions = {},
): Promise<string> {
  if (typeof n !== 'number' || Number.isNaN(n) || !isRecord(options)) {
    const message = 'show takes a number of rows, then options: show(20, { truncate: false }).';
    throw new SparkError('INVALID_ARGUMENT', message);
  }
  const { truncate = true, vertical = false }: ShowOptions = options;
  if (typeof truncate !== 'boolean' && !Number.isInteger(truncate)) {
    throw wrongArgument('truncate', 'a boolean or a whole number', truncate);
  }
  const rowLimit = Math.min(Math.max(Math.trunc(n), 0), MOST_SHOWN_ROWS);
  const cellLimit = truncate === true ? SHOWN_CHARACTERS : Number(truncate);
  const result = await start(query, options, (input) => limited(input, rowLimit + 1));
  const names = result.schema.fields.map(({ name }) => name);
  return layOut(names, await collectRows(result, showFormat), { rowLimit, cellLimit, vertical });
}

/** @internal */
export async function explainString(
  query: FrameQuery,
  mode: ExplainMode,
  options?: ActionOptions,
): Promise<string> {
  const name = mode === true ? 'extended' : mode || 'simple';
  if (!EXPLAIN_MODES.includes(name)) {
    const message = `There is no explain mode '${name}'. Use one of ${EXPLAIN_MODES.join(', ')}.`;
    throw new SparkError('INVALID_ARGUMENT', message);
  }

  return act(query, options, (tree, engine) => engine.explain(tree, name));
}
