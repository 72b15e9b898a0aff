/** Single files on web servers, which have no folders and take no writes. */
import { SparkError } from '../errors/spark-error.js';
import type { FileReference, FileStatus, FileSystem } from '../platform/file-system.js';
import type { HttpAnswer, HttpRequest } from '../platform/http.js';
import { httpGet } from '../platform/http-get.js';
import type { Settings } from '../settings/settings.js';
import { encodeBase64 } from '../types/binary-text.js';
import { encodeUtf8 } from '../types/utf8.js';
import { checkAccess, isConfined } from './access.js';
import type { Download, Validators } from './download.js';
import { answerTo, brokenConnection, fetchRange, streamRange, validatorsOf } from './download.js';
import { ERROR_CODES, PARTIAL_CONTENT, RANGE_NOT_SATISFIABLE } from './download.js';
import { nameOf } from './path.js';

const MOST_REDIRECTS = 10;
const REDIRECTS = [301, 302, 303, 307, 308];
const WITH_CONTENTS = [200, 203, PARTIAL_CONTENT];
const PASSING_FAILURES = [408, 429, 500, 502, 503, 504];
const MOST_ATTEMPTS = 6;
const FIRST_WAIT_MILLISECONDS = 100;
const LONGEST_WAIT_MILLISECONDS = 60_000;

export function webFileSystem(settings: Settings): FileSystem {
  const refuseWrite = (): Promise<never> =>
    Promise.reject(
      new SparkError('INVALID_ARGUMENT', 'A web address can be read, but not written.'),
    );
  return {
    status: (path) => status(downloadOf({ path }, settings)),
    list: () => Promise.resolve([]),
    readRange: (file, start, end) => fetchRange(downloadOf(file, settings), start, end),
    stream: (file, start) => streamRange(downloadOf(file, settings), start),
    create: refuseWrite,
    createIfAbsent: refuseWrite,
    remove: refuseWrite,
    removeFiles: refuseWrite,
  };
}

/** Asks for the first byte, because a signed URL is good for GET only. */
async function status(download: Download): Promise<FileStatus | undefined> {
  const request = new AbortController();
  const answer = await answerTo(download, 0, 1, request.signal)
    .catch((error: unknown) => {
      if ((error as { code?: string }).code !== 'ENOENT') throw error;
    })
    .finally(() => request.abort());
  if (!answer) return undefined;
  const stated = validatorsOf(answer);
  const modified = Date.parse(stated.modified ?? '') || 0;
  // A server that makes the file for each request gives the present as its time.
  const isDated = Date.parse(answer.headers.date ?? '') - modified > 1000;
  const expected = { ...stated, modified: isDated ? stated.modified : undefined };
  let size = stated.size ?? 0;
  if (stated.size === undefined) {
    for await (const chunk of streamRange({ ...download, expected }, 0)) size += chunk.length;
  }
  const { path } = download;
  const version = JSON.stringify({ ...expected, size });
  return { path, name: nameOf(path), isFolder: false, size, modified, version };
}

function downloadOf({ path, version }: FileReference, settings: Settings): Download {
  return {
    path,
    expected: JSON.parse(version ?? '{}') as Validators,
    async get(range, signal) {
      const request = { headers: { ...(range && { range }) }, signal };
      const answer = await follow(path, request, settings);
      if (WITH_CONTENTS.includes(answer.status)) return answer;
      if (answer.status === RANGE_NOT_SATISFIABLE) return undefined;
      // The body is not shown: it can repeat the credentials.
      const refusal = new Error(`the server answered ${answer.status}`);
      throw Object.assign(refusal, { code: ERROR_CODES[answer.status] });
    },
  };
}

/** Each address that a redirect leads to must be allowed, and gets no password of another host. */
async function follow(
  path: string,
  { headers, signal }: Omit<HttpRequest, 'mayLeave'>,
  settings: Settings,
): Promise<HttpAnswer> {
  let url = parseUrl(path);
  for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
    const answer = await persist(new URL(url.origin + url.pathname + url.search), {
      headers: { ...headers, ...authorizationOf(url) },
      signal,
      mayLeave: !isConfined(settings),
    });
    const { location } = answer.headers;
    if (!REDIRECTS.includes(answer.status) || location === undefined) return answer;
    url = parseUrl(location, url);
    await checkAccess(url.href, settings);
  }
  throw new Error('it redirects without end');
}

/** Gives the first answer that is not a passing failure. */
async function persist(url: URL, request: HttpRequest): Promise<HttpAnswer> {
  for (let attempt = 1; ; attempt++) {
    let wait = FIRST_WAIT_MILLISECONDS * 2 ** (attempt - 1);
    try {
      const answer = await httpGet(url, request);
      wait = Math.max(wait, waitAskedBy(answer));
      const isLast = attempt === MOST_ATTEMPTS || wait > LONGEST_WAIT_MILLISECONDS;
      if (isLast || !PASSING_FAILURES.includes(answer.status)) return answer;
    } catch (error) {
      if (error instanceof SparkError) throw error;
      if (attempt === MOST_ATTEMPTS) throw brokenConnection(error);
    }
    await new Promise((resume) => setTimeout(resume, wait));
  }
}

/** `Retry-After` holds seconds or a date. */
function waitAskedBy({ headers }: HttpAnswer): number {
  const text = headers['retry-after'] ?? '';
  return (/^\d+$/.test(text) ? 1000 * Number(text) : Date.parse(text) - Date.now()) || 0;
}

function authorizationOf({ username, password }: URL): Record<string, string> {
  if (username === '' && password === '') return {};
  const bytes = encodeUtf8(decodeURIComponent(`${username}:${password}`));
  return { authorization: `Basic ${encodeBase64(bytes)}` };
}

function parseUrl(text: string, base?: URL): URL {
  const url = URL.canParse(text, base?.href) ? new URL(text, base) : undefined;
  if (url?.protocol === 'https:' || url?.protocol === 'http:') return url;
  throw new Error(base ? 'it redirects to what is no web address' : 'it is not a valid URL');
}
