import type { Table as ArrowTable } from 'apache-arrow';
import type { Session } from '../session/session.js';
import { NO_PARAMETERS, type Parameters } from '../catalog/entries.js';
import { SparkError } from '../errors/spark-error.js';
import { SPARK_VERSION } from '../functions/misc/introspection.js';
import type { Settings } from '../settings/settings.js';
import { checkOptions, checkText } from './arguments.js';
import { Catalog } from './catalog/catalog.js';
import { isColumn, operandOf } from './column.js';
import { createDataFrame, type SchemaArgument } from './create.js';
import { AwaitableDataFrame, DataFrame } from './data-frame.js';
import type { RDD } from './rdd/rdd.js';
import { SparkContext } from './rdd/spark-context.js';
import { DataFrameReader } from './reader.js';
import type { ActionOptions } from './results/actions.js';
import { RuntimeConfig } from './runtime-config.js';
import { SparkSessionBuilder } from './session-builder.js';
import { sharedSession } from './sessions.js';
import { TableValuedFunctions } from './table-functions.js';
import { isTemplate, readTemplate } from './template.js';
import { callTerm } from './terms.js';
import type { RowOfDdl } from './typing/ddl.js';
import type { PlainRow } from './typing/rows.js';
import type { RowOfElements } from './typing/values.js';
import { UDFRegistration } from './udf/registration.js';
import { UDTFRegistration } from './udf/table-registration.js';
import { literalOf } from './values/literal.js';
import { isRecord } from './values/misfit.js';

/** An array for `?`, or an object for `:name`. */
type SqlParameters = readonly unknown[] | object;

type RangeRow = { id: number | bigint } & PlainRow;

/** The entry point: a set of tables, views, functions and settings, and the queries over them. */
export class SparkSession {
  /** The version of Spark whose behaviour Kindling has. */
  readonly version: string = SPARK_VERSION;
  readonly catalog: Catalog;
  readonly conf: RuntimeConfig;
  readonly sparkContext: SparkContext;
  readonly udf: UDFRegistration;
  readonly udtf: UDTFRegistration;
  readonly #session: Session;

  static builder(): SparkSessionBuilder {
    return new SparkSessionBuilder((session) => new SparkSession(session));
  }

  /** The session that `getOrCreate` last gave, or `null` if there is none or it has stopped. */
  static getActiveSession(): SparkSession | null {
    return sharedSession() ?? null;
  }

  /** The same as `getActiveSession`, but throws where that gives `null`. */
  static active(): SparkSession {
    const session = sharedSession();
    if (session) return session;
    const message = 'There is no active session. Make one with builder().getOrCreate().';
    throw new SparkError('INVALID_QUERY', message);
  }

  private constructor(session: Session) {
    this.#session = session;
    this.conf = new RuntimeConfig(session);
    this.catalog = new Catalog(session);
    this.sparkContext = new SparkContext(session);
    this.udf = new UDFRegistration(session);
    this.udtf = new UDTFRegistration(session);
    session.owner = this;
  }

  /** @internal */
  get session(): Session {
    return this.#session;
  }

  /** A new reader of files. */
  get read(): DataFrameReader {
    return new DataFrameReader(this.#session);
  }

  /** The table functions, such as `spark.tvf.explode(…)`. */
  get tvf(): TableValuedFunctions {
    return new TableValuedFunctions(this.#session);
  }

  /** @internal */
  get isRemote(): boolean {
    return this.address !== undefined;
  }

  /** @internal */
  get address(): string | undefined {
    return this.#session.address;
  }

  /** @internal */
  get isStopped(): boolean {
    return this.#session.isStopped;
  }

  /**
   * One statement. A command runs once, in call order, whether or not it is awaited.
   * @param parameters An array for `?`, or an object for `:name`. They are values, never SQL.
   * @param options For the queries that a command runs. A query takes its own from each action.
   * @example await spark.sql('SELECT * FROM sales WHERE qty > :least', { least: 10 }).show()
   */
  sql<Row = PlainRow>(
    text: string,
    parameters?: SqlParameters,
    options?: ActionOptions,
  ): AwaitableDataFrame<Row>;
  /**
   * As a template's tag, it reads a DataFrame as a table and any other value as a parameter.
   * @example await spark.sql`SELECT * FROM ${sales} WHERE store = ${store}`.show()
   */
  sql<Row = PlainRow>(strings: TemplateStringsArray, ...values: unknown[]): AwaitableDataFrame<Row>;
  sql(text: string | TemplateStringsArray, ...values: unknown[]): AwaitableDataFrame {
    const session = this.#session;
    if (isTemplate(text)) {
      const { sql, parameters, frames } = readTemplate(text, values, session);
      const readParameters = () => parameterTerms(parameters, session.settings);
      return new AwaitableDataFrame(session, session.sql({ text: sql, readParameters, frames }));
    }
    checkText('A statement', text);
    const [parameters, options = {}] = values as [unknown, ActionOptions?];
    checkOptions(options);
    const readParameters = () => parameterTerms(parameters, session.settings);
    return new AwaitableDataFrame(session, session.sql({ text, readParameters, options }));
  }

  /** A table or a view. */
  table<Row = PlainRow>(name: string): AwaitableDataFrame<Row>;
  table(name: string): AwaitableDataFrame {
    return this.read.table(name);
  }

  /** One BIGINT column, `id`, that counts up to but not including `end`. */
  range(end: number | bigint): DataFrame<RangeRow>;
  /** @param numPartitions For a cluster. A local session has one partition. */
  range(
    start: number | bigint,
    end: number | bigint,
    step?: number | bigint,
    numPartitions?: number,
  ): DataFrame<RangeRow>;
  range(...bounds: readonly (number | bigint | undefined)[]): DataFrame {
    const given = bounds.slice(0, 4).filter((bound) => bound !== undefined);
    const call = callTerm(
      'range',
      given.map((bound) => literalOf(bound)),
    );
    return new DataFrame(
      this.#session,
      this.#session.define(() => ({ kind: 'function', call })),
    );
  }

  /**
   * A DataFrame of a copy of some rows (arrays, objects or `Row`s), of an RDD or of an Arrow table.
   * @example spark.createDataFrame([[1, 'Ada']], 'id INT, name STRING')
   */
  createDataFrame(data: ArrowTable): DataFrame;
  createDataFrame<Element>(
    data: Iterable<Element> | RDD<Element>,
  ): DataFrame<RowOfElements<Element>>;
  createDataFrame<Element, Schema extends SchemaArgument | undefined = SchemaArgument>(
    data: Iterable<Element> | RDD<Element> | ArrowTable,
    schema?: Schema,
  ): DataFrame<RowOfDdl<Schema>>;
  createDataFrame<Element>(
    data: Iterable<Element> | RDD<Element> | ArrowTable,
    schema?: SchemaArgument,
  ): DataFrame {
    return createDataFrame(this.#session, data, schema);
  }

  /** A session with the same databases and tables, and its own settings, temporary views and functions. */
  newSession(): SparkSession {
    return new SparkSession(this.#session.sibling());
  }

  /** Waits for earlier commands, raises the failure of one that nobody awaited, and frees the data. */
  stop(): Promise<void> {
    return this.#session.stop();
  }
}

function parameterTerms(given: unknown, settings: Settings): Parameters {
  if (given === undefined) return NO_PARAMETERS;
  if (!Array.isArray(given) && !isRecord(given)) {
    const message = 'Parameters must be an array for ?, or an object for :name.';
    throw new SparkError('INVALID_ARGUMENT', message);
  }
  const entries: [string | number, unknown][] = Array.isArray(given)
    ? [...given.entries()]
    : Object.entries(given);
  const termOf = (key: string | number, value: unknown) =>
    isColumn(value) ? operandOf(value, settings) : literalOf(value, `Parameter ${key}`);
  return new Map(entries.map(([key, value]) => [key, termOf(key, value)]));
}
