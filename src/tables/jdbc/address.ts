/** Where a JDBC URL leads. No message here quotes the URL: it may hold a password. */
import { notImplemented, SparkError } from '../../errors/spark-error.js';
import { OptionReader } from '../../functions/records/options.js';

export interface Address {
  readonly host: string;
  readonly port: number;
  readonly database: string;
  /** With no credentials: `postgresql://host:port/database`. */
  readonly url: string;
  /** The driver's properties, from the URL's query or else from the options. */
  readonly properties: OptionReader;
}

const DEFAULT_PORT = 5432;
const URL_PARTS = /^jdbc:postgresql:(?:\/\/([^/?]*)\/?|\/?)([^/?]*)(?:\?(.*))?$/s;
const HOST_AND_PORT = /^(?:\[([\da-f:.]+)\]|([\w.-]*))(?::(\d{1,5}))?$/i;

export function addressOf(options: OptionReader): Address {
  const url = options.text('url');
  if (url === undefined) throw new SparkError('INVALID_OPTIONS', 'The option url is required.');
  const product = /^jdbc:(\w+):/.exec(url)?.[1];
  if (product && product !== 'postgresql') throw notImplemented(`JDBC with ${product}`);
  options.refuse({
    driver: ['org.postgresql.Driver'],
    connectionProvider: ['basic'],
    keytab: [],
    principal: [],
    hint: [''],
  });

  const parts = URL_PARTS.exec(url);
  if (!parts) throw invalidUrl();
  const authority = parts.at(1) ?? '';
  if (authority.includes(',') && !authority.includes('@')) {
    throw notImplemented('a JDBC URL with several hosts');
  }
  const server = HOST_AND_PORT.exec(authority);
  const port = Number(server?.at(3) ?? DEFAULT_PORT);
  if (!server || port < 1 || port > 0xffff) throw invalidUrl();
  const host = (server.at(1) ?? (server[2] || 'localhost')).toLowerCase();
  const database = decoded(parts[2]);
  const parameters = parametersOf(parts.at(3));
  // In a URL's query, these would lead the JDBC driver to another server.
  new OptionReader(parameters).refuse({ host: [], port: [], dbname: [] });
  const shownHost = host.includes(':') ? `[${host}]` : host;
  return {
    host,
    port,
    database,
    url: `postgresql://${shownHost}:${port}/${encodeURIComponent(database)}`,
    properties: options.overriddenBy(parameters),
  };
}

function parametersOf(query = ''): Record<string, string> {
  const parameters = [...new URLSearchParams(query)];
  return Object.fromEntries(parameters.map(([key, value]) => [key.toLowerCase(), value]));
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text.replaceAll('+', ' '));
  } catch {
    throw invalidUrl();
  }
}

function invalidUrl(): SparkError {
  const form = 'jdbc:postgresql://host:port/database?user=…&password=…';
  return new SparkError('INVALID_OPTIONS', `The option url must have the form ${form}.`);
}
