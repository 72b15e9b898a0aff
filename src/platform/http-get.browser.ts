/** What `http-get.ts` is in the bundle for browsers. */
import { SparkError } from '../errors/spark-error.js';
import { chunksOfStream, type HttpAnswer, type HttpRequest } from './http.js';

export async function httpGet(url: URL, request: HttpRequest): Promise<HttpAnswer> {
  const { signal, mayLeave } = request;
  const redirect = mayLeave ? 'follow' : 'manual';
  const response = await fetch(url, { headers: request.headers, signal, redirect });
  if (response.type === 'opaqueredirect') {
    throw new SparkError('FORBIDDEN_OPERATION', 'It redirects, and a browser hides where to.');
  }
  const headers: Record<string, string> = {};
  response.headers.forEach((value, name) => (headers[name] = value));
  const isDecoded = /gzip|deflate|br|zstd/i.test(response.headers.get('content-encoding') ?? '');
  // From another origin, a browser shows the length of an encoded body but not that it is one.
  if (response.type === 'cors' && response.status === 200) delete headers['content-length'];
  return { status: response.status, headers, body: chunksOfStream(response.body), isDecoded };
}
