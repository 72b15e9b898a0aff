import { NO_PARAMETERS, type Parameters } from '../catalog/entries.js';
import type { Session } from '../engine/session.js';
import { SparkError } from '../errors/spark-error.js';
import { parseQualifiedName } from '../parser/parse.js';
import type { Relation } from '../plan/syntax/relation.js';
import type { Settings } from '../settings/settings.js';
import { checkText } from './arguments.js';
import { Column, operandOf } from './column.js';
import { AwaitableDataFrame, DataFrame } from './data-frame.js';
import { DataFrameReader } from './reader.js';
import { RuntimeConfig } from './runtime-config.js';
import { SparkSessionBuilder } from './session-builder.js';
import { callTerm } from './terms.js';
import { engineSchemaOf } from './types/convert.js';
import type { StructType } from './types/data-types.js';
import { UDFRegistration } from './udf-registration.js';
import { literalOf } from './values/literal.js';
import { inferTable, tableOfRows } from './values/local-table.js';
import { isRecord } from './values/misfit.js';

/** An array for `?`, or an object for `:name`. */
type SqlParameters = readonly unknown[] | object;

/** The entry point: a set of tables, views, functions and settings, and the queries over them. */
export class SparkSession {
  readonly conf: RuntimeConfig;
  readonly udf: UDFRegistration;
  readonly #session: Session;

  static builder(): SparkSessionBuilder {
    return new SparkSessionBuilder((session) => new SparkSession(session));
  }

  private constructor(session: Session) {
    this.#session = session;
    this.conf = new RuntimeConfig(session);
    this.udf = new UDFRegistration(session);
  }

  /** A new reader of files. */
  get read(): DataFrameReader {
    return new DataFrameReader(this.#session);
  }

  /** @internal */
  get isStopped(): boolean {
    return this.#session.isStopped;
  }

  /**
   * One statement. A command runs once, in call order, whether or not it is awaited.
   * @param parameters An array for `?`, or an object for `:name`. They are values, never SQL.
   * @example await spark.sql('SELECT * FROM sales WHERE qty > :least', { least: 10 }).show()
   */
  sql(text: string, parameters?: SqlParameters): AwaitableDataFrame {
    checkText('A statement', text);
    const read = () => parameterTerms(parameters, this.#session.settings);
    return new AwaitableDataFrame(this.#session, this.#session.sql(text, read));
  }

  /** A table or a view. */
  table(name: string): AwaitableDataFrame {
    checkText("A table's name", name);
    const definition = this.#session.define(({ settings }) => ({
      kind: 'named',
      name: parseQualifiedName(name, settings),
    }));
    return new AwaitableDataFrame(this.#session, definition);
  }

  /** One BIGINT column, `id`, that counts up to but not including `end`. */
  range(end: number | bigint): DataFrame;
  range(start: number | bigint, end: number | bigint, step?: number | bigint): DataFrame;
  range(...bounds: readonly (number | bigint | undefined)[]): DataFrame {
    const terms = bounds.filter((bound) => bound !== undefined).map((bound) => literalOf(bound));
    return this.#frameOf({ kind: 'function', call: callTerm('range', terms) });
  }

  /**
   * A DataFrame of a copy of the rows, which are arrays or objects.
   * @param schema Column names, DDL such as `'id INT, name STRING'`, or a `StructType`.
   */
  createDataFrame(
    rows: Iterable<object>,
    schema: readonly string[] | string | StructType = [],
  ): DataFrame {
    if (typeof rows !== 'object' || rows === null || !(Symbol.iterator in rows)) {
      throw new SparkError('INVALID_ARGUMENT', 'createDataFrame takes an array of rows.');
    }
    const { settings } = this.#session;
    const table = isNameList(schema)
      ? inferTable([...rows], schema, settings)
      : tableOfRows([...rows], engineSchemaOf(schema, settings), settings);
    return this.#frameOf({ kind: 'local', table });
  }

  /** Waits for earlier commands, raises the failure of one that nobody awaited, and frees the data. */
  stop(): Promise<void> {
    return this.#session.stop();
  }

  #frameOf(relation: Relation): DataFrame {
    return new DataFrame(
      this.#session,
      this.#session.define(() => relation),
    );
  }
}

function isNameList(schema: unknown): schema is readonly string[] {
  return Array.isArray(schema) && schema.every((name) => typeof name === 'string');
}

function parameterTerms(given: SqlParameters | undefined, settings: Settings): Parameters {
  if (given === undefined) return NO_PARAMETERS;
  if (!Array.isArray(given) && !isRecord(given)) {
    const message = 'Parameters must be an array for ?, or an object for :name.';
    throw new SparkError('INVALID_ARGUMENT', message);
  }
  const entries: [string | number, unknown][] = Array.isArray(given)
    ? [...given.entries()]
    : Object.entries(given);
  const termOf = (key: string | number, value: unknown) =>
    value instanceof Column ? operandOf(value, settings) : literalOf(value, `Parameter ${key}`);
  return new Map(entries.map(([key, value]) => [key, termOf(key, value)]));
}
