import type { Session, Work, WriteRequest } from '../session/session.js';
import type { Step } from '../session/statement-order.js';
import { SparkError } from '../errors/spark-error.js';
import type { Relation } from '../syntax/relation.js';
import type { SaveMode } from '../syntax/statement.js';
import type { FileOptions, Spelled } from './option-names.js';
import { checkOptions, checkText } from './arguments.js';
import type { ActionOptions } from './results/actions.js';
import { type OptionValue, SourceOptions } from './source-options.js';

type Names = string | readonly string[];
type ModeName = 'error' | 'errorifexists' | 'append' | 'overwrite' | 'ignore';

/** Spark's options for the format, in any case of letters, and perhaps the writer's own. */
export interface WriteOptions extends ActionOptions {
  readonly format?: string;
  readonly mode?: ModeName;
  readonly partitionBy?: Names;
  readonly [option: string]: OptionValue | Names | ActionOptions[keyof ActionOptions];
}

const MODES = new Map<string, SaveMode>([
  ['error', 'error'],
  ['errorifexists', 'error'],
  ['default', 'error'],
  ['append', 'append'],
  ['overwrite', 'overwrite'],
  ['ignore', 'ignore'],
]);

/**
 * Saves a DataFrame as a folder of files, or as a table. A write shows all at once or not at all.
 * @example await df.write.mode('overwrite').partitionBy('year').parquet('events')
 * @example await df.write.csv('report', { header: true })
 */
export class DataFrameWriter {
  readonly #session: Session;
  readonly #rows: Step<Relation>;
  readonly #options = new SourceOptions();
  #format: string | undefined;
  #mode: SaveMode = 'error';
  #partitionBy: string[] = [];
  #buckets: { count: number; columns: string[] } | undefined;
  #sortedBy: string[] = [];

  /** @internal */
  constructor(session: Session, rows: Step<Relation>) {
    this.#session = session;
    this.#rows = rows;
  }

  format(name: string): this {
    checkText('A format', name);
    this.#format = name.toLowerCase();
    return this;
  }

  /** What to do if the path or the table is there already. The default is `error`. */
  mode(name: ModeName): this {
    checkText('A mode', name);
    const mode = MODES.get(name.toLowerCase());
    if (!mode) {
      const message = `There is no mode '${name}'. Use error, append, overwrite or ignore.`;
      throw new SparkError('INVALID_SAVE_MODE', message);
    }
    this.#mode = mode;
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

  /** Puts the rows in a `column=value` folder for each value of these columns. */
  partitionBy(...columns: Names[]): this {
    this.#partitionBy = namesOf(columns);
    return this;
  }

  /** Only for `saveAsTable`. */
  bucketBy(count: number, ...columns: Names[]): this {
    this.#buckets = { count, columns: namesOf(columns) };
    return this;
  }

  /** Only together with `bucketBy`. */
  sortBy(...columns: Names[]): this {
    this.#sortedBy = namesOf(columns);
    return this;
  }

  /** With no path, it writes to the `path` option. */
  save(path?: string, options: WriteOptions = {}): Promise<void> {
    if (path !== undefined) checkText('A path', path);
    return this.#write({ ...this.#request(options), target: { kind: 'save', path } }, options);
  }

  csv<Given extends FileOptions & WriteOptions>(
    path: string,
    options?: Spelled<Given>,
  ): Promise<void> {
    return this.format('csv').save(path, options);
  }

  json<Given extends FileOptions & WriteOptions>(
    path: string,
    options?: Spelled<Given>,
  ): Promise<void> {
    return this.format('json').save(path, options);
  }

  parquet<Given extends FileOptions & WriteOptions>(
    path: string,
    options?: Spelled<Given>,
  ): Promise<void> {
    return this.format('parquet').save(path, options);
  }

  orc<Given extends FileOptions & WriteOptions>(
    path: string,
    options?: Spelled<Given>,
  ): Promise<void> {
    return this.format('orc').save(path, options);
  }

  /** Writes each row as the element that the option `rowTag` names. */
  xml(path: string, options?: WriteOptions): Promise<void> {
    return this.format('xml').save(path, options);
  }

  /** Writes the one STRING column, a line for each row. */
  text<Given extends FileOptions & WriteOptions>(
    path: string,
    options?: Spelled<Given>,
  ): Promise<void> {
    return this.format('text').save(path, options);
  }

  /** `options` also holds the connection's properties, such as `user` and `password`. */
  jdbc(url: string, table: string, options?: WriteOptions): Promise<void> {
    return this.format('jdbc').options({ url, dbtable: table }).save(undefined, options);
  }

  saveAsTable(name: string, options: WriteOptions = {}): Promise<void> {
    checkText("A table's name", name);
    const target = { kind: 'saveAsTable', table: name } as const;
    return this.#write({ ...this.#request(options), target }, options);
  }

  /** Adds the rows to a table, by the position of their columns. */
  insertInto(
    name: string,
    options: ActionOptions & { readonly overwrite?: boolean } = {},
  ): Promise<void> {
    checkText("A table's name", name);
    checkOptions(options);
    const overwrite = options.overwrite ?? this.#mode === 'overwrite';
    if (this.#partitionBy.length > 0 || this.#buckets) {
      const message =
        'The table has its own partitions and buckets. Leave out partitionBy and bucketBy.';
      throw new SparkError('INVALID_ARGUMENT', message);
    }
    const target = { kind: 'insertInto', table: name } as const;
    const mode = overwrite ? 'overwrite' : 'append';
    return this.#write({ ...this.#request({}), target, mode }, options);
  }

  #request(options: WriteOptions): Omit<WriteRequest, 'target'> {
    checkOptions(options);
    const { mode, partitionBy, format, ...others } = { ...options, signal: null, onProgress: null };
    if (mode !== undefined) this.mode(mode);
    if (partitionBy !== undefined) this.partitionBy(partitionBy);
    if (format !== undefined) this.format(format);
    this.options(others);
    if (this.#sortedBy.length > 0 && !this.#buckets) {
      throw new SparkError('SORT_BY_WITHOUT_BUCKETING', 'sortBy needs bucketBy.');
    }
    return {
      format: this.#format,
      mode: this.#mode,
      options: this.#options.snapshot(this.#format),
      partitionedBy: this.#partitionBy,
      buckets: this.#buckets && { ...this.#buckets, sortedBy: this.#sortedBy },
    };
  }

  #write(request: WriteRequest, { signal, onProgress }: ActionOptions): Promise<void> {
    const write: Work<void> = async (engine) => engine.write(await this.#rows.result, request);
    return this.#session.command(write, { signal, onProgress }).watch();
  }
}

function namesOf(columns: readonly Names[]): string[] {
  const names = columns.flat();
  for (const name of names) checkText("A column's name", name);
  return names;
}
