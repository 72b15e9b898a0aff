import type { Table } from 'apache-arrow';
import type { Backend, Turn } from '../../session/backend.js';
import { asInShell } from '../../session/commands/output.js';
import type { Step } from '../../session/queue.js';
import { SparkError } from '../../errors/spark-error.js';
import { cancelled } from '../../physical/execution/control.js';
import type { RunOptions } from '../../physical/execution/options.js';
import type { Relation } from '../../syntax/relation.js';
import { typeName } from '../../types/data-type.js';
import { toArrowTable } from '../../vector/arrow/to-arrow.js';
import type { Batch } from '../../vector/batch.js';
import { checkOptions, checkWhole, wrongArgument } from '../arguments.js';
import { INSPECT } from '../inspect.js';
import { counted, limited } from '../relations/rows.js';
import { publicSchemaOf } from '../types/convert.js';
import type { StructType } from '../types/data-types.js';
import { isRecord } from '../values/misfit.js';
import type { Row } from '../values/row.js';
import {
  arrayExporter,
  distinctNames,
  objectExporter,
  rowExporter,
} from '../values/to-javascript.js';
import {
  collectRows,
  lastRows,
  type QueryResult,
  shellFormat,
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

type PlainRow = Record<string, unknown>;

/** What the latest action found, for `toString`. */
const schemas = new WeakMap<Step<Relation>, QueryResult['schema']>();

/** The part of a DataFrame that gives results. Each method waits for all earlier commands. */
export abstract class DataFrameActions {
  readonly #session: Backend;
  readonly #definition: Step<Relation>;

  /** DataFrames come from a `SparkSession`, never from `new`. */
  constructor(unavailable: never);
  /** @internal */
  constructor(session: Backend, definition: Step<Relation>);
  constructor(...parts: [never] | [Backend, Step<Relation>]) {
    [this.#session, this.#definition] = parts as [Backend, Step<Relation>];
  }

  /** @internal */
  get session(): Backend {
    return this.#session;
  }

  /** @internal */
  get definition(): Step<Relation> {
    return this.#definition;
  }

  /** The rows as plain objects. A repeated column name gets a suffix: `id`, `id_1`. */
  async collect<Shape = PlainRow>(options?: ActionOptions): Promise<Shape[]> {
    return (await collectRows(await this.start(options), objectExporter)) as Shape[];
  }

  /** The rows as arrays. */
  async collectArrays(options?: ActionOptions): Promise<unknown[][]> {
    return collectRows(await this.start(options), arrayExporter);
  }

  /** The rows as `Row`s. */
  async collectRows(options?: ActionOptions): Promise<Row[]> {
    return collectRows(await this.start(options), rowExporter);
  }

  /** The rows as arrays of text, each cell as the `spark-sql` shell prints it. */
  async collectStrings(options?: ActionOptions): Promise<string[][]> {
    return collectRows(await this.start(options, asInShell), shellFormat);
  }

  /** The first `n` rows, as `collect` gives them. */
  async take<Shape = PlainRow>(n: number, options?: ActionOptions): Promise<Shape[]> {
    const result = await this.start(options, (input) => limited(input, n));
    return (await collectRows(result, objectExporter)) as Shape[];
  }

  /** The first row, or `undefined` if there is none. */
  async first<Shape = PlainRow>(options?: ActionOptions): Promise<Shape | undefined> {
    return (await this.take<Shape>(1, options))[0];
  }

  /** With a number, the same as `take`, and without one, the same as `first`. */
  head<Shape = PlainRow>(options?: ActionOptions): Promise<Shape | undefined>;
  head<Shape = PlainRow>(n: number, options?: ActionOptions): Promise<Shape[]>;
  head(n?: number | ActionOptions, options?: ActionOptions): Promise<unknown> {
    return typeof n === 'number' ? this.take(n, options) : this.first(n);
  }

  /** The last `n` rows, as `collect` gives them. */
  async tail<Shape = PlainRow>(n: number, options?: ActionOptions): Promise<Shape[]> {
    checkWhole('The number of rows', n, 0);
    const result = await this.act(options, (query, turn) => turn.start(query, { last: n }));
    const rows = await collectRows(lastRows(result, n), objectExporter);
    return rows.slice(Math.max(rows.length - n, 0)) as Shape[];
  }

  /** The rows as `collect` gives them, computed as they are read. */
  async *toLocalIterator<Shape = PlainRow>(
    options?: ActionOptions,
  ): AsyncGenerator<Shape, void, undefined> {
    for await (const rows of streamRows(await this.act(options, startQuery), objectExporter)) {
      yield* rows as Shape[];
    }
  }

  /** The same as `toLocalIterator`. */
  [Symbol.asyncIterator](): AsyncGenerator<PlainRow, void, undefined> {
    return this.toLocalIterator();
  }

  /** Calls `visit` with each row in turn, and waits for any promise that it gives. */
  async foreach<Shape = PlainRow>(
    visit: (row: Shape) => unknown,
    options?: ActionOptions,
  ): Promise<void> {
    for await (const row of this.toLocalIterator<Shape>(options)) await visit(row);
  }

  /** Calls `visit` once, since all rows are in one partition. */
  async foreachPartition<Shape = PlainRow>(
    visit: (rows: AsyncIterable<Shape>) => unknown,
    options?: ActionOptions,
  ): Promise<void> {
    await visit(this.toLocalIterator<Shape>(options));
  }

  /** The rows as an Arrow table. Repeated column names get the suffixes that `collect` gives. */
  async toArrow(options?: ActionOptions): Promise<Table> {
    const { schema, settings, batches } = await this.start(options);
    const collected: Batch[] = [];
    for await (const batch of batches) collected.push(batch);
    const names = distinctNames(schema.fields);
    const fields = schema.fields.map((field, index) => ({ ...field, name: names[index] }));
    return toArrowTable({ ...schema, fields }, collected, settings.timeZone);
  }

  async count(options?: ActionOptions): Promise<number> {
    const [[count]] = await collectRows(await this.start(options, counted), arrayExporter);
    return Number(count);
  }

  /** Reads no further than the first row. */
  async isEmpty(options?: ActionOptions): Promise<boolean> {
    const result = await this.start(options, (input) => counted(limited(input, 1)));
    const [[count]] = await collectRows(result, arrayExporter);
    return Number(count) === 0;
  }

  /** Prints the first `n` rows, 20 by default. */
  async show(n?: number, options?: ShowOptions): Promise<void> {
    console.log(await this.showString(n, options));
  }

  /** What `show` prints. */
  async showString(n: number = SHOWN_ROWS, options: ShowOptions = {}): Promise<string> {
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
    const result = await this.start(options, (input) => limited(input, rowLimit + 1));
    const names = result.schema.fields.map(({ name }) => name);
    return layOut(names, await collectRows(result, showFormat), { rowLimit, cellLimit, vertical });
  }

  async schema(options?: ActionOptions): Promise<StructType> {
    return publicSchemaOf(await this.analyze(options));
  }

  /** The names of the columns. */
  async columns(options?: ActionOptions): Promise<string[]> {
    return (await this.schema(options)).fieldNames();
  }

  /** The name and the type of each column: `[['qty', 'int'], …]`. */
  async dtypes(options?: ActionOptions): Promise<[name: string, type: string][]> {
    const { fields } = await this.analyze(options);
    return fields.map(({ name, type }) => [name, typeName(type)]);
  }

  /** Prints the schema as a tree, of at most `level` levels. */
  async printSchema(level?: number, options?: ActionOptions): Promise<void> {
    console.log((await this.schema(options)).treeString(level));
  }

  /** The paths of the files that the query reads. */
  inputFiles(options?: ActionOptions): Promise<string[]> {
    return this.act(options, (query, turn) => turn.inputFiles(query));
  }

  /** Prints the physical plan or, for `'extended'` or `true`, the plan after each stage. */
  async explain(
    mode: boolean | (typeof EXPLAIN_MODES)[number] = 'simple',
    options?: ActionOptions,
  ): Promise<void> {
    const name = mode === true ? 'extended' : mode || 'simple';
    if (!EXPLAIN_MODES.includes(name)) {
      const message = `There is no explain mode '${name}'. Use one of ${EXPLAIN_MODES.join(', ')}.`;
      throw new SparkError('INVALID_ARGUMENT', message);
    }
    console.log(await this.act(options, (query, turn) => turn.explain(query, name)));
  }

  /** The columns, once an action has found them. Until then they are not known. */
  toString(): string {
    const fields = schemas.get(this.#definition)?.fields;
    const columns = fields?.map(({ name, type }) => `${name}: ${typeName(type)}`).join(', ');
    return `DataFrame[${columns ?? 'not run yet: await its show() or printSchema()'}]`;
  }

  /** @internal */
  [INSPECT](): string {
    return this.toString();
  }

  /**
   * Checks the query, and runs nothing.
   * @internal
   */
  analyze(options?: ActionOptions): Promise<QueryResult['schema']> {
    return this.act(options, async (query, turn) => {
      const schema = await turn.schemaOf(query);
      schemas.set(this.#definition, schema);
      return schema;
    });
  }

  /**
   * Starts the query, or one built on it, for an action that holds all its rows at once.
   * @internal
   */
  start(options?: ActionOptions, wrap?: (query: Relation) => Relation): Promise<QueryResult> {
    return this.act(options, async (query, turn) => {
      const result = await turn.start(wrap?.(query) ?? query, { eager: true });
      if (!wrap) schemas.set(this.#definition, result.schema);
      return result;
    });
  }

  /**
   * Every action begins here. Rows are read later, outside the queue, so a loop over them may
   * issue statements of its own.
   * @internal
   */
  async act<Result>(
    options: ActionOptions = {},
    work: (query: Relation, turn: Turn) => Result | Promise<Result>,
  ): Promise<Result> {
    checkOptions(options);
    const { signal, onProgress }: ActionOptions = options;
    if (signal !== undefined && !(signal instanceof AbortSignal)) {
      throw wrongArgument('signal', 'an AbortSignal', signal);
    }
    if (onProgress !== undefined && typeof onProgress !== 'function') {
      throw wrongArgument('onProgress', 'a function', onProgress);
    }
    const unlessCancelled: typeof work = (query, turn) => {
      if (signal?.aborted) throw cancelled(signal.reason);
      return work(query, turn);
    };
    return this.session.action(this.definition, unlessCancelled, { signal, onProgress });
  }
}
