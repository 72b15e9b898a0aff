/** A small S3 on loopback, which also serves its objects as plain web files. */
import { createHash } from 'node:crypto';
import {
  createServer,
  type IncomingHttpHeaders,
  type OutgoingHttpHeaders,
  type ServerResponse,
} from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { afterAll, afterEach, beforeEach, vi } from 'vitest';

const KEYS_PER_PAGE = 2;

export interface Request {
  method: string;
  /** `/bucket/key`, with no dots resolved. */
  path: string;
  query: URLSearchParams;
  headers: IncomingHttpHeaders;
  body: Buffer;
}
type Handler = (response: ServerResponse, request: Request) => unknown;

/** By `/bucket/key`. */
export const objects = new Map<string, { bytes: Buffer; headers: IncomingHttpHeaders }>();
export const uploads = new Map<string, { parts: Buffer[]; headers: IncomingHttpHeaders }>();
export const requests: Request[] = [];
const faults: { applies: (request: Request) => unknown; handler: Handler; times: number }[] = [];

export function put(key: string, contents: string | Uint8Array, headers = {}): void {
  objects.set(`/bucket/${key}`, { bytes: Buffer.from(contents), headers });
}

export const keys = () => [...objects.keys()].map((path) => path.slice('/bucket/'.length)).sort();

/** Has the handler answer the next matching requests in the place of the store. */
export function intercept(applies: (request: Request) => unknown, handler: Handler, times = 1) {
  faults.push({ applies, handler, times });
}

export function refuse(status: number, code = '', headers = {}): Handler {
  return (response) =>
    response.writeHead(status, headers).end(`<Error><Code>${code}</Code></Error>`);
}

/** Does what was asked, and breaks the connection in the place of an answer. */
export const loseAnswer: Handler = (response, request) => {
  answer(request);
  response.destroy();
};

/** Breaks the connection after so many bytes of the answer. */
export function breakAfter(length: number, meanwhile = () => {}): Handler {
  return (response, request) => {
    const [status, body = '', headers] = answer(request);
    response.writeHead(status, headers).write(body.slice(0, length));
    setTimeout(() => (meanwhile(), response.destroy()), 200);
  };
}

const server = createServer(async (incoming, response) => {
  const [path, query] = incoming.url!.split('?');
  const request = {
    method: incoming.method!,
    path: decodeURIComponent(path),
    query: new URLSearchParams(query),
    headers: incoming.headers,
    body: await buffer(incoming),
  };
  requests.push(request);
  const fault = faults.find(({ applies, times }) => times > 0 && applies(request));
  if (fault) return (fault.times--, fault.handler(response, request));
  const [status, body, headers] = answer(request);
  return response.writeHead(status, headers).end(body);
});
await new Promise<void>((ready) => server.listen(0, '127.0.0.1', ready));
export const endpoint = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;

beforeEach(() => {
  for (const name of Object.keys(process.env)) {
    if (/^AWS_(?!EC2_METADATA_DISABLED)/.test(name)) vi.stubEnv(name, undefined);
  }
  vi.stubEnv('AWS_ENDPOINT_URL_S3', endpoint);
  vi.stubEnv('AWS_CONFIG_FILE', '/absent');
  vi.stubEnv('AWS_SHARED_CREDENTIALS_FILE', '/absent');
});
afterEach(() => {
  objects.clear();
  uploads.clear();
  requests.length = faults.length = 0;
});
afterAll(() => {
  server.close().closeAllConnections();
});

const tagOf = (bytes: Buffer) => `"${createHash('md5').update(bytes).digest('hex')}"`;

type Reply = [status: number, body?: string | Buffer, headers?: OutgoingHttpHeaders];

export function answer(request: Request): Reply {
  const { method, path, query, headers, body } = request;
  const metadata = Object.fromEntries(
    Object.entries(headers).filter(([name]) => name.startsWith('x-amz-meta-')),
  );
  if (query.has('list-type')) return [200, listing(query)];
  if (query.has('delete')) {
    for (const [, key] of String(body).matchAll(/<Key>(.*?)<\/Key>/g)) {
      objects.delete(`/bucket/${key.replaceAll('&amp;', '&')}`);
    }
    return [200, '<DeleteResult/>'];
  }
  if (query.has('uploads')) {
    uploads.set(path, { parts: [], headers: metadata });
    return [200, '<Result><UploadId>1</UploadId></Result>'];
  }
  if (query.has('uploadId')) return continueUpload(request);
  if (method === 'DELETE') return (objects.delete(path), [204]);
  if (method !== 'PUT') return download(request);
  if (headers['if-none-match'] && objects.has(path)) return [412];
  objects.set(path, { bytes: body, headers: metadata });
  return [200];
}

function continueUpload({ method, path, query, body }: Request): Reply {
  const upload = uploads.get(path);
  if (!upload) return [404, '<Error><Code>NoSuchUpload</Code></Error>'];
  if (method === 'PUT') {
    upload.parts[Number(query.get('partNumber')) - 1] = body;
    return [200, '', { etag: tagOf(body) }];
  }
  uploads.delete(path);
  if (method === 'DELETE') return [204];
  objects.set(path, { bytes: Buffer.concat(upload.parts), headers: upload.headers });
  return [200, '<Result/>'];
}

function download({ path, headers }: Request): Reply {
  const object = objects.get(path);
  if (!object) return [404];
  const { bytes } = object;
  const known = { etag: tagOf(bytes), ...object.headers };
  if ((headers['if-match'] ?? known.etag) !== known.etag) return [412];
  const range = /(\d+)-(\d*)/.exec(headers.range ?? '');
  if (!range) return [200, bytes, { ...known, 'content-length': bytes.length }];
  const slice = bytes.subarray(Number(range[1]), range[2] ? Number(range[2]) + 1 : undefined);
  if (slice.length === 0) return [416];
  const stated = `bytes ${range[1]}-${Number(range[1]) + slice.length - 1}/${bytes.length}`;
  return [206, slice, { ...known, 'content-length': slice.length, 'content-range': stated }];
}

function listing(query: URLSearchParams): string {
  const prefix = query.get('prefix') ?? '';
  const entries = keys()
    .filter((key) => key.startsWith(prefix))
    .map((key) => {
      const slash = query.has('delimiter') ? key.indexOf('/', prefix.length) : -1;
      const name = encodeURIComponent(key.slice(0, slash + 1 || undefined)).replaceAll('%20', '+');
      const { bytes } = objects.get(`/bucket/${key}`)!;
      return slash < 0
        ? `<Contents><Key>${name}</Key><Size>${bytes.length}</Size><ETag>${tagOf(bytes)}</ETag></Contents>`
        : `<CommonPrefixes><Prefix>${name}</Prefix></CommonPrefixes>`;
    });
  const all = [...new Set(entries)];
  const next = Number(query.get('continuation-token')) + KEYS_PER_PAGE;
  const more = `<IsTruncated>${next < all.length}</IsTruncated><NextContinuationToken>${next}</NextContinuationToken>`;
  return `<ListBucketResult><EncodingType>url</EncodingType>${all.slice(next - KEYS_PER_PAGE, next).join('')}${more}</ListBucketResult>`;
}
