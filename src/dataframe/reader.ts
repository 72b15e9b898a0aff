import { SparkError } from '../errors/spark-error.js';
import { parseQualifiedName } from '../parser/parse.js';
import type { Session } from '../session/session.js';
import { setting } from '../settings/settings.js';
import type { QualifiedName } from '../syntax/expression.js';
import type { NamedRelation, ReadRelation } from '../syntax/relation.js';
import type { Options } from '../syntax/snapshot.js';
import { isBytes } from '../platform/realms.js';
import { checkOptions, checkText } from './arguments.js';
import { AwaitableDataFrame } from './data-frame.js';
import type { FileOptions, Spelled } from './option-names.js';
import { type OptionValue, SourceOptions } from './source-options.js';
import { engineSchemaOf } from './types/convert.js';
import type { StructType } from './types/data-types.js';
import type { RowOfDdl } from './typing/ddl.js';
import type { MoreColumns, PlainRow } from './typing/rows.js';
import { literalOf } from './values/literal.js';
import { isRecord } from './values/misfit.js';

/** A path, a glob or a URL; or a file's contents. */
type Source = string | Uint8Array | Blob;
type Paths = Source | readonly Source[];

/** Spark's options for the format, in any case of letters, and perhaps the `schema`. */
export interface ReadOptions {
  readonly schema?: StructType | string;
  readonly [option: string]: OptionValue | StructType;
}

/** Any value in a file may be NULL, and folders may add columns. */
type RowOfFiles<Schema> = RowOfDdl<Schema, MoreColumns, 'nullable'>;

/** A schema among the options takes the place of the reader's. */
type Read<Row, Given> = AwaitableDataFrame<
  Given extends { readonly schema: infer Schema } ? RowOfFiles<Schema> : Row
>;

/**
 * Reads files, folders, globs, URLs or bytes in memory.
 * @example spark.read.csv('sales.csv', { header: true, inferSchema: true })
 * @example spark.read.format('csv').option('header', true).load('sales.csv')
 */
export class DataFrameReader<Row = PlainRow> {
  readonly #session: Session;
  readonly #options = new SourceOptions();
  #format: string | undefined;
  #schema: StructType | string | undefined;

  /** @internal */
  constructor(session: Session) {
    this.#session = session;
  }

  format(name: string): this {
    checkText('A format', name);
    this.#format = name;
    return this;
  }

  /** The columns to read, so that none are inferred. */
  schema<Schema extends StructType | string>(schema: Schema): DataFrameReader<RowOfFiles<Schema>>;
  schema(schema: StructType | string): DataFrameReader {
    this.#schema = schema;
    return this;
  }

  /** `null` and `undefined` give the option its default again. */
  option(key: string, value: OptionValue): this {
    this.#options.set(key, value);
    return this;
  }

  options(options: Readonly<Record<string, OptionValue>>): this {
    this.#options.setAll(options);
    return this;
  }

  /** With no path, it reads the `path` option. */
  load<const Given extends FileOptions & ReadOptions = ReadOptions>(
    paths?: Paths,
    options?: Given,
  ): Read<Row, Given>;
  load(paths?: Paths, options: ReadOptions = {}): AwaitableDataFrame {
    checkOptions(options);
    const { schema, format, ...others } = options;
    if (schema !== undefined) this.schema(schema);
    if (typeof format === 'string') this.format(format);
    this.options(others as Record<string, OptionValue>);

    // The reader may be changed and used again before the tree is built.
    const given = this.#options.snapshot(this.#format);
    const [givenFormat, givenSchema] = [this.#format, this.#schema];
    const sources = [paths ?? []].flat();
    const contents = sources
      .filter(isContents)
      .map((each) => (each instanceof Blob ? each : new Blob([each.slice()])));
    const givenPaths = sources.filter((each) => !isContents(each)) as string[];
    for (const each of givenPaths) checkText('A path', each);
    const definition = this.#session.define(({ settings }): ReadRelation => ({
      kind: 'read',
      format: (givenFormat ?? setting(settings, 'spark.sql.sources.default')).toLowerCase(),
      paths: givenPaths,
      options: given,
      contents,
      schema: givenSchema === undefined ? undefined : engineSchemaOf(givenSchema, settings),
    }));
    return new AwaitableDataFrame(this.#session, definition);
  }

  csv<const Given extends FileOptions & ReadOptions = ReadOptions>(
    paths: Paths,
    options?: Spelled<Given>,
  ): Read<Row, Given>;
  csv(paths: Paths, options?: ReadOptions): AwaitableDataFrame {
    return this.format('csv').load(paths, options);
  }

  json<const Given extends FileOptions & ReadOptions = ReadOptions>(
    paths: Paths,
    options?: Spelled<Given>,
  ): Read<Row, Given>;
  json(paths: Paths, options?: ReadOptions): AwaitableDataFrame {
    return this.format('json').load(paths, options);
  }

  /** The paths may be separate arguments, as in PySpark. Options come last. */
  parquet(...paths: Paths[]): AwaitableDataFrame<Row>;
  parquet<const Given extends FileOptions & ReadOptions>(
    ...pathsAndOptions: [...Paths[], Spelled<Given>]
  ): Read<Row, Given>;
  parquet(...items: readonly (Paths | ReadOptions | undefined)[]): AwaitableDataFrame {
    const given = items.flat().filter((item) => item !== undefined);
    const options = isRecord(given.at(-1)) && !isContents(given.at(-1)) ? given.pop() : undefined;
    return this.format('parquet').load(given as Source[], options as ReadOptions | undefined);
  }

  orc<const Given extends FileOptions & ReadOptions = ReadOptions>(
    paths: Paths,
    options?: Spelled<Given>,
  ): Read<Row, Given>;
  orc(paths: Paths, options?: ReadOptions): AwaitableDataFrame {
    return this.format('orc').load(paths, options);
  }

  /** A row for each element that the option `rowTag` names. */
  xml<const Given extends ReadOptions>(paths: Paths, options?: Given): Read<Row, Given>;
  xml(paths: Paths, options?: ReadOptions): AwaitableDataFrame {
    return this.format('xml').load(paths, options);
  }

  /** A row for each line, in the column `value`. */
  text<const Given extends FileOptions & ReadOptions = ReadOptions>(
    paths: Paths,
    options?: Spelled<Given>,
  ): Read<Row, Given>;
  text(paths: Paths, options?: ReadOptions): AwaitableDataFrame {
    return this.format('text').load(paths, options);
  }

  /** `options` also holds the connection's properties, such as `user` and `password`. */
  jdbc(url: string, table: string, options?: ReadOptions): AwaitableDataFrame {
    return this.format('jdbc').options({ url, dbtable: table }).load([], options);
  }

  table(name: string): AwaitableDataFrame {
    checkText("A table's name", name);
    if (this.#schema !== undefined) {
      throw new SparkError(
        'INVALID_ARGUMENT',
        'A table has a schema of its own. Give the reader none.',
      );
    }
    const options = this.#options.snapshot();
    const definition = this.#session.define(({ settings }) =>
      tableRelation(parseQualifiedName(name, settings), options),
    );
    return new AwaitableDataFrame(this.#session, definition);
  }
}

/** The options for time travel mean what `VERSION AS OF` and `TIMESTAMP AS OF` do. */
function tableRelation(name: QualifiedName, given: Options): NamedRelation {
  const { versionasof: version, timestampasof: time, ...options }: Partial<Options> = given;
  if (version !== undefined && time !== undefined) {
    throw new SparkError('INVALID_OPTIONS', 'Give versionAsOf or timestampAsOf, not both.');
  }
  const timestamp = time === undefined ? undefined : literalOf(time);
  const asOf = version === undefined ? timestamp && { timestamp } : { version };
  const hasOptions = Object.keys(options).length > 0;
  return { kind: 'named', name, asOf, options: hasOptions ? (options as Options) : undefined };
}

function isContents(source: unknown): source is Uint8Array | Blob {
  return isBytes(source) || source instanceof Blob;
}
