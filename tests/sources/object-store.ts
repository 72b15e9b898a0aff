/** A small S3 on loopback, which also serves its objects as plain web files. */
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { afterAll, afterEach } from 'vitest';

const KEYS_PER_PAGE = 2;

type Handler = (request: IncomingMessage, response: ServerResponse) => void;

/** By `/bucket/key`. */
export const objects = new Map<string, Buffer>();
export const requests: IncomingMessage[] = [];
/** Each answers one request in the place of the store, in turn. `undefined` lets one through. */
export const faults: (Handler | undefined)[] = [];
const parts: Buffer[] = [];

const server = createServer((request, response) => {
  requests.push(request);
  const fault = faults.shift();
  if (fault) fault(request, response);
  else void buffer(request).then((body) => answer(request, body, response));
});
await new Promise<void>((ready) => server.listen(0, '127.0.0.1', ready));
export const endpoint = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;

afterEach(() => {
  objects.clear();
  requests.length = faults.length = 0;
});
afterAll(() => {
  server.close().closeAllConnections();
});

function answer(
  { method, url = '', headers }: IncomingMessage,
  body: Buffer,
  response: ServerResponse,
) {
  const { pathname, searchParams: query } = new URL(url, endpoint);
  const key = decodeURIComponent(pathname);
  const object = objects.get(key);
  if (query.has('list-type')) return response.end(listing(key, query));
  if (query.has('uploads')) return response.end('<UploadId>1</UploadId>');
  if (query.has('partNumber')) return response.setHeader('etag', `"${parts.push(body)}"`).end();
  if (method === 'PUT' && object && headers['if-none-match']) return response.writeHead(412).end();
  if (method === 'PUT') objects.set(key, body);
  if (method === 'POST') objects.set(key, Buffer.concat(parts.splice(0)));
  if (method === 'DELETE') objects.delete(key);
  if (method !== 'GET' && method !== 'HEAD') return response.end();
  if (!object) return response.writeHead(404).end();
  const range = /(\d+)-(\d*)/.exec(headers.range ?? '');
  if (!range) return response.setHeader('content-length', object.length).end(object);
  const slice = object.subarray(Number(range[1]), range[2] ? Number(range[2]) + 1 : undefined);
  const stated = `bytes ${range[1]}-${Number(range[1]) + slice.length - 1}/${object.length}`;
  return response.writeHead(slice.length > 0 ? 206 : 416, { 'content-range': stated }).end(slice);
}

function listing(bucket: string, query: URLSearchParams): string {
  const prefix = bucket + (query.get('prefix') ?? '');
  const entries = [...objects]
    .filter(([key]) => key.startsWith(prefix))
    .map(([key, { length }]) => {
      const slash = query.has('delimiter') ? key.indexOf('/', prefix.length) : -1;
      const name = key.slice(bucket.length, slash + 1 || undefined).replaceAll('&', '&amp;');
      return slash < 0
        ? `<Contents><Key>${name}</Key><Size>${length}</Size></Contents>`
        : `<CommonPrefixes><Prefix>${name}</Prefix></CommonPrefixes>`;
    });
  const all = [...new Set(entries)];
  const next = Number(query.get('continuation-token')) + KEYS_PER_PAGE;
  const more = `<IsTruncated>${next < all.length}</IsTruncated><NextContinuationToken>${next}</NextContinuationToken>`;
  return `<ListBucketResult>${all.slice(next - KEYS_PER_PAGE, next).join('')}${more}</ListBucketResult>`;
}
