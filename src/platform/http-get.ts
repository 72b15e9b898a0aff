/**
 * One GET, which follows no redirect. Node's `fetch` will not do: it undoes the encoding of a `.gz`
 * file, and takes compressed data that is cut short for whole.
 */
import { get as getHttp, type IncomingMessage } from 'node:http';
import { get as getHttps } from 'node:https';
import { pipeline, type Transform } from 'node:stream';
import { createBrotliDecompress, createUnzip } from 'node:zlib';
import { notImplemented } from '../errors/spark-error.js';
import type { HttpAnswer, HttpRequest } from './http.js';

const IDLE_MILLISECONDS = 300_000;

const DECODERS: Partial<Record<string, () => Transform>> = {
  gzip: createUnzip,
  'x-gzip': createUnzip,
  deflate: createUnzip,
  br: createBrotliDecompress,
};
/** The reader of a file with such a name undoes the encoding itself. */
const SUFFIXES: Partial<Record<string, string>> = { gzip: '.gz', 'x-gzip': '.gz', zstd: '.zst' };

export async function httpGet(url: URL, { headers, signal }: HttpRequest): Promise<HttpAnswer> {
  const response = await new Promise<IncomingMessage>((resolve, reject) => {
    const all = {
      ...headers,
      accept: '*/*',
      'accept-encoding': 'identity',
      'user-agent': 'Kindling',
    };
    const get = url.protocol === 'https:' ? getHttps : getHttp;
    const request = get(url, { headers: all, signal, timeout: IDLE_MILLISECONDS }, resolve);
    request.on('error', reject).on('timeout', () => request.destroy());
  });
  const status = response.statusCode ?? 0;
  const answer = { status, headers: response.headers as HttpAnswer['headers'], body: response };
  const encoding = response.headers['content-encoding']?.toLowerCase() ?? '';
  const suffix = SUFFIXES[encoding];
  // Nobody reads the body of a redirect or a refusal.
  if (status >= 300) return { ...answer, body: response.resume() };
  if (suffix && url.pathname.endsWith(suffix)) return answer;
  const decoder = DECODERS[encoding]?.();
  if (decoder) {
    // Whoever reads the decoder gets the failures. With no reader, they must not end the process.
    pipeline(response, decoder, () => undefined).on('error', () => undefined);
    return { ...answer, body: decoder, isDecoded: true };
  }
  // Uploaders also put names such as `UTF-8` here, which stand for no encoding.
  if (/zstd|compress|,/.test(encoding)) throw notImplemented(`the Content-Encoding ${encoding}`);
  return answer;
}
