import { columnDefinition } from '../../catalog/sql-text.js';
import { SparkError } from '../../errors/spark-error.js';
import { parseNamedTerm, parseQualifiedName } from '../../parser/parse.js';
import { DEFAULT_SETTINGS } from '../../settings/default-settings.js';
import { backquoted, type Field } from '../../types/data-type.js';
import { quoteString } from '../../types/value-text.js';
import { checkText, type NameList, namesIn, wrongArgument } from '../arguments.js';
import type { SparkSession } from '../spark-session.js';
import { engineSchemaOf, engineTypeOf } from '../types/convert.js';
import { type DataType, type StructField, StructType } from '../types/data-types.js';

/** The values of an identity column. */
export class IdentityGenerator {
  constructor(
    readonly start = 1,
    readonly step = 1,
  ) {
    if (![start, step].every(Number.isSafeInteger))
      throw wrongArgument('The start and the step', 'whole numbers', [start, step]);
  }
}

export interface DeltaColumnOptions {
  readonly nullable?: boolean;
  readonly comment?: string;
  /** An expression in SQL over the other columns, or an identity that takes no given value. */
  readonly generatedAlwaysAs?: string | IdentityGenerator;
  readonly generatedByDefaultAs?: IdentityGenerator;
}

/** Declares a Delta table. `DeltaTable.create` and its kin give one. */
export class DeltaTableBuilder<Table> {
  readonly #spark: SparkSession;
  readonly #opening: string;
  readonly #open: (name: string) => Table;
  readonly #columns: string[] = [];
  readonly #clauses = new Map<string, string>();
  readonly #properties: string[] = [];
  #name: string | undefined;
  #location: string | undefined;

  /** @internal */
  constructor(spark: SparkSession, opening: string, open: (name: string) => Table) {
    this.#spark = spark;
    this.#opening = opening;
    this.#open = open;
  }

  tableName(name: string): this {
    this.#name = tableSql(name);
    return this;
  }

  location(path: string): this {
    checkText('A path', path);
    this.#location = path;
    return this;
  }

  comment(text: string): this {
    checkText('A comment', text);
    this.#clauses.set('COMMENT', quoteString(text));
    return this;
  }

  addColumn(name: string, type: DataType | string, options: DeltaColumnOptions = {}): this {
    checkText("A column's name", name);
    const { nullable = true, comment } = options;
    const field: Field = {
      name,
      type: engineTypeOf(type, DEFAULT_SETTINGS),
      nullable,
      metadata: { comment },
    };
    this.#columns.push(columnDefinition(field) + generationSql(options));
    return this;
  }

  addColumns(columns: StructType | readonly StructField[] | string): this {
    const schema =
      typeof columns === 'string' || columns instanceof StructType
        ? columns
        : new StructType([...columns]);
    for (const field of engineSchemaOf(schema, DEFAULT_SETTINGS).fields)
      this.#columns.push(columnDefinition(field));
    return this;
  }

  partitionedBy(...columns: NameList): this {
    this.#clauses.set('PARTITIONED BY', listSql(columns));
    return this;
  }

  clusterBy(...columns: NameList): this {
    this.#clauses.set('CLUSTER BY', listSql(columns));
    return this;
  }

  property(key: string, value: string): this {
    this.#properties.push(propertySql(key, value));
    return this;
  }

  async execute(): Promise<Table> {
    const location = this.#location;
    const name = this.#name ?? (location === undefined ? undefined : pathSql(location));
    if (name === undefined)
      throw new SparkError('INVALID_ARGUMENT', 'Give the table a name or a location.');
    const parts = [
      `${this.#opening} ${name}`,
      this.#columns.length > 0 && `(${this.#columns.join(', ')})`,
      'USING delta',
      ...[...this.#clauses].map((clause) => clause.join(' ')),
      this.#name !== undefined && location !== undefined && `LOCATION ${quoteString(location)}`,
      this.#properties.length > 0 && `TBLPROPERTIES (${this.#properties.join(', ')})`,
    ];
    await this.#spark.sql(parts.filter(Boolean).join(' '));
    return this.#open(name);
  }
}

/** @internal */
export function tableSql(name: string): string {
  checkText("A table's name", name);
  return parseQualifiedName(name, DEFAULT_SETTINGS).map(backquoted).join('.');
}

/**
 * A bare word would name a table in a database `delta`.
 * @internal
 */
export function pathSql(path: string): string {
  checkText('A path', path);
  return `delta.${backquoted(/^\w+$/.test(path) ? `${path}/` : path)}`;
}

/** @internal */
export function propertySql(key: string, value: string): string {
  checkText("A property's key", key);
  checkText("A property's value", value);
  return `${quoteString(key)} = ${quoteString(value)}`;
}

/**
 * The text in parentheses, once it is known to be one expression.
 * @internal
 */
export function expressionSql(text: string): string {
  checkText('An expression', text);
  parseNamedTerm(text, DEFAULT_SETTINGS);
  return text.includes('--') ? `(${text}\n)` : `(${text})`;
}

function listSql(columns: NameList): string {
  return `(${namesIn(columns).map(backquoted).join(', ')})`;
}

function generationSql({
  generatedAlwaysAs: always,
  generatedByDefaultAs: byDefault,
}: DeltaColumnOptions): string {
  if (always !== undefined && byDefault !== undefined) {
    throw new SparkError(
      'INVALID_ARGUMENT',
      'Give either generatedAlwaysAs or generatedByDefaultAs.',
    );
  }
  if (typeof always === 'string') return ` GENERATED ALWAYS AS ${expressionSql(always)}`;
  const identity = always ?? byDefault;
  if (!identity) return '';
  const { start, step } = new IdentityGenerator(identity.start, identity.step);
  return ` GENERATED ${always ? 'ALWAYS' : 'BY DEFAULT'} AS IDENTITY (START WITH ${start} INCREMENT BY ${step})`;
}
