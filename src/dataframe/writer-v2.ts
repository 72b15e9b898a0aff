import { notImplemented } from '../errors/spark-error.js';
import type { Session, TableWrite, Work } from '../session/session.js';
import type { Step } from '../session/statement-order.js';
import type { Settings } from '../settings/settings.js';
import type { Relation } from '../syntax/relation.js';
import { checkText } from './arguments.js';
import { type Column, type ColumnList, namedColumns } from './column.js';
import { type ColumnOrSql, termOf } from './delta/changes.js';
import type { ActionOptions } from './results/actions.js';
import { type OptionValue, SourceOptions } from './source-options.js';

/**
 * Writes a DataFrame to a table, matching columns by name.
 * @example await df.writeTo('events').using('delta').partitionedBy('day').createOrReplace()
 */
export class DataFrameWriterV2 {
  readonly #session: Session;
  readonly #rows: Step<Relation>;
  readonly #table: string;
  readonly #options = new SourceOptions();
  readonly #properties = new Map<string, string>();
  #format: string | undefined;
  #partitionedBy: Column[] = [];
  #clusteredBy: Column[] | undefined;

  /** @internal */
  constructor(session: Session, rows: Step<Relation>, table: string) {
    checkText("A table's name", table);
    this.#session = session;
    this.#rows = rows;
    this.#table = table;
  }

  using(format: string): this {
    checkText('A format', format);
    this.#format = format;
    return this;
  }

  option(key: string, value: OptionValue): this {
    this.#options.set(key, value);
    return this;
  }

  options(options: Readonly<Record<string, OptionValue>>): this {
    this.#options.setAll(options);
    return this;
  }

  tableProperty(key: string, value: string): this {
    checkText("A property's key", key);
    checkText("A property's value", value);
    this.#properties.set(key, value);
    return this;
  }

  partitionedBy(...columns: ColumnList): this {
    this.#partitionedBy = namedColumns(columns);
    return this;
  }

  clusterBy(...columns: ColumnList): this {
    this.#clusteredBy = namedColumns(columns);
    return this;
  }

  create(options?: ActionOptions): Promise<void> {
    return this.#write('create', options);
  }

  replace(options?: ActionOptions): Promise<void> {
    return this.#write('replace', options);
  }

  createOrReplace(options?: ActionOptions): Promise<void> {
    return this.#write('createOrReplace', options);
  }

  append(options?: ActionOptions): Promise<void> {
    return this.#write('append', options);
  }

  /** Replaces the rows that meet the condition, which the new rows must meet too. */
  overwrite(condition: ColumnOrSql, options?: ActionOptions): Promise<void> {
    return this.#write('overwrite', options, condition);
  }

  /** Replaces the partitions that the DataFrame has rows for. */
  overwritePartitions(options?: ActionOptions): Promise<void> {
    return this.#write('overwritePartitions', options);
  }

  #write(
    action: TableWrite['action'],
    { signal, onProgress }: ActionOptions = {},
    condition: ColumnOrSql = '',
  ): Promise<void> {
    const [partitions, clustering] = [this.#partitionedBy, this.#clusteredBy];
    const fixed = {
      table: this.#table,
      action,
      format: this.#format,
      options: this.#options.snapshot(),
      properties: Object.fromEntries(this.#properties),
    };
    const write: Work<void> = async (engine) => {
      const { settings } = engine;
      return engine.writeTo(await this.#rows.result, {
        ...fixed,
        partitionedBy: namesOf(partitions, settings),
        clusteredBy: clustering && namesOf(clustering, settings),
        condition: action === 'overwrite' ? termOf(condition, settings) : undefined,
      });
    };
    return this.#session.command(write, { signal, onProgress }).watch();
  }
}

function namesOf(columns: readonly Column[], settings: Settings): string[] {
  return columns.map((column) => {
    const term = column.toTerm(settings);
    if (term.kind === 'name' && term.parts.length === 1) return term.parts[0];
    throw notImplemented('laying a table out by anything but its own columns');
  });
}
