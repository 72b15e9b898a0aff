/** One connection to PostgreSQL, over which every value travels as text. */
import type { Client, FieldDef, QueryArrayConfig } from 'pg';
import { SparkError } from '../../errors/spark-error.js';
import { zoneOf } from '../../types/time-zone.js';
import type { ReadContext } from '../../formats/format.js';
import { type Address, addressOf } from './address.js';
import { connectClient, connectionFailure, type Driver, loadDriver, reasonOf } from './client.js';

type Text = string | null;

const TEXT_ARRAY_OID = 1009;

/** With one host, a mere preference takes the server as it is. */
const SERVER_TYPES = [
  'any',
  'primary',
  'master',
  'secondary',
  'slave',
  'preferPrimary',
  'preferSecondary',
  'preferSlave',
] as const;

/** The spellings that `read-values.ts` expects, whatever the server's defaults are. */
const OUTPUT_SETTINGS = {
  client_encoding: 'UTF8',
  DateStyle: 'ISO',
  bytea_output: 'hex',
  extra_float_digits: '3',
};

export class Connection {
  private constructor(
    private readonly driver: Driver,
    private readonly client: Client,
    readonly address: Address,
  ) {}

  /** With no credentials. */
  get url(): string {
    return this.address.url;
  }

  /** The caller must close it. That also undoes a transaction that was not committed. */
  static async open(context: ReadContext): Promise<Connection> {
    const { options, files, settings } = context;
    const address = addressOf(options);
    await files.checkAccess(address.url);
    const driver = await loadDriver();
    const connection = new Connection(driver, await connectClient(driver, address, files), address);
    try {
      await connection.checkServerType();
      const readOnlyMode = readOnlyModeOf(address);
      const timeout = options.integer('queryTimeout');
      await connection.configure({
        TimeZone: postgresZone(settings.timeZone),
        search_path: address.properties.text('currentSchema'),
        statement_timeout: timeout ? `${timeout}s` : undefined,
        default_transaction_read_only: readOnlyMode === 'always' ? 'on' : undefined,
      });
      const initialization = options.text('sessionInitStatement');
      if (initialization) await connection.send({ text: initialization, rowMode: 'array' });
      await connection.configure({
        ...OUTPUT_SETTINGS,
        default_transaction_read_only: readOnlyMode === 'ignore' ? undefined : 'on',
      });
      return connection;
    } catch (error) {
      await connection.close();
      throw error;
    }
  }

  static async during<Result>(
    context: ReadContext,
    work: (connection: Connection) => Promise<Result>,
  ): Promise<Result> {
    const connection = await Connection.open(context);
    try {
      return await work(connection);
    } finally {
      await connection.close();
    }
  }

  /** The extended protocol takes exactly one statement, whatever the text holds. */
  run(
    text: string,
    values: readonly unknown[] = [],
  ): Promise<{ rows: Text[][]; fields: FieldDef[] }> {
    const query = { text, values: [...values], rowMode: 'array' as const, queryMode: 'extended' };
    return this.send(query);
  }

  /** The first column of the first row. */
  async ask(text: string, values?: readonly unknown[]): Promise<Text> {
    return (await this.run(text, values)).rows.at(0)?.[0] ?? null;
  }

  /** Splits the text of an array into that of its elements, nested as it has dimensions. */
  get splitArray(): (text: string) => unknown[] {
    const parserOf = this.driver.types.getTypeParser as (
      oid: number,
    ) => (text: string) => unknown[];
    return parserOf(TEXT_ARRAY_OID);
  }

  quoteText(text: string): string {
    return this.client.escapeLiteral(text);
  }

  close(): Promise<void> {
    return this.client.end();
  }

  /** As for the JDBC driver, a secondary is a server whose transactions start out read-only. */
  private async checkServerType(): Promise<void> {
    const wanted = this.address.properties.choice('targetServerType', SERVER_TYPES) ?? 'any';
    if (wanted === 'any' || wanted.startsWith('prefer')) return;
    const isPrimary = (await this.ask('SHOW transaction_read_only')) === 'off';
    if (isPrimary === (wanted === 'primary' || wanted === 'master')) return;
    const reason = `it is a ${isPrimary ? 'primary' : 'secondary'}, and targetServerType is ${wanted}`;
    throw connectionFailure(this.url, new Error(reason));
  }

  private async configure(settings: Readonly<Record<string, string | undefined>>): Promise<void> {
    const given = Object.entries(settings).filter(([, value]) => value !== undefined);
    const calls = given.map(
      (_, index) => `set_config($${2 * index + 1}, $${2 * index + 2}, false)`,
    );
    await this.run(`SELECT ${calls.join(', ')}`, given.flat());
  }

  private async send(query: QueryArrayConfig) {
    try {
      return await this.client.query<Text[]>(query);
    } catch (cause) {
      const message = `PostgreSQL at ${this.url} failed: ${reasonOf(cause)}`;
      // The driver's error holds the server's details, which can quote a row.
      const hidesDetail = this.address.properties.flag('logServerErrorDetail') === false;
      throw new SparkError('FAILED_JDBC.UNCLASSIFIED', message, hidesDetail ? {} : { cause });
    }
  }
}

/** `transaction` leaves `sessionInitStatement` free to write, since that runs outside of one. */
function readOnlyModeOf({ properties }: Address) {
  const mode = properties.choice('readOnlyMode', ['ignore', 'transaction', 'always']);
  return properties.flag('readOnly') ? (mode ?? 'transaction') : 'ignore';
}

/** PostgreSQL counts a written offset westward, as POSIX does. */
function postgresZone(timeZone: string): string {
  const { id } = zoneOf(timeZone);
  const offset = /([+-])(\d\d:[\d:]+)$/.exec(id);
  if (offset) return `UTC${offset[1] === '+' ? '-' : '+'}${offset[2]}`;
  return id === 'Z' || id === 'UT' ? 'UTC' : id;
}
