/**
 * Connects a client of `pg` as the properties of PostgreSQL's JDBC driver say. Those that are not
 * named here tune buffers, caches and logs, or matter only beside one that is refused.
 */
import type { Client, ClientConfig } from 'pg';
import { SparkError } from '../../errors/spark-error.js';
import { reading } from '../../formats/read-failure.js';
import { invalidOption, type OptionReader } from '../../functions/records/options.js';
import { environmentVariable } from '../../platform/index.js';
import type { Files } from '../../storage/files.js';
import { decodeUtf8 } from '../../types/utf8.js';
import { isError } from '../../platform/realms.js';
import type { Address } from './address.js';

export type Driver = typeof import('pg').default;

const SSL_MODES = ['disable', 'allow', 'prefer', 'require', 'verify-ca', 'verify-full'] as const;
const DEFAULT_CONNECT_SECONDS = 10;
const AS_TEXT = { getTypeParser: () => (text: string) => text };

/** What is not built, with the values that ask for nothing more than is. */
const UNBUILT_PROPERTIES = {
  authenticationPluginClassName: [],
  gssEncMode: ['disable', 'allow', 'prefer'],
  localSocketAddress: [],
  PGDBNAME: [],
  PGHOST: [],
  PGPORT: [],
  protocolVersion: ['3', '3.0'],
  replication: ['false'],
  requireAuth: [],
  service: [],
  socketFactory: [],
  sslcert: [],
  sslfactory: ['org.postgresql.ssl.LibPQFactory'],
  sslhostnameverifier: [],
  sslkey: [],
};

export async function loadDriver(): Promise<Driver> {
  try {
    return (await import('pg')).default;
  } catch (cause) {
    const message = 'The jdbc format needs the package pg. Run `npm install pg`.';
    throw new SparkError('DATA_SOURCE_NOT_FOUND', message, { cause });
  }
}

export async function connectClient(driver: Driver, address: Address, files: Files) {
  const { properties } = address;
  properties.refuse(UNBUILT_PROPERTIES);
  const config = configOf(address, driver);
  const binding = properties.choice('channelBinding', ['disable', 'prefer', 'require']);
  let cause: unknown;
  for (const ssl of await encryptionsToTry(properties, files)) {
    const enableChannelBinding = ssl !== false && binding !== 'disable';
    const client = new driver.Client({ ...config, ssl, enableChannelBinding });
    // A connection that breaks between statements fails the next one, and must not end the process.
    client.on('error', () => undefined);
    try {
      await (binding === 'require' ? connectBound(client) : client.connect());
      return client;
    } catch (error) {
      void client.end();
      cause = error;
      if (!/\bSSL\b|encryption/.test(reasonOf(error))) break;
    }
  }
  throw connectionFailure(address.url, cause);
}

/**
 * `pg` binds the channel if the server offers to, and otherwise goes on without. Here any other
 * way to log in ends the connection before the password is used.
 */
async function connectBound(client: Client): Promise<void> {
  const { connection } = client;
  const unbound = new Error('channelBinding=require needs SSL and a SCRAM password');
  const hangUp = () => connection.stream.destroy(unbound);
  connection.on('authenticationCleartextPassword', hangUp);
  connection.on('authenticationMD5Password', hangUp);
  connection.on('authenticationSASL', ({ mechanisms }: { mechanisms: string[] }) => {
    if (!client.ssl || !mechanisms.includes('SCRAM-SHA-256-PLUS')) hangUp();
  });
  const server = { hasProvedItself: false };
  connection.on('authenticationSASLFinal', () => (server.hasProvedItself = true));
  await client.connect();
  if (!server.hasProvedItself) throw unbound;
}

/** `pg` fills each gap from a variable such as `PGUSER`, which JDBC never reads. So none is left. */
function configOf({ host, port, database, properties }: Address, driver: Driver): ClientConfig {
  const given = (name: string) =>
    properties.text(name) === '' ? undefined : properties.text(name);
  const user = given('user') ?? driver.defaults.user;
  if (!user) throw new SparkError('INVALID_OPTIONS', 'The option user is required.');
  const startup = {
    user,
    database: database || user,
    application_name: given('ApplicationName') ?? 'Kindling',
    // Poolers refuse these two, so they are sent empty only where a variable would take their place.
    options: given('options') ?? (environmentVariable('PGOPTIONS') && ' '),
    replication: environmentVariable('PGREPLICATION') && 'false',
  };
  // The first message to the server ends each of these with a NUL.
  if (Object.values(startup).some((value) => value?.includes('\0'))) {
    throw new SparkError('INVALID_OPTIONS', "A connection's properties cannot hold a NUL.");
  }
  const limits = [
    millisecondsOf('connectTimeout', properties, DEFAULT_CONNECT_SECONDS),
    millisecondsOf('loginTimeout', properties),
  ].filter((limit) => limit > 0);
  return {
    ...startup,
    host,
    port,
    // A function, so that `pg` looks neither at `PGPASSWORD` nor in `.pgpass`.
    password() {
      const password = properties.text('password');
      if (password === undefined) throw new Error('the server asks for a password');
      return password;
    },
    sslnegotiation: properties.choice('sslNegotiation', ['postgres', 'direct']) ?? 'postgres',
    connectionTimeoutMillis: limits.length > 0 ? Math.min(...limits) : 0,
    query_timeout: millisecondsOf('socketTimeout', properties),
    keepAlive: properties.flag('tcpKeepAlive'),
    types: AS_TEXT,
  };
}

/** The property is in seconds, and zero sets no limit. */
function millisecondsOf(name: string, properties: OptionReader, defaultSeconds = 0): number {
  const text = properties.text(name) ?? String(defaultSeconds);
  if (!/^\d+(\.\d+)?$/.test(text)) throw invalidOption(name, text, 'a number of seconds');
  // A timer that is set for longer fires at once.
  return Math.min(Math.ceil(1000 * Number(text)), 2 ** 31 - 1);
}

async function encryptionsToTry(properties: OptionReader, files: Files) {
  const asksForSsl = properties.text('ssl') === '' || properties.flag('ssl');
  const mode = properties.choice('sslmode', SSL_MODES) ?? (asksForSsl ? 'verify-full' : 'prefer');
  const isDirect = properties.text('sslNegotiation')?.toLowerCase() === 'direct';
  if (isDirect && ['disable', 'allow', 'prefer'].includes(mode)) {
    throw invalidOption('sslmode', mode, 'require or stronger with sslNegotiation=direct');
  }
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

export function connectionFailure(url: string, cause: unknown): SparkError {
  const message = `Cannot connect to ${url}: ${reasonOf(cause)}`;
  return new SparkError('FAILED_JDBC.CONNECTION', message, { cause });
}

export function reasonOf(error: unknown): string {
  // Node tries each address of a host, and gathers the failures.
  if (error instanceof AggregateError) return reasonOf(error.errors[0]);
  return (isError(error) ? error.message : String(error)).replace(/\.?$/, '.');
}
