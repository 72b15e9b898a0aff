import type { Session } from '../engine/session.js';
import type { ReadRelation } from '../plan/syntax/relation.js';
import { setting } from '../settings/settings.js';
import { checkOptions, checkText } from './arguments.js';
import { AwaitableDataFrame } from './data-frame.js';
import { engineSchemaOf } from './types/convert.js';
import type { StructType } from './types/data-types.js';
import { isRecord } from './values/misfit.js';

type OptionValue = string | number | boolean | null | undefined;
type Paths = string | readonly string[];

/** Spark's options for the format, in any case of letters, and perhaps the `schema`. */
export interface ReadOptions {
  readonly schema?: StructType | string;
  readonly [option: string]: OptionValue | StructType;
}

/**
 * Reads files, folders or globs.
 * @example spark.read.csv('sales.csv', { header: true, inferSchema: true })
 * @example spark.read.format('csv').option('header', true).load('sales.csv')
 */
export class DataFrameReader {
  readonly #session: Session;
  readonly #options = new Map<string, string>();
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
  schema(schema: StructType | string): this {
    this.#schema = schema;
    return this;
  }

  /** `null` and `undefined` give the option its default again. */
  option(key: string, value: OptionValue): this {
    if (value === null || value === undefined) this.#options.delete(key.toLowerCase());
    else this.#options.set(key.toLowerCase(), String(value));
    return this;
  }

  options(options: Readonly<Record<string, OptionValue>>): this {
    for (const [key, value] of Object.entries(options)) this.option(key, value);
    return this;
  }

  /** With no path, it reads the `path` option. */
  load(paths?: Paths, options: ReadOptions = {}): AwaitableDataFrame {
    checkOptions(options);
    const { schema, format, ...others } = options;
    if (schema !== undefined) this.schema(schema);
    if (typeof format === 'string') this.format(format);
    this.options(others as Record<string, OptionValue>);

    // The reader may be changed and used again before the tree is built.
    const { path, ...given } = Object.fromEntries(this.#options);
    const [givenFormat, givenSchema] = [this.#format, this.#schema];
    const givenPaths = [paths ?? path ?? []].flat();
    for (const each of givenPaths) checkText('A path', each);
    const definition = this.#session.define(({ settings }): ReadRelation => ({
      kind: 'read',
      format: (givenFormat ?? setting(settings, 'spark.sql.sources.default')).toLowerCase(),
      paths: givenPaths,
      options: given,
      schema: givenSchema === undefined ? undefined : engineSchemaOf(givenSchema, settings),
    }));
    return new AwaitableDataFrame(this.#session, definition);
  }

  csv(paths: Paths, options?: ReadOptions): AwaitableDataFrame {
    return this.format('csv').load(paths, options);
  }

  json(paths: Paths, options?: ReadOptions): AwaitableDataFrame {
    return this.format('json').load(paths, options);
  }

  /** The paths may be separate arguments, as in PySpark. Options come last. */
  parquet(...paths: Paths[]): AwaitableDataFrame;
  parquet(...pathsAndOptions: [...Paths[], ReadOptions]): AwaitableDataFrame;
  parquet(...items: readonly (Paths | ReadOptions | undefined)[]): AwaitableDataFrame {
    const given = items.flat().filter((item) => item !== undefined);
    const options = isRecord(given.at(-1)) ? given.pop() : undefined;
    return this.format('parquet').load(given as string[], options as ReadOptions | undefined);
  }
}
