import { columnDefinition } from '../../catalog/sql-text.js';
import { notImplemented, SparkError } from '../../errors/spark-error.js';
import { parseQualifiedName } from '../../parser/parse.js';
import { DEFAULT_SETTINGS } from '../../settings/default-settings.js';
import type { Settings } from '../../settings/settings.js';
import type { RowChange } from '../../syntax/row-change.js';
import { quoteString } from '../../types/value-text.js';
import { checkText, checkWhole, type NameList, namesIn, wrongArgument } from '../arguments.js';
import { AwaitableDataFrame, DataFrame } from '../data-frame.js';
import { SparkSession } from '../spark-session.js';
import { engineSchemaOf } from '../types/convert.js';
import type { StructType } from '../types/data-types.js';
import {
  assignmentsOf,
  changeRows,
  type ColumnOrSql,
  conditionAndValues,
  termOf,
  type ValuesArguments,
} from './changes.js';
import { DeltaMergeBuilder } from './merge-builder.js';
import {
  DeltaTableBuilder,
  expressionSql,
  pathSql,
  propertySql,
  tableSql,
} from './table-builder.js';

export interface DeltaOptimizeBuilder {
  /** Only these partitions. */
  where(condition: string): DeltaOptimizeBuilder;
  executeCompaction(): AwaitableDataFrame;
  executeZOrderBy(...columns: NameList): AwaitableDataFrame;
}

export interface CloneOptions {
  readonly isShallow?: boolean;
  readonly replace?: boolean;
  readonly properties?: Readonly<Record<string, string>>;
}

/**
 * A Delta table, with the methods of Python's `DeltaTable`. Each acts on the latest version.
 * @example await DeltaTable.forName(spark, 'events').delete("day < '2024-01-01'")
 */
export class DeltaTable {
  readonly #spark: SparkSession;
  /** As SQL writes it. */
  readonly #name: string;
  readonly #alias: string | undefined;

  private constructor(spark: SparkSession, name: string, alias?: string) {
    if (!(spark instanceof SparkSession))
      throw wrongArgument('The session', 'a SparkSession', spark);
    this.#spark = spark;
    this.#name = name;
    this.#alias = alias;
  }

  /** A missing table is found by the first call that uses it. */
  static forPath(spark: SparkSession, path: string): DeltaTable {
    return new DeltaTable(spark, pathSql(path));
  }

  static forName(spark: SparkSession, name: string): DeltaTable {
    return new DeltaTable(spark, tableSql(name));
  }

  static async isDeltaTable(spark: SparkSession, path: string): Promise<boolean> {
    try {
      await DeltaTable.forPath(spark, path).history(1);
      return true;
    } catch (error) {
      if (
        error instanceof SparkError &&
        /^(DELTA_MISSING_DELTA_TABLE|(DELTA_)?PATH_)/.test(error.condition)
      )
        return false;
      throw error;
    }
  }

  /** `identifier` is a table's name, or parquet.`path`. */
  static async convertToDelta(
    spark: SparkSession,
    identifier: string,
    partitionSchema?: StructType | string,
  ): Promise<DeltaTable> {
    const fields = partitionSchema ? engineSchemaOf(partitionSchema, DEFAULT_SETTINGS).fields : [];
    const columns = fields.map((field) => columnDefinition(field)).join(', ');
    await spark.sql(
      `CONVERT TO DELTA ${tableSql(identifier)}${columns && ` PARTITIONED BY (${columns})`}`,
    );
    const [format, path, ...rest] = parseQualifiedName(identifier, DEFAULT_SETTINGS);
    const isPath = format.toLowerCase() === 'parquet' && path !== undefined && rest.length === 0;
    return isPath ? DeltaTable.forPath(spark, path) : DeltaTable.forName(spark, identifier);
  }

  static create(spark = SparkSession.active()): DeltaTableBuilder<DeltaTable> {
    return DeltaTable.#builder(spark, 'CREATE TABLE');
  }

  static createIfNotExists(spark = SparkSession.active()): DeltaTableBuilder<DeltaTable> {
    return DeltaTable.#builder(spark, 'CREATE TABLE IF NOT EXISTS');
  }

  static replace(spark = SparkSession.active()): DeltaTableBuilder<DeltaTable> {
    return DeltaTable.#builder(spark, 'REPLACE TABLE');
  }

  static createOrReplace(spark = SparkSession.active()): DeltaTableBuilder<DeltaTable> {
    return DeltaTable.#builder(spark, 'CREATE OR REPLACE TABLE');
  }

  static #builder(spark: SparkSession, opening: string): DeltaTableBuilder<DeltaTable> {
    return new DeltaTableBuilder(spark, opening, (name) => new DeltaTable(spark, name));
  }

  /** The name that conditions know the table by. */
  alias(name: string): DeltaTable {
    checkText('An alias', name);
    return new DeltaTable(this.#spark, this.#name, name);
  }

  toDF(): DataFrame {
    const rows = this.#spark.table(this.#name);
    return this.#alias === undefined ? new DataFrame(rows) : rows.alias(this.#alias);
  }

  /** With no condition, all rows. */
  delete(condition?: ColumnOrSql): AwaitableDataFrame {
    return this.#change((settings) => ({ kind: 'delete', ...this.#rows(condition, settings) }));
  }

  /** @example await table.update("kind = 'clck'", { kind: "'click'" }) */
  update(...given: ValuesArguments): AwaitableDataFrame {
    const { condition, values } = conditionAndValues(given);
    return this.#change((settings) => ({
      kind: 'update',
      ...this.#rows(condition, settings),
      assignments: assignmentsOf(values, settings),
    }));
  }

  merge<Row>(source: DataFrame<Row>, condition: ColumnOrSql): DeltaMergeBuilder {
    if (!(source instanceof DataFrame) || source.sparkSession !== this.#spark) {
      throw wrongArgument('The source', "a DataFrame of the table's session", source);
    }
    return new DeltaMergeBuilder({
      table: this.#name,
      alias: this.#alias,
      session: source.session,
      source: source.definition,
      condition,
      clauses: [],
      evolvesSchema: false,
    });
  }

  /** The newest version comes first. */
  history(limit?: number): AwaitableDataFrame {
    if (limit !== undefined) checkWhole('The limit', limit, 1);
    return this.#spark.sql(
      `DESCRIBE HISTORY ${this.#name}${limit === undefined ? '' : ` LIMIT ${limit}`}`,
    );
  }

  detail(): AwaitableDataFrame {
    return this.#spark.sql(`DESCRIBE DETAIL ${this.#name}`);
  }

  /** Removes the files that no version of the last hours needs: by default, of seven days. */
  vacuum(retentionHours?: number): AwaitableDataFrame {
    if (retentionHours === undefined) return this.#spark.sql(`VACUUM ${this.#name}`);
    if (!Number.isFinite(retentionHours) || retentionHours < 0)
      throw wrongArgument('The retention', 'a number of hours', retentionHours);
    return this.#spark.sql(`VACUUM ${this.#name} RETAIN ${retentionHours} HOURS`);
  }

  optimize(): DeltaOptimizeBuilder {
    const builder = (conditions: readonly string[]): DeltaOptimizeBuilder => {
      const statement = `OPTIMIZE ${this.#name}${conditions.length > 0 ? ` WHERE ${conditions.join(' AND ')}` : ''}`;
      return {
        where: (condition) => builder([...conditions, expressionSql(condition)]),
        executeCompaction: () => this.#spark.sql(statement),
        executeZOrderBy: (...columns) =>
          this.#spark.sql(`${statement} ZORDER BY (${namesIn(columns).map(tableSql).join(', ')})`),
      };
    };
    return builder([]);
  }

  restoreToVersion(version: number): AwaitableDataFrame {
    checkWhole('A version', version, 0);
    return this.#spark.sql(`RESTORE TABLE ${this.#name} TO VERSION AS OF ${version}`);
  }

  restoreToTimestamp(timestamp: string): AwaitableDataFrame {
    checkText('A timestamp', timestamp);
    return this.#spark.sql(
      `RESTORE TABLE ${this.#name} TO TIMESTAMP AS OF ${quoteString(timestamp)}`,
    );
  }

  /** `target` is a path if it has a slash, and else a table's name. */
  clone(target: string, options?: CloneOptions): Promise<DeltaTable> {
    return this.#clone('', target, options);
  }

  cloneAtVersion(version: number, target: string, options?: CloneOptions): Promise<DeltaTable> {
    checkWhole('A version', version, 0);
    return this.#clone(` VERSION AS OF ${version}`, target, options);
  }

  cloneAtTimestamp(timestamp: string, target: string, options?: CloneOptions): Promise<DeltaTable> {
    checkText('A timestamp', timestamp);
    return this.#clone(` TIMESTAMP AS OF ${quoteString(timestamp)}`, target, options);
  }

  upgradeTableProtocol(readerVersion: number, writerVersion: number): Promise<void> {
    return this.#set({
      'delta.minReaderVersion': String(readerVersion),
      'delta.minWriterVersion': String(writerVersion),
    });
  }

  addFeatureSupport(feature: string): Promise<void> {
    return this.#set({ [`delta.feature.${feature}`]: 'supported' });
  }

  async dropFeatureSupport(feature: string, truncateHistory = false): Promise<void> {
    await this.#spark.sql(
      `ALTER TABLE ${this.#name} DROP FEATURE ${tableSql(feature)}${truncateHistory ? ' TRUNCATE HISTORY' : ''}`,
    );
  }

  async generate(mode: 'symlink_format_manifest'): Promise<void> {
    if (mode !== 'symlink_format_manifest')
      throw wrongArgument('The mode', "'symlink_format_manifest'", mode);
    await this.#spark.sql(`GENERATE ${mode} FOR TABLE ${this.#name}`);
  }

  #change(build: (settings: Settings) => RowChange): AwaitableDataFrame {
    const { session } = this.#spark;
    return new AwaitableDataFrame(session, changeRows(session, build));
  }

  #rows(condition: ColumnOrSql | null | undefined, settings: Settings) {
    const table = parseQualifiedName(this.#name, settings);
    return {
      table,
      alias: this.#alias,
      condition: condition == null ? undefined : termOf(condition, settings),
    };
  }

  async #set(properties: Readonly<Record<string, string>>): Promise<void> {
    await this.#spark.sql(`ALTER TABLE ${this.#name} SET ${propertiesSql(properties)}`);
  }

  async #clone(
    asOf: string,
    target: string,
    { isShallow = true, replace, properties = {} }: CloneOptions = {},
  ) {
    if (!isShallow) throw notImplemented('deep clones');
    const name = /^[^`]*\//.test(target) ? pathSql(target) : tableSql(target);
    const clauses = Object.keys(properties).length > 0 ? ` ${propertiesSql(properties)}` : '';
    await this.#spark.sql(
      `CREATE ${replace ? 'OR REPLACE ' : ''}TABLE ${name} SHALLOW CLONE ${this.#name}${asOf}${clauses}`,
    );
    return new DeltaTable(this.#spark, name);
  }
}

function propertiesSql(properties: Readonly<Record<string, string>>): string {
  return `TBLPROPERTIES (${Object.entries(properties)
    .map(([key, value]) => propertySql(key, value))
    .join(', ')})`;
}
