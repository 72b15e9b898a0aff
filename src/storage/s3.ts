/** S3 and its likes. A folder is a prefix that some key has, and a path spells a key exactly. */
import {
  DeleteObjectCommand,
  DeleteObjectsCommand,
  GetObjectCommand,
  HeadObjectCommand,
  ListObjectsV2Command,
  type ListObjectsV2Request,
} from '@aws-sdk/client-s3';
import type { RecordContext } from '../functions/records/options.js';
import type { FileReference, FileSink, FileStatus, FileSystem } from '../platform/file-system.js';
import { chunksOfStream, type HttpAnswer } from '../platform/http.js';
import { isConfined } from './access.js';
import { changedFile, type Download, fetchRange, streamRange } from './download.js';
import { FORBIDDEN, NOT_FOUND, RANGE_NOT_SATISFIABLE } from './download.js';
import { nameOf } from './path.js';
import { S3Failure, sendToBucket, unlessStatus } from './s3-client.js';
import { type BucketConfiguration, configureBucket } from './s3-configuration.js';
import { PRECONDITION_FAILED, Upload } from './s3-upload.js';

const KEYS_PER_DELETE = 1000;
/** A store answers so if it cannot delete in batches, or if XML cannot hold one of the keys. */
const BATCH_REFUSALS = [400, 405, 501];

interface Location {
  readonly store: BucketConfiguration;
  /** The scheme and the bucket, up to the key. */
  readonly root: string;
  readonly key: string;
}

interface Page {
  readonly objects: (Pick<FileStatus, 'size' | 'modified' | 'version'> & { key: string })[];
  readonly prefixes: string[];
}

export class S3FileSystem implements FileSystem {
  constructor(private readonly context: RecordContext) {}

  async status(path: string): Promise<FileStatus | undefined> {
    const location = await this.locate(path);
    checkAddressable(location.key);
    const [folder, file] = await Promise.allSettled([isFolder(location), headOf(location)]);
    if (folder.status === 'fulfilled' && folder.value) return folderAt(path);
    if (file.status === 'rejected') throw file.reason;
    // A public object need not lie in a bucket that can be listed.
    if (folder.status === 'rejected' && !(file.value && isForbidden(folder.reason)))
      throw folder.reason;
    return file.value && { path, name: nameOf(path), isFolder: false, ...file.value };
  }

  async list(folder: string, prefix = ''): Promise<FileStatus[]> {
    const { store, root, key } = await this.locate(folder);
    const entries: FileStatus[] = [];
    const bases = [prefixOf(key)];
    for (const base of bases) {
      for await (const page of pagesOf(store, { Prefix: base + prefix, Delimiter: '/' })) {
        for (const { key, ...rest } of page.objects) {
          // These two only mark folders.
          if (key === base || (key.endsWith('_$folder$') && rest.size === 0)) continue;
          entries.push({
            path: root + key,
            name: key.slice(base.length),
            isFolder: false,
            ...rest,
          });
        }
        for (const inner of page.prefixes.filter((each) => each !== base)) {
          // No folder can have such a name, and so `t//a` and `t/./a` count among the files of `t`.
          if (/^\.{0,2}\/$/.test(inner.slice(base.length))) bases.push(inner);
          else entries.push(folderAt(root + inner.slice(0, -1)));
        }
      }
    }
    // Some stores name a prefix again on the next page.
    const distinct = new Map(entries.map((entry) => [`${entry.isFolder} ${entry.path}`, entry]));
    return [...distinct.values()].sort((a, b) => Number(a.name > b.name) - Number(a.name < b.name));
  }

  async readRange(file: FileReference, start: number, end: number) {
    return fetchRange(downloadOf(file, await this.locate(file.path)), start, end);
  }

  async *stream(file: FileReference, start: number): AsyncIterable<Uint8Array> {
    yield* streamRange(downloadOf(file, await this.locate(file.path)), start);
  }

  create(path: string): Promise<FileSink> {
    return this.uploadTo(path);
  }

  async createIfAbsent(path: string, bytes: Uint8Array): Promise<boolean> {
    return (await this.uploadTo(path)).putIfAbsent(bytes);
  }

  async remove(path: string): Promise<void> {
    const { store, key } = await this.locate(path);
    const keys = key === '' ? [] : [key];
    for await (const { objects } of pagesOf(store, { Prefix: prefixOf(key) })) {
      keys.push(...objects.map((object) => object.key));
    }
    await removeKeys(store, keys);
  }

  async removeFiles(paths: readonly string[]): Promise<void> {
    const located = paths.map((path) => this.split(path));
    for (const bucket of new Set(located.map(({ bucket }) => bucket))) {
      const keys = located.filter((each) => each.bucket === bucket).map(({ key }) => key);
      await removeKeys(await configureBucket(bucket, this.context), keys);
    }
  }

  private async uploadTo(path: string): Promise<Upload> {
    const { store, key } = await this.locate(path);
    checkAddressable(key);
    return new Upload(store, key);
  }

  private async locate(path: string): Promise<Location> {
    const { bucket, root, key } = this.split(path);
    return { store: await configureBucket(bucket, this.context), root, key };
  }

  private split(path: string): { bucket: string; root: string; key: string } {
    const [scheme, , bucket, ...parts] = path.split('/');
    if (!/^\w[\w.-]*$/.test(bucket)) {
      throw new Error('it must be s3://bucket/key, with no credentials in it');
    }
    const key = parts.join('/');
    // A store that keeps files might resolve the dots even where no URL holds them.
    if (isConfined(this.context.settings)) checkAddressable(key);
    return { bucket, root: `${scheme}//${bucket}/`, key };
  }
}

/** A browser or a proxy resolves the dots in a URL, and the request would reach another key. */
function checkAddressable(key: string): void {
  if (!/(^|\/)\.\.?(\/|$)/.test(key)) return;
  throw new Error(`the key '${key}' cannot be used: it must have no '..' or '.' as a part`);
}

function prefixOf(key: string): string {
  return key === '' ? '' : `${key}/`;
}

function folderAt(path: string): FileStatus {
  return { path, name: nameOf(path), isFolder: true, size: 0, modified: 0 };
}

function isForbidden(error: unknown): boolean {
  return error instanceof S3Failure && error.status === FORBIDDEN;
}

async function isFolder({ store, key }: Location): Promise<boolean> {
  for await (const page of pagesOf(store, { Prefix: prefixOf(key), Delimiter: '/', MaxKeys: 1 })) {
    if (page.objects.length + page.prefixes.length > 0) return true;
  }
  return false;
}

async function headOf({ store, key }: Location) {
  if (key === '') return undefined;
  const object = { ...store.bucket, ...store.customerKey, Key: key };
  const head = await unlessStatus(
    NOT_FOUND,
    sendToBucket(store, (client) => client.send(new HeadObjectCommand(object))),
  );
  if (!head) return undefined;
  if (head.ContentLength === undefined) throw new Error('the server does not tell its size');
  return {
    size: head.ContentLength,
    modified: head.LastModified?.getTime() ?? 0,
    version: head.ETag,
  };
}

async function* pagesOf(
  store: BucketConfiguration,
  query: Pick<ListObjectsV2Request, 'Prefix' | 'Delimiter' | 'MaxKeys'>,
): AsyncGenerator<Page> {
  const tokens = new Set<string>();
  for (let token: string | undefined; ;) {
    const request = {
      ...store.bucket,
      ...query,
      EncodingType: 'url' as const,
      ContinuationToken: token,
    };
    const page = await sendToBucket(store, (client) =>
      client.send(new ListObjectsV2Command(request)),
    );
    if (page.IsTruncated === undefined) throw new Error('the server sent no listing');
    const decoded = (text = '') =>
      page.EncodingType === 'url' ? decodeURIComponent(text.replaceAll('+', ' ')) : text;
    yield {
      objects: (page.Contents ?? []).map(({ Key, Size = 0, LastModified, ETag }) => ({
        key: decoded(Key),
        size: Size,
        modified: LastModified?.getTime() ?? 0,
        version: ETag === '' ? undefined : ETag,
      })),
      prefixes: (page.CommonPrefixes ?? []).map(({ Prefix }) => decoded(Prefix)),
    };
    if (!page.IsTruncated) return;
    token = page.NextContinuationToken;
    if (!token || tokens.has(token))
      throw new Error("the server's listing does not get to its end");
    tokens.add(token);
  }
}

function downloadOf({ path, version }: FileReference, { store, key }: Location): Download {
  checkAddressable(key);
  const object = { ...store.bucket, ...store.customerKey, Key: key, IfMatch: version };
  return {
    path,
    expected: { etag: version },
    async get(Range, abortSignal): Promise<HttpAnswer | undefined> {
      const request = sendToBucket(store, (client) =>
        client.send(new GetObjectCommand({ ...object, Range }), { abortSignal }),
      );
      const found = await unlessStatus(RANGE_NOT_SATISFIABLE, request).catch((error: unknown) => {
        const hasChanged = error instanceof S3Failure && error.status === PRECONDITION_FAILED;
        throw hasChanged ? changedFile(path) : error;
      });
      if (!found) return undefined;
      const body = found.Body as ReadableStream<Uint8Array> | AsyncIterable<Uint8Array>;
      return {
        status: found.$metadata.httpStatusCode ?? 0,
        headers: {
          etag: found.ETag,
          'last-modified': found.LastModified?.toUTCString(),
          'content-length': found.ContentLength?.toString(),
          'content-range': found.ContentRange,
        },
        body: body instanceof ReadableStream ? chunksOfStream(body) : body,
      };
    },
  };
}

async function removeKeys(store: BucketConfiguration, keys: readonly string[]): Promise<void> {
  for (let at = 0; at < keys.length; at += KEYS_PER_DELETE) {
    const batch = keys.slice(at, at + KEYS_PER_DELETE);
    await removeBatch(store, batch).catch(async (error: unknown) => {
      if (!(error instanceof S3Failure && BATCH_REFUSALS.includes(error.status ?? 0))) throw error;
      for (const key of batch) await removeOne(store, key);
    });
  }
}

async function removeBatch(store: BucketConfiguration, keys: readonly string[]): Promise<void> {
  const request = {
    ...store.bucket,
    Delete: { Quiet: true, Objects: keys.map((Key) => ({ Key })) },
  };
  const { Errors = [] } = await sendToBucket(store, (client) =>
    client.send(new DeleteObjectsCommand(request)),
  );
  const kept = Errors.filter(({ Code }) => Code !== 'NoSuchKey');
  if (kept.length === 0) return;
  const [{ Key = '', Code = '' }] = kept;
  throw new Error(
    `the server kept ${kept.length} of the objects to remove, such as '${Key}' (${Code})`,
  );
}

async function removeOne(store: BucketConfiguration, Key: string): Promise<void> {
  checkAddressable(Key);
  await unlessStatus(
    NOT_FOUND,
    sendToBucket(store, (client) => client.send(new DeleteObjectCommand({ ...store.bucket, Key }))),
  );
}
