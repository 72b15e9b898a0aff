/** One connection to PostgreSQL, over which every value travels as text. */
import type { Client, ClientConfig, FieldDef, QueryArrayConfig } from 'pg';
import { SparkError } from '../../errors/spark-error.js';
import { decodeUtf8 } from '../../types/utf8.js';
import { zoneOf } from '../../types/time-zone.js';
import type { ReadContext } from '../../formats/format.js';
import { reading } from '../../formats/read-failure.js';
import { type Address, addressOf } from './address.js';

type Text = string | null;

type Driver = typeof import('pg').default;

const SSL_MODES = ['disable', 'allow', 'prefer', 'require', 'verify-ca', 'verify-full'] as const;
const DEFAULT_CONNECT_SECONDS = 10;
const AS_TEXT = { getTypeParser: () => (text: string) => text };
const TEXT_ARRAY_OID = 1009;

/** The spellings that `read-values.ts` expects, whatever the server's defaults are. */
const OUTPUT_SETTINGS = { DateStyle: 'ISO', bytea_output: 'hex', extra_float_digits: '3' };

export class Connection {
  private constructor(
    private readonly driver: Driver,
    private readonly client: Client,
    /** With no credentials. */
    readonly url: string,
  ) {}

  /** The caller must close it. That also undoes a transaction that was not committed. */
  static async open(context: ReadContext): Promise<Connection> {
    const { options, files, settings } = context;
    const address = addressOf(options);
    await files.checkAccess(address.url);
    const driver = await loadDriver();
    const connection = new Connection(driver, await connect(driver, address, context), address.url);
    try {
      const timeout = options.integer('queryTimeout');
      await connection.configure({
        TimeZone: postgresZone(settings.timeZone),
        search_path: address.properties.text('currentSchema'),
        statement_timeout: timeout ? `${timeout}s` : undefined,
      });
      const initialization = options.text('sessionInitStatement');
      if (initialization) await connection.send({ text: initialization, rowMode: 'array' });
      await connection.configure(OUTPUT_SETTINGS);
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
      throw new SparkError('FAILED_JDBC.UNCLASSIFIED', message, { cause });
    }
  }
}

async function loadDriver(): Promise<Driver> {
  try {
    return (await import('pg')).default;
  } catch (cause) {
    const message = 'The jdbc format needs the package pg. Run `npm install pg`.';
    throw new SparkError('DATA_SOURCE_NOT_FOUND', message, { cause });
  }
}

async function connect(driver: Driver, address: Address, context: ReadContext): Promise<Client> {
  const config = configOf(address);
  let cause: unknown;
  for (const ssl of await encryptionsToTry(address, context)) {
    const client = new driver.Client({ ...config, ssl });
    // A connection that breaks between statements fails the next one, and must not end the process.
    client.on('error', () => undefined);
    try {
      await client.connect();
      return client;
    } catch (error) {
      void client.end();
      cause = error;
      if (!/\bSSL\b|encryption/.test(reasonOf(error))) break;
    }
  }
  const message = `Cannot connect to ${address.url}: ${reasonOf(cause)}`;
  throw new SparkError('FAILED_JDBC.CONNECTION', message, { cause });
}

function configOf({ host, port, database, properties }: Address): ClientConfig {
  const config = {
    host,
    port,
    database: database || properties.text('user'),
    user: properties.text('user'),
    application_name: properties.text('ApplicationName') ?? 'Kindling',
    options: properties.text('options'),
  };
  // The first message to the server ends each of these with a NUL.
  if (Object.values(config).some((value) => String(value).includes('\0'))) {
    throw new SparkError('INVALID_OPTIONS', "A connection's properties cannot hold a NUL.");
  }
  return {
    ...config,
    // A function, so that `pg` never sends the environment's password to a server that a query names.
    password() {
      const password = properties.text('password');
      if (password === undefined) throw new Error('the server asks for a password');
      return password;
    },
    connectionTimeoutMillis:
      1000 * (properties.integer('connectTimeout') ?? DEFAULT_CONNECT_SECONDS),
    types: AS_TEXT,
  };
}

async function encryptionsToTry({ properties }: Address, { files }: ReadContext) {
  properties.refuse({ sslcert: [], sslkey: [], sslfactory: [], socketFactory: [] });
  const asksForSsl = properties.text('ssl') === '' || properties.flag('ssl');
  const mode = properties.choice('sslmode', SSL_MODES) ?? (asksForSsl ? 'verify-full' : 'prefer');
  const unverified = { rejectUnauthorized: false };
  if (mode === 'disable') return [false];
  if (mode === 'allow') return [false, unverified];
  if (mode === 'prefer') return [unverified, false];
  if (mode === 'require') return [unverified];
  const path = properties.text('sslrootcert');
  const ca =
    path && decodeUtf8(await reading(path, () => files.readAll({ path: files.resolve(path) })));
  const verified = { ca, rejectUnauthorized: true };
  return [mode === 'verify-ca' ? { ...verified, checkServerIdentity: () => undefined } : verified];
}

/** PostgreSQL counts a written offset westward, as POSIX does. */
function postgresZone(timeZone: string): string {
  const { id } = zoneOf(timeZone);
  const offset = /([+-])(\d\d:[\d:]+)$/.exec(id);
  if (offset) return `UTC${offset[1] === '+' ? '-' : '+'}${offset[2]}`;
  return id === 'Z' || id === 'UT' ? 'UTC' : id;
}

function reasonOf(error: unknown): string {
  // Node tries each address of a host, and gathers the failures.
  if (error instanceof AggregateError) return reasonOf(error.errors[0]);
  return (error instanceof Error ? error.message : String(error)).replace(/\.?$/, '.');
}
