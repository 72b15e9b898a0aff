/** Requests that are tried again, and reads of byte ranges, for web servers and object stores. */
import { concatenateBytes } from '../types/bytes.js';

export type RequestHeaders = Readonly<Record<string, string>>;

/** Sends a GET for one file. */
export type Fetcher = (headers: RequestHeaders) => Promise<Response>;

const MOST_ATTEMPTS = 4;
const FIRST_WAIT_MILLISECONDS = 100;
const PASSING_STATUSES = [408, 429, 500, 502, 503, 504];

export const NOT_FOUND = 404;
export const PARTIAL_CONTENT = 206;
export const RANGE_NOT_SATISFIABLE = 416;

/** Gives the first answer that is not a passing failure. Follows no redirect unless told to. */
export async function send(url: string, init: RequestInit): Promise<Response> {
  for (let attempt = 1; ; attempt++) {
    try {
      const response = await fetch(url, { redirect: 'manual', ...init });
      if (!PASSING_STATUSES.includes(response.status) || attempt === MOST_ATTEMPTS) return response;
      await response.body?.cancel();
    } catch (error) {
      if (attempt === MOST_ATTEMPTS) throw connectionFailure(error);
    }
    await new Promise((resume) => setTimeout(resume, FIRST_WAIT_MILLISECONDS * 2 ** (attempt - 1)));
  }
}

/** The runtime's own error is left out, since it may quote the URL or a header. */
function connectionFailure(error: unknown): Error {
  const { code } = ((error as Error).cause ?? {}) as { code?: string };
  return new Error(`the connection failed${code === undefined ? '' : ` (${code})`}`);
}

/** Of the body, only the code that S3 gives is shown: the rest can repeat the credentials. */
export async function refusal(response: Response): Promise<Error> {
  const reason = /<Code>(\w+)<\/Code>/.exec(await response.text().catch(() => ''))?.[1];
  const message = `the server answered ${response.status} ${reason ?? response.statusText}`.trim();
  return Object.assign(new Error(message), response.status === NOT_FOUND && { code: 'ENOENT' });
}

export function modifiedOf({ headers }: Response): number {
  return Date.parse(headers.get('last-modified') ?? '') || 0;
}

/** The bytes from `start` up to `end`. A broken connection is taken up where it broke. */
export async function* streamRange(
  get: Fetcher,
  start: number,
  end = Infinity,
): AsyncGenerator<Uint8Array> {
  let at = start;
  let version: string | null | undefined;
  for (let failures = 0; at < end;) {
    const range = `bytes=${at}-${end === Infinity ? '' : end - 1}`;
    const response = await get({
      'accept-encoding': 'identity',
      ...(range !== 'bytes=0-' && { range }),
    });
    if (response.status === RANGE_NOT_SATISFIABLE) return await response.body?.cancel();
    if (!response.ok) throw await refusal(response);
    const tag = response.headers.get('etag') ?? response.headers.get('last-modified');
    if (version !== undefined && tag !== version)
      throw new Error('it changed while it was being read');
    version = tag;
    const before = at;
    // A server may ignore the range, or give less of it.
    const given = /^bytes (\d+)-\d+\/(\d+)/.exec(response.headers.get('content-range') ?? '');
    let position = response.status === PARTIAL_CONTENT ? Number(given?.[1] ?? at) : 0;
    if (position > at) throw new Error('the server sent other bytes than were asked for');
    try {
      for await (const chunk of chunksOf(response)) {
        const wanted = chunk.subarray(
          Math.max(0, at - position),
          Math.min(chunk.length, end - position),
        );
        position += chunk.length;
        at += wanted.length;
        if (wanted.length > 0) yield wanted;
        if (position > end) return;
      }
      if (!given || at >= Number(given[2]) || at === before) return;
    } catch (error) {
      failures = at > before ? 1 : failures + 1;
      if (failures === MOST_ATTEMPTS) throw connectionFailure(error);
    }
  }
}

async function* chunksOf({ body }: Response): AsyncGenerator<Uint8Array> {
  const reader = (body as ReadableStream<Uint8Array> | null)?.getReader();
  if (!reader) return;
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    await reader.cancel().catch(() => undefined);
  }
}

export async function fetchRange(
  get: Fetcher,
  start: number,
  end: number,
): Promise<Uint8Array<ArrayBuffer>> {
  const chunks: Uint8Array[] = [];
  for await (const chunk of streamRange(get, start, end)) chunks.push(chunk);
  const bytes = concatenateBytes(chunks) as Uint8Array<ArrayBuffer>;
  if (bytes.length < end - start) throw new Error(`The file ends before byte ${end}`);
  return bytes;
}
