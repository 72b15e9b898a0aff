/** Reads of byte ranges from web servers and object stores: whole, and of one version, or not at all. */
import { shownPath } from '../errors/secrets.js';
import { SparkError } from '../errors/spark-error.js';
import type { HttpAnswer } from '../platform/http.js';
import { concatenateBytes } from '../types/bytes.js';

export const PARTIAL_CONTENT = 206;
export const FORBIDDEN = 403;
export const NOT_FOUND = 404;
export const RANGE_NOT_SATISFIABLE = 416;

/** The codes that Node gives for the same trouble with a local file. */
export const ERROR_CODES: Partial<Record<number, string>> = {
  [FORBIDDEN]: 'EACCES',
  [NOT_FOUND]: 'ENOENT',
};

const MOST_BREAKS_IN_A_ROW = 4;

/** What a server tells about a file's contents, by which a change shows. */
export interface Validators {
  readonly etag?: string;
  readonly modified?: string;
  readonly size?: number;
}

export interface Download {
  readonly path: string;
  readonly expected: Validators;
  /** Sends a GET with this `Range`. Gives `undefined` if the range lies past the end. */
  get(range: string | undefined, signal: AbortSignal): Promise<HttpAnswer | undefined>;
}

/** The bytes from `start` up to `end`. A broken connection is taken up where it broke. */
export async function* streamRange(
  download: Download,
  start: number,
  end = Infinity,
): AsyncGenerator<Uint8Array> {
  let known = download.expected;
  let overlap = 0;
  for (let at = start, breaks = 0; at < end;) {
    const request = new AbortController();
    try {
      const answer = await answerTo(download, at - overlap, end, request.signal);
      const seen = validatorsOf(answer);
      if (differ(known, seen)) throw changedFile(download.path);
      known = { ...seen, ...withoutGaps(known) };

      const [before, first] = [at, firstByteOf(answer, at - overlap)];
      const stated = statedEndOf(answer, first);
      let position = first;
      try {
        for await (const chunk of answer.body) {
          const wanted = chunk.subarray(Math.max(0, at - position), end - position);
          position += chunk.length;
          if (position > (stated ?? Infinity)) break;
          at += wanted.length;
          if (wanted.length > 0) yield wanted;
          if (position > end) return;
        }
      } catch (error) {
        breaks = at > before ? 1 : breaks + 1;
        const canResume = Object.keys(withoutGaps(seen)).length > 0 || at === start;
        if (!canResume || breaks === MOST_BREAKS_IN_A_ROW) throw brokenConnection(error);
        continue;
      }
      if (position !== (stated ?? position)) throw otherBytes();

      // A server may give less of a range than was asked for, and need not say how much is left.
      if (answer.status !== PARTIAL_CONTENT || seen.size === position || at === before) {
        if (position < Math.max(at, known.size ?? 0)) throw endsEarly(position);
        return;
      }
      // Asking for the last byte again tells the file's end from a file that has since shrunk.
      overlap = seen.size === undefined ? 1 : 0;
    } finally {
      request.abort();
    }
  }
}

export async function fetchRange(
  download: Download,
  start: number,
  end: number,
): Promise<Uint8Array<ArrayBuffer>> {
  const chunks: Uint8Array[] = [];
  for await (const chunk of streamRange(download, start, end)) chunks.push(chunk);
  const bytes = concatenateBytes(chunks) as Uint8Array<ArrayBuffer>;
  if (bytes.length < end - start) throw endsEarly(start + bytes.length);
  return bytes;
}

/** Asks for the whole file where a range won't do: it is empty, has shrunk, or comes encoded. */
export async function answerTo(
  download: Pick<Download, 'get'>,
  start: number,
  end: number,
  signal: AbortSignal,
): Promise<HttpAnswer> {
  const part = await download.get(`bytes=${start}-${end === Infinity ? '' : end - 1}`, signal);
  if (part && !(part.isDecoded && part.status === PARTIAL_CONTENT)) return part;
  const whole = await download.get(undefined, signal);
  if (whole && whole.status !== PARTIAL_CONTENT) return whole;
  throw otherBytes();
}

export function validatorsOf({ status, headers, isDecoded }: HttpAnswer): Validators {
  const size =
    status === PARTIAL_CONTENT
      ? /\/(\d+)$/.exec(headers['content-range'] ?? '')?.[1]
      : headers['content-length'];
  return {
    etag: headers.etag,
    modified: headers['last-modified'],
    size: isDecoded || size === undefined ? undefined : Number(size),
  };
}

function differ(known: Validators, seen: Validators): boolean {
  const clash = <Value>(a?: Value, b?: Value) => a !== undefined && b !== undefined && a !== b;
  // Listings and headers differ on the quotes. Mirrors that agree on the tag differ on the time.
  const [knownTag, seenTag] = [known, seen].map(({ etag }) => etag?.replace(/^W\/|"/g, ''));
  const hasTags = knownTag !== undefined && seenTag !== undefined;
  return (
    clash(known.size, seen.size) ||
    (hasTags ? knownTag !== seenTag : clash(known.modified, seen.modified))
  );
}

function withoutGaps(validators: Validators): Validators {
  return Object.fromEntries(Object.entries(validators).filter(([, value]) => value !== undefined));
}

/** A server may ignore the range, and a browser may hide which one it gave. */
function firstByteOf({ status, headers }: HttpAnswer, asked: number): number {
  if (status !== PARTIAL_CONTENT) return 0;
  const first = Number(/^bytes (\d+)-/.exec(headers['content-range'] ?? '')?.[1] ?? asked);
  if (first > asked) throw otherBytes();
  return first;
}

/** A browser can undo an encoding and hide that it did. Only the length then shows it. */
function statedEndOf({ status, headers }: HttpAnswer, first: number): number | undefined {
  const length = status === PARTIAL_CONTENT ? headers['content-length'] : undefined;
  return length === undefined ? undefined : first + Number(length);
}

export function changedFile(path: string): SparkError {
  const message = `${shownPath(path)} has been changed since it was opened. Read it again.`;
  return new SparkError('FAILED_READ_FILE.NO_HINT', message);
}

/** The runtime's own error is left out, since it may quote the URL or a header. */
export function brokenConnection(error: unknown): Error {
  const { code } = error as { code?: unknown };
  if (typeof code !== 'string') return new Error('the connection failed');
  const isOfZlib = code.startsWith('Z_');
  return new Error(`${isOfZlib ? 'its encoding is damaged' : 'the connection failed'} (${code})`);
}

function otherBytes(): Error {
  return new Error('the server sent other bytes than were asked for');
}

function endsEarly(position: number): Error {
  return new Error(`it ends too soon, at byte ${position}`);
}
