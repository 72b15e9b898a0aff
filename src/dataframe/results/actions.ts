import type { Table } from 'apache-arrow';
import { explainQuery } from '../../engine/explain.js';
import type { Step } from '../../engine/queue.js';
import type { Session } from '../../engine/session.js';
import { SparkError } from '../../errors/spark-error.js';
import type { Relation } from '../../plan/syntax/relation.js';
import { toArrowTable } from '../../vector/arrow/to-arrow.js';
import type { Batch } from '../../vector/batch.js';
import { wrongArgument } from '../arguments.js';
import { counted, limited } from '../relations/rows.js';
import { publicSchemaOf } from '../types/convert.js';
import type { StructType } from '../types/data-types.js';
import { isRecord } from '../values/misfit.js';
import { arrayExporter, distinctNames, objectExporter } from '../values/to-javascript.js';
import {
  collectRows,
  type QueryResult,
  shellFormat,
  showFormat,
  startQuery,
  streamRows,
} from './query-result.js';
import { layOut } from './show.js';

export interface ShowOptions {
  /** The most characters in a cell. `true`, the default, means 20, and `false` no limit. */
  readonly truncate?: boolean | number;
  /** One line for each value, in place of a grid. */
  readonly vertical?: boolean;
}

const EXPLAIN_MODES = ['simple', 'extended', 'formatted', 'cost', 'codegen'] as const;
const SHOWN_ROWS = 20;
const SHOWN_CHARACTERS = 20;
/** One below the largest LIMIT, since `show` reads one row more than it prints. */
const MOST_SHOWN_ROWS = 2 ** 31 - 2;

/** The half of a DataFrame that gives results. Each method waits for all earlier commands. */
export abstract class DataFrameActions {
  readonly #session: Session;
  readonly #definition: Step<Relation>;

  /** DataFrames come from a `SparkSession`, never from `new`. */
  constructor(unavailable: never);
  /** @internal */
  constructor(session: Session, definition: Step<Relation>);
  constructor(...parts: [never] | [Session, Step<Relation>]) {
    [this.#session, this.#definition] = parts as [Session, Step<Relation>];
  }

  /** @internal */
  get session(): Session {
    return this.#session;
  }

  /** @internal */
  get definition(): Step<Relation> {
    return this.#definition;
  }

  /** The rows as plain objects. A repeated column name gets a suffix: `id`, `id_1`. */
  async collect<Row = Record<string, unknown>>(): Promise<Row[]> {
    return (await collectRows(await this.#start(), objectExporter)) as Row[];
  }

  /** The rows as arrays. */
  async collectArrays(): Promise<unknown[][]> {
    return collectRows(await this.#start(), arrayExporter);
  }

  /** The rows as arrays of text, each cell as the `spark-sql` shell prints it. */
  async collectStrings(): Promise<string[][]> {
    return collectRows(await this.#start(), shellFormat);
  }

  /** The rows as `collect` gives them, computed as they are read. */
  async *[Symbol.asyncIterator](): AsyncGenerator<Record<string, unknown>, void, undefined> {
    for await (const rows of streamRows(await this.#start(), objectExporter)) yield* rows;
  }

  /** The rows as an Arrow table. Repeated column names get the suffixes that `collect` gives. */
  async toArrow(): Promise<Table> {
    const { schema, settings, batches } = await this.#start();
    const collected: Batch[] = [];
    for await (const batch of batches) collected.push(batch);
    const names = distinctNames(schema.fields);
    const fields = schema.fields.map((field, index) => ({ ...field, name: names[index] }));
    return toArrowTable({ ...schema, fields }, collected, settings.timeZone);
  }

  async count(): Promise<number> {
    const [[count]] = await collectRows(await this.#start(counted), arrayExporter);
    return Number(count);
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
    const result = await this.#start((input) => limited(input, rowLimit + 1));
    const names = result.schema.fields.map(({ name }) => name);
    return layOut(names, await collectRows(result, showFormat), { rowLimit, cellLimit, vertical });
  }

  async schema(): Promise<StructType> {
    return publicSchemaOf((await this.#start()).schema);
  }

  /** The names of the columns. */
  async columns(): Promise<string[]> {
    return (await this.schema()).fieldNames();
  }

  async printSchema(): Promise<void> {
    console.log((await this.schema()).treeString());
  }

  /** Prints the physical plan or, for `'extended'` or `true`, the plan after each stage. */
  async explain(mode: boolean | (typeof EXPLAIN_MODES)[number] = 'simple'): Promise<void> {
    const name = mode === true ? 'extended' : mode || 'simple';
    if (!EXPLAIN_MODES.includes(name)) {
      const message = `There is no explain mode '${name}'. Use one of ${EXPLAIN_MODES.join(', ')}.`;
      throw new SparkError('INVALID_ARGUMENT', message);
    }
    console.log(
      await this.session.action(this.definition, (query, run) => explainQuery(query, name, run)),
    );
  }

  /** The rows are read outside the queue, so a loop over them may issue statements of its own. */
  #start(wrap = (query: Relation) => query): Promise<QueryResult> {
    return this.session.action(this.definition, (query, run) => startQuery(wrap(query), run));
  }
}
