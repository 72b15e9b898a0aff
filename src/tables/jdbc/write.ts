/** Writes rows to a table in one transaction: others see all of the change or none. */
import { throwIfCancelled } from '../../errors/cancelled.js';
import { SparkError } from '../../errors/spark-error.js';
import type { ReadContext } from '../../formats/format.js';
import { checkNames } from '../../formats/schema.js';
import { invalidOption } from '../../functions/records/options.js';
import type { Change, Transaction } from '../../logical/table.js';
import { parseSchema } from '../../parser/parse.js';
import type { StructType } from '../../types/data-type.js';
import { rowsOf } from '../../vector/access.js';
import type { Batch } from '../../vector/batch.js';
import { commitOn } from './commit.js';
import { Connection } from './connection.js';
import { findNamed, quoteName, requireNamed } from './names.js';
import { parameterCast, parameterOf, postgresType } from './write-values.js';

const ISOLATION_LEVELS = [
  'NONE',
  'READ_UNCOMMITTED',
  'READ_COMMITTED',
  'REPEATABLE_READ',
  'SERIALIZABLE',
] as const;
const DEFAULT_BATCH_ROWS = 1000;
/** The protocol counts a statement's parameters in 16 bits. */
const MOST_PARAMETERS = 0xffff;
const STAGE = 'pg_temp.kindling_stage';

export async function beginJdbcWrite(
  { schema, mode }: Change,
  context: ReadContext,
  signal: AbortSignal | undefined,
): Promise<Transaction | undefined> {
  const { options, settings } = context;
  const name = options.text('dbtable');
  if (!name || options.text('query') !== undefined) {
    throw new SparkError('INVALID_OPTIONS', 'Writing needs the option dbtable, and no query.');
  }
  checkNames(schema, name, settings);
  const level = options.choice('isolationLevel', ISOLATION_LEVELS) ?? 'NONE';
  const begin = level === 'NONE' ? 'BEGIN' : `BEGIN ISOLATION LEVEL ${level.replace('_', ' ')}`;

  const connection = await Connection.open(context);
  const close = () => connection.close().catch(() => undefined);
  try {
    await connection.run(begin);
    const table = await quotedTableName(name, connection);
    const exists = (await connection.ask('SELECT to_regclass($1)', [table])) !== null;
    if (exists && mode === 'ignore') return await close().then(() => undefined);
    if (exists && mode === 'error') {
      const message = `${name} already exists in ${connection.url}. To replace it, use mode('overwrite').`;
      throw new SparkError('TABLE_OR_VIEW_ALREADY_EXISTS', message);
    }
    return {
      write(batches) {
        const writer = new TableWriter(connection, table, schema, batches, context);
        if (!exists) return writer.create();
        return mode === 'append' ? writer.append() : writer.overwrite();
      },
      async commit() {
        throwIfCancelled(signal);
        await commitOn(connection, context);
        await close();
      },
      abort: close,
    };
  } catch (error) {
    await close();
    throw error;
  }
}

/** The server splits the name as its SQL would, and refuses what is more than a name. */
async function quotedTableName(name: string, connection: Connection): Promise<string> {
  const { rows } = await connection.run('SELECT unnest(parse_ident($1))', [name]);
  return rows.map(([part]) => quoteName(part ?? '')).join('.');
}

class TableWriter {
  constructor(
    private readonly connection: Connection,
    private readonly table: string,
    private readonly schema: StructType,
    private readonly batches: AsyncIterable<Batch>,
    private readonly context: ReadContext,
  ) {}

  async create(): Promise<void> {
    await this.createTable();
    await this.insertInto(`${this.table} (${columnList(this.schema.fields)})`);
  }

  async append(): Promise<void> {
    await this.insertInto(`${this.table} (${await this.existingColumns()})`);
  }

  /**
   * Emptying a table locks its readers out, and the rows to write may come from one of them.
   * So the rows gather in a temporary table first.
   */
  async overwrite(): Promise<void> {
    const { connection, table } = this;
    const { options } = this.context;
    const truncates = options.flag('truncate');
    const columns = truncates ? await this.existingColumns() : columnList(this.schema.fields);
    await connection.run(
      truncates
        ? `CREATE TEMP TABLE ${STAGE} ON COMMIT DROP AS SELECT ${columns} FROM ${table} WITH NO DATA`
        : `CREATE TEMP TABLE ${STAGE} (${this.columnDefinitions()}) ON COMMIT DROP`,
    );
    await this.insertInto(STAGE);
    if (truncates) {
      const cascade = options.flag('cascadeTruncate') ? 'CASCADE' : '';
      await connection.run(`TRUNCATE ONLY ${table} ${cascade}`);
    } else {
      await connection.run(`DROP TABLE ${table}`);
      await this.createTable();
    }
    await connection.run(`INSERT INTO ${table} (${columns}) SELECT * FROM ${STAGE}`);
  }

  private async createTable(): Promise<void> {
    const { connection, table } = this;
    const { options } = this.context;
    const more = options.text('createTableOptions') ?? '';
    await connection.run(`CREATE TABLE ${table} (${this.columnDefinitions()}) ${more}`);
    const comment = options.text('tableComment');
    if (comment)
      await connection.run(`COMMENT ON TABLE ${table} IS ${connection.quoteText(comment)}`);
  }

  private columnDefinitions(): string {
    const { options, settings } = this.context;
    const { fields } = this.schema;
    const text = options.text('createTableColumnTypes');
    const chosen = text ? parseSchema(text, settings).fields : [];
    for (const { name } of chosen) requireNamed(fields, name, 'the rows to write', settings);
    const definitions = fields.map((field) => {
      const type = postgresType(findNamed(chosen, field.name, settings) ?? field);
      return `${quoteName(field.name)} ${type}${field.nullable ? '' : ' NOT NULL'}`;
    });
    return definitions.join(', ');
  }

  /** The table's own spelling of each column to write. */
  private async existingColumns(): Promise<string> {
    const { fields } = await this.connection.run(`SELECT * FROM ${this.table} LIMIT 0`);
    const { settings } = this.context;
    return columnList(
      this.schema.fields.map(({ name }) => requireNamed(fields, name, this.table, settings)),
    );
  }

  private async insertInto(target: string): Promise<void> {
    const { fields } = this.schema;
    const { properties } = this.connection.address;
    const stringType = properties.choice('stringtype', ['unspecified', 'varchar']);
    const casts = fields.map((field) => parameterCast(field, stringType === 'varchar'));
    const tupleAt = (row: number) =>
      `(${casts.map((cast, at) => `$${row * fields.length + at + 1}${cast}`).join(', ')})`;
    const size = this.rowsPerStatement();
    for await (const batch of this.batches) {
      const all = rowsOf(batch);
      for (let start = 0; start < all.length; start += size) {
        const rows = all.slice(start, start + size);
        await this.connection.run(
          `INSERT INTO ${target} VALUES ${rows.map((_, row) => tupleAt(row)).join(', ')}`,
          rows.flatMap((row) => row.map((value, at) => parameterOf(value, fields[at].type))),
        );
      }
    }
  }

  private rowsPerStatement(): number {
    const size = this.context.options.integer('batchsize') ?? DEFAULT_BATCH_ROWS;
    if (size < 1) throw invalidOption('batchsize', String(size), 'one or more');
    return Math.min(size, Math.floor(MOST_PARAMETERS / this.schema.fields.length));
  }
}

function columnList(columns: readonly { readonly name: string }[]): string {
  return columns.map(({ name }) => quoteName(name)).join(', ');
}
