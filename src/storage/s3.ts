import type { RecordContext } from '../functions/records/options.js';
import type { FileReference, FileSink, FileStatus, FileSystem } from '../platform/file-system.js';
import { concatenateBytes } from '../types/bytes.js';
import { encodeUtf8 } from '../types/utf8.js';
import { type Fetcher, fetchRange, modifiedOf, NOT_FOUND, refusal, streamRange } from './http.js';
import { joinPath, nameOf } from './path.js';
import { locationOf, type S3Request, sendToS3 } from './s3-client.js';

/** An upload has at most 10,000 parts. */
const PART_BYTES = 16 * 1024 * 1024;
const PRECONDITION_FAILED = 412;
const ENTITIES = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }));

/** S3 and its likes. A folder is a prefix that some key has. */
export class S3FileSystem implements FileSystem {
  constructor(private readonly context: RecordContext) {}

  async status(path: string): Promise<FileStatus | undefined> {
    const name = nameOf(path);
    if (locationOf(path).key !== '') {
      const response = await this.send(path, {
        method: 'HEAD',
        headers: { 'accept-encoding': 'identity' },
      });
      const size = Number(response.headers.get('content-length'));
      if (response.ok) return { path, name, isFolder: false, size, modified: modifiedOf(response) };
      if (response.status !== NOT_FOUND) throw await refusal(response);
    }
    for await (const page of this.pages(path, { 'max-keys': '1' })) {
      if (elements(page, 'Key').length > 0)
        return { path, name, isFolder: true, size: 0, modified: 0 };
    }
    return undefined;
  }

  async list(folder: string): Promise<FileStatus[]> {
    const entries: FileStatus[] = [];
    const add = (key: string, rest: Omit<FileStatus, 'path' | 'name'>): void => {
      const name = key.slice(prefixOf(folder).length).replace(/\/$/, '');
      if (name !== '') entries.push({ path: joinPath(folder, name), name, ...rest });
    };
    for await (const page of this.pages(folder, { delimiter: '/' })) {
      for (const object of elements(page, 'Contents')) {
        const size = Number(textOf(object, 'Size'));
        const modified = Date.parse(textOf(object, 'LastModified')) || 0;
        add(textOf(object, 'Key'), { isFolder: false, size, modified });
      }
      for (const inner of elements(page, 'CommonPrefixes')) {
        add(textOf(inner, 'Prefix'), { isFolder: true, size: 0, modified: 0 });
      }
    }
    return entries.sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  readRange({ path }: FileReference, start: number, end: number): Promise<Uint8Array<ArrayBuffer>> {
    return fetchRange(this.fetcherOf(path), start, end);
  }

  stream({ path }: FileReference, start: number): AsyncIterable<Uint8Array> {
    return streamRange(this.fetcherOf(path), start);
  }

  create(path: string): Promise<FileSink> {
    return Promise.resolve(new Upload((request) => this.demand(path, request)));
  }

  async createIfAbsent(path: string, body: Uint8Array): Promise<boolean> {
    const response = await this.send(path, {
      method: 'PUT',
      headers: { 'if-none-match': '*' },
      body,
    });
    if (!response.ok && response.status !== PRECONDITION_FAILED) throw await refusal(response);
    await response.body?.cancel();
    return response.ok;
  }

  async remove(path: string): Promise<void> {
    const paths = [path];
    for await (const page of this.pages(path, {})) {
      for (const object of elements(page, 'Contents')) {
        paths.push(joinPath(path, textOf(object, 'Key').slice(prefixOf(path).length)));
      }
    }
    await this.removeFiles(paths);
  }

  async removeFiles(paths: readonly string[]): Promise<void> {
    for (const path of paths) await this.demand(path, { method: 'DELETE' });
  }

  private async *pages(folder: string, options: Record<string, string>): AsyncGenerator<string> {
    const bucket = `s3://${locationOf(folder).bucket}`;
    const query: Record<string, string> = {
      'list-type': '2',
      prefix: prefixOf(folder),
      ...options,
    };
    for (;;) {
      const { text } = await this.demand(bucket, { method: 'GET', query });
      if (!text.includes('</ListBucketResult>'))
        throw new Error('the server sent no whole listing');
      yield text;
      if (textOf(text, 'IsTruncated') !== 'true') return;
      query['continuation-token'] = textOf(text, 'NextContinuationToken');
    }
  }

  private fetcherOf(path: string): Fetcher {
    return (headers) => this.send(path, { method: 'GET', headers });
  }

  private send(path: string, request: S3Request): Promise<Response> {
    return sendToS3(locationOf(path), request, this.context);
  }

  private async demand(path: string, request: S3Request): Promise<Answer> {
    const response = await this.send(path, request);
    if (!response.ok) throw await refusal(response);
    const text = await response.text();
    // The end of an upload can fail after its status has been sent.
    if (text.includes('<Error>')) throw new Error(`the server answered ${textOf(text, 'Code')}`);
    return { text, tag: response.headers.get('etag') ?? '' };
  }
}

interface Answer {
  readonly text: string;
  readonly tag: string;
}

/** Sends a small object in one request, and a large one in parts. */
class Upload implements FileSink {
  private chunks: Uint8Array[] = [];
  private size = 0;
  private uploadId: string | undefined;
  private readonly tags: string[] = [];

  constructor(private readonly demand: (request: S3Request) => Promise<Answer>) {}

  async write(bytes: Uint8Array): Promise<void> {
    this.chunks.push(bytes.slice());
    this.size += bytes.length;
    if (this.size >= PART_BYTES) await this.sendPart();
  }

  async close(): Promise<void> {
    const { uploadId } = this;
    if (uploadId === undefined) {
      await this.demand({ method: 'PUT', body: concatenateBytes(this.chunks) });
      return;
    }
    if (this.size > 0) await this.sendPart();
    const parts = this.tags.map(
      (tag, at) => `<Part><PartNumber>${at + 1}</PartNumber><ETag>${tag}</ETag></Part>`,
    );
    const body = encodeUtf8(`<CompleteMultipartUpload>${parts.join('')}</CompleteMultipartUpload>`);
    await this.demand({ method: 'POST', query: { uploadId }, body });
  }

  async abort(): Promise<void> {
    const { uploadId } = this;
    if (uploadId !== undefined) await this.demand({ method: 'DELETE', query: { uploadId } });
  }

  private async sendPart(): Promise<void> {
    const start: S3Request = { method: 'POST', query: { uploads: '' } };
    const uploadId = (this.uploadId ??= textOf((await this.demand(start)).text, 'UploadId'));
    const query = { partNumber: String(this.tags.length + 1), uploadId };
    const body = concatenateBytes(this.chunks);
    [this.chunks, this.size] = [[], 0];
    this.tags.push((await this.demand({ method: 'PUT', query, body })).tag);
  }
}

function prefixOf(folder: string): string {
  const { key } = locationOf(folder);
  return key === '' ? '' : `${key}/`;
}

/** The insides of the elements with this name. S3's answers have no attributes below their root. */
function elements(xml: string, name: string): string[] {
  return xml
    .split(`<${name}>`)
    .slice(1)
    .map((rest) => rest.slice(0, rest.indexOf(`</${name}>`)));
}

function textOf(xml: string, name: string): string {
  return (elements(xml, name).at(0) ?? '').replace(/&(#?\w+);/g, (whole, entity: string) =>
    entity.startsWith('#')
      ? String.fromCodePoint(Number(`0${entity.slice(1)}`))
      : (ENTITIES.get(entity) ?? whole),
  );
}
