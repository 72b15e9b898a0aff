import { SparkError } from '../errors/spark-error.js';
import type { FileStatus, FileSystem } from '../platform/file-system.js';
import type { Settings } from '../settings/settings.js';
import { checkAccess, isConfined } from './access.js';
import { type Fetcher, fetchRange, modifiedOf, refusal, send, streamRange } from './http.js';
import { NOT_FOUND, PARTIAL_CONTENT, RANGE_NOT_SATISFIABLE } from './http.js';
import { nameOf } from './path.js';

const MOST_REDIRECTS = 10;
const REDIRECTS = [301, 302, 303, 307, 308];

/** Single files on web servers, which have no folders and take no writes. */
export function webFileSystem(settings: Settings): FileSystem {
  const refuseWrite = (): Promise<never> =>
    Promise.reject(
      new SparkError('INVALID_ARGUMENT', 'A web address can be read, but not written.'),
    );
  return {
    status: (path) => status(path, fetcherOf(path, settings)),
    list: () => Promise.resolve([]),
    readRange: ({ path }, start, end) => fetchRange(fetcherOf(path, settings), start, end),
    stream: ({ path }, start) => streamRange(fetcherOf(path, settings), start),
    create: refuseWrite,
    createIfAbsent: refuseWrite,
    remove: refuseWrite,
    removeFiles: refuseWrite,
  };
}

/** Each address that a redirect leads to must be allowed, and gets no password of an earlier one. */
function fetcherOf(path: string, settings: Settings): Fetcher {
  return async (headers) => {
    let url = parseUrl(path);
    for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
      const { origin, pathname, search, username, password } = url;
      const user = decodeURIComponent(`${username}:${password}`);
      const address = origin + pathname + search;
      const request = {
        headers: { ...headers, ...(user !== ':' && { authorization: `Basic ${btoa(user)}` }) },
      };
      const response = await send(address, request);
      if (response.type === 'opaqueredirect') {
        if (isConfined(settings)) throw new Error('it redirects, and a browser hides where to');
        return send(address, { ...request, redirect: 'follow' });
      }
      const location = response.headers.get('location');
      if (!REDIRECTS.includes(response.status) || location === null) return response;
      await response.body?.cancel();
      url = parseUrl(location, url);
      await checkAccess(url.href, settings);
    }
    throw new Error('it redirects without end');
  };
}

function parseUrl(text: string, base?: URL): URL {
  const url = URL.canParse(text, base?.href) ? new URL(text, base) : undefined;
  if (url?.protocol === 'https:' || url?.protocol === 'http:') return url;
  throw new Error(base ? 'it redirects to what is no web address' : 'it is not a valid URL');
}

/** Asks for the first byte, because a signed URL is good for GET only. */
async function status(path: string, get: Fetcher): Promise<FileStatus | undefined> {
  const response = await get({ range: 'bytes=0-0', 'accept-encoding': 'identity' });
  const { ok, status: code, headers } = response;
  if (!ok && code !== NOT_FOUND && code !== RANGE_NOT_SATISFIABLE) throw await refusal(response);
  await response.body?.cancel();
  if (code === NOT_FOUND) return undefined;
  const stated =
    code === PARTIAL_CONTENT
      ? headers.get('content-range')?.split('/')[1]
      : headers.get('content-length');
  let size = ok ? Number(stated ?? NaN) : 0;
  if (Number.isNaN(size) || headers.has('content-encoding')) {
    size = 0;
    for await (const chunk of streamRange(get, 0)) size += chunk.length;
  }
  return { path, name: nameOf(path), isFolder: false, size, modified: modifiedOf(response) };
}
