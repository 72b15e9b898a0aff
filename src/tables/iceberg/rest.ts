/** A client of Iceberg's REST catalog, which only loads tables. */
import { shownPath } from '../../errors/secrets.js';
import { notImplemented, SparkError } from '../../errors/spark-error.js';
import { readFailure, reading } from '../../formats/read-failure.js';
import { pauseAtRandom } from '../../platform/pause.js';
import { brokenConnection, NOT_FOUND } from '../../storage/download.js';
import type { Files } from '../../storage/files.js';
import { isWithin } from '../../storage/path.js';
import { encodeBase64 } from '../../types/binary-text.js';
import { encodeUtf8 } from '../../types/utf8.js';
import type { FoundTable } from './locate.js';
import { metadataOf, parseWithIds } from './metadata.js';
import { type Properties, storageOptionsOf } from './storage-options.js';

const PASSING_FAILURES = [429, 502, 503, 504];
const MOST_ATTEMPTS = 4;
const FIRST_WAIT_MILLISECONDS = 100;
const LONGEST_ANSWER_MILLISECONDS = 180_000;

interface Configuration {
  readonly defaults?: Properties;
  readonly overrides?: Properties;
}

interface LoadedTable {
  readonly metadata?: unknown;
  readonly config?: Properties;
  readonly 'storage-credentials'?: readonly { prefix: string; config: Properties }[];
}

export async function loadRestTable(
  catalog: string,
  name: readonly string[],
  own: Properties,
  files: Files,
): Promise<FoundTable | undefined> {
  if (!/^https?:\/\//i.test(own.uri ?? '')) {
    const message = `Set spark.sql.catalog.${catalog}.uri to the web address of the REST catalog.`;
    throw new SparkError('INVALID_ARGUMENT', message);
  }
  const authorization = await authorizationOf(own, files);
  const get = (properties: Properties, path: string) =>
    send(endpointOf(properties, path), { headers: headersOf(properties, authorization) }, files);
  const { warehouse } = own;
  const query = warehouse ? `?${new URLSearchParams({ warehouse }).toString()}` : '';
  const configuration = (await get(own, `config${query}`)) as Configuration | undefined;
  if (!configuration) {
    const message = `${shownPath(own.uri ?? '')} is not a REST catalog, or has no such warehouse.`;
    throw new SparkError('CATALOG_NOT_FOUND', message);
  }
  const properties = { ...configuration.defaults, ...own, ...configuration.overrides };
  if (name.length < 2) return undefined;
  const namespace = name.slice(0, -1).map(encodeURIComponent);
  const path = [
    ...(properties.prefix ? [properties.prefix] : []),
    'namespaces',
    namespace.join(properties['namespace-separator'] ?? '%1F'),
    'tables',
    encodeURIComponent(name[name.length - 1]),
  ].join('/');
  const loaded = (await get(properties, path)) as LoadedTable | undefined;
  if (!loaded) return undefined;
  const address = endpointOf(properties, path);
  const metadata = await reading(address, () => Promise.resolve(metadataOf(loaded.metadata)));
  const vended = (loaded['storage-credentials'] ?? [])
    .filter(
      ({ prefix }) =>
        `${metadata.location}/`.startsWith(prefix) || isWithin(prefix, metadata.location),
    )
    .sort((a, b) => b.prefix.length - a.prefix.length)
    .at(0);
  const all = { ...properties, ...loaded.config, ...vended?.config };
  // The catalog would hide rows or columns in a plan of its own making.
  if (all['scan-planning-mode'] === 'server') throw notImplemented('scans that a catalog plans');
  return { metadata, storageOptions: storageOptionsOf(all) };
}

function endpointOf({ uri = '' }: Properties, path: string): string {
  return `${uri.replace(/\/+$/, '')}/v1/${path}`;
}

function headersOf(properties: Properties, authorization?: string): Record<string, string> {
  const given = Object.entries(properties)
    .filter(([key]) => key.startsWith('header.'))
    .map(([key, value = '']) => [key.slice('header.'.length).toLowerCase(), value] as const);
  return { ...(authorization && { authorization }), ...Object.fromEntries(given) };
}

async function authorizationOf(properties: Properties, files: Files): Promise<string | undefined> {
  const { token, credential } = properties;
  const isSigned = properties['rest.sigv4-enabled']?.toLowerCase() === 'true';
  const type = isSigned ? 'sigv4' : (properties['rest.auth.type']?.toLowerCase() ?? 'oauth2');
  if (type === 'none') return undefined;
  if (type === 'basic') {
    const pair = ['username', 'password'].map((key) => properties[`rest.auth.basic.${key}`]);
    return `Basic ${encodeBase64(encodeUtf8(pair.join(':')))}`;
  }
  if (type !== 'oauth2') throw notImplemented(`signing in to a REST catalog by ${type}`);
  if (credential === undefined) return token && `Bearer ${token}`;

  const colon = credential.indexOf(':');
  const body = new URLSearchParams({
    grant_type: 'client_credentials',
    ...(colon >= 0 && { client_id: credential.slice(0, colon) }),
    client_secret: credential.slice(colon + 1),
    scope: properties.scope ?? 'catalog',
    ...(properties.audience && { audience: properties.audience }),
    ...(properties.resource && { resource: properties.resource }),
  });
  const address = properties['oauth2-server-uri'] ?? endpointOf(properties, 'oauth/tokens');
  const request = { method: 'POST', headers: headersOf(properties), body };
  const answer = (await send(address, request, files)) as { access_token?: string } | undefined;
  if (answer?.access_token) return `Bearer ${answer.access_token}`;
  throw readFailure(address, 'it gave no access token');
}

/** Gives the answer's JSON, or nothing for a 404. A redirect could carry the token elsewhere. */
async function send(address: string, request: RequestInit, files: Files): Promise<unknown> {
  await files.checkAccess(address);
  return reading(address, async () => {
    for (let attempt = 1; ; attempt++) {
      const { status, text } = await fetchText(address, request);
      if (status === NOT_FOUND) return undefined;
      if (status >= 200 && status < 300) return parseAnswer(text);
      if (attempt === MOST_ATTEMPTS || !PASSING_FAILURES.includes(status)) {
        // The message is not shown: it can repeat the credentials.
        const type = /"type"\s*:\s*"(\w+Exception)"/.exec(text)?.[1] ?? '';
        throw new Error(`the catalog answered ${status} ${type}`.trim());
      }
      await pauseAtRandom(FIRST_WAIT_MILLISECONDS * 2 ** attempt);
    }
  });
}

async function fetchText(address: string, request: RequestInit) {
  try {
    const signal = AbortSignal.timeout(LONGEST_ANSWER_MILLISECONDS);
    const response = await fetch(address, { ...request, signal, redirect: 'manual' });
    return { status: response.status, text: await response.text() };
  } catch (error) {
    throw brokenConnection((error as Error).cause ?? error);
  }
}

/** The parser's own message would quote the answer, which may hold keys. */
function parseAnswer(text: string): unknown {
  try {
    return parseWithIds(text);
  } catch {
    throw new Error('its answer is not JSON');
  }
}
