/**
 * Azure Storage, through its Blob API, which accounts with a hierarchical namespace also serve.
 * A folder is a prefix that some name has, or an empty blob that is marked as one.
 */
import type { ContainerClient } from '@azure/storage-blob';
import type { RecordContext } from '../../functions/records/options.js';
import type {
  FileReference,
  FileSink,
  FileStatus,
  FileSystem,
} from '../../platform/file-system.js';
import type { HttpAnswer } from '../../platform/http.js';
import { mapConcurrently } from '../concurrently.js';
import { changedFile, type Download, fetchRange, streamRange } from '../download.js';
import { FORBIDDEN, NOT_FOUND, RANGE_NOT_SATISFIABLE } from '../download.js';
import { nameOf } from '../path.js';
import { parseBlobAddress } from './address.js';
import { answerOf, answerUnless, type AzureFailure, containerOf } from './client.js';
import { BlobUpload } from './upload.js';

const UNAUTHORIZED = 401;
const PRECONDITION_FAILED = 412;

type Metadata = Readonly<Record<string, string>> | undefined;

export function azureFileSystem(context: RecordContext): FileSystem {
  return new AzureFileSystem(context);
}

class AzureFileSystem implements FileSystem {
  constructor(private readonly context: RecordContext) {}

  async status(path: string): Promise<FileStatus | undefined> {
    const { container, name } = await this.locate(path);
    const [folder, blob] = await Promise.allSettled([
      hasContents(container, name),
      name ? answerUnless(NOT_FOUND, container.getBlobClient(name).getProperties()) : undefined,
    ]);
    if (folder.status === 'fulfilled' && folder.value) return folderAt(path);
    if (blob.status === 'rejected') throw blob.reason;
    if (folder.status === 'rejected') {
      // A blob that may be read need not lie in a container that may be listed.
      const { status = 0 } = folder.reason as AzureFailure;
      const isRefusal = [UNAUTHORIZED, FORBIDDEN, NOT_FOUND].includes(status);
      if (!blob.value || !isRefusal) throw folder.reason;
    }
    if (!blob.value) return undefined;
    return isFolderMark(blob.value.metadata) ? folderAt(path) : fileAt(path, blob.value);
  }

  async list(folder: string, prefix = ''): Promise<FileStatus[]> {
    const { container, root, name } = await this.locate(folder);
    const entries = new Map<string, FileStatus>();
    const add = (entry: FileStatus) => entries.set(`${entry.isFolder} ${entry.path}`, entry);
    const bases = [prefixOf(name)];
    for (const base of bases) {
      const options = { prefix: base + prefix, includeMetadata: true };
      for await (const item of answersOf(container.listBlobsByHierarchy('/', options))) {
        if (item.name === base) continue;
        if (item.kind === 'blob') {
          const path = root + item.name;
          add(isFolderMark(item.metadata) ? folderAt(path) : fileAt(path, item.properties));
        } else if (item.name === `${base}/`) {
          // No folder can have an empty name, and so `t//a` counts among the files of `t`.
          bases.push(item.name);
        } else add(folderAt(root + item.name.slice(0, -1)));
      }
    }
    return [...entries.values()].sort((a, b) => Number(a.name > b.name) - Number(a.name < b.name));
  }

  async readRange(file: FileReference, start: number, end: number) {
    return fetchRange(await this.downloadOf(file), start, end);
  }

  async *stream(file: FileReference, start: number): AsyncIterable<Uint8Array> {
    yield* streamRange(await this.downloadOf(file), start);
  }

  async create(path: string): Promise<FileSink> {
    return new BlobUpload(await this.blobAt(path));
  }

  async createIfAbsent(path: string, bytes: Uint8Array): Promise<boolean> {
    return new BlobUpload(await this.blobAt(path)).putIfAbsent(bytes);
  }

  async remove(path: string): Promise<void> {
    const { container, root, name } = await this.locate(path);
    const [files, folders]: string[][] = [[], name === '' ? [] : [path]];
    const options = { prefix: prefixOf(name), includeMetadata: true };
    for await (const blob of answersOf(container.listBlobsFlat(options))) {
      (isFolderMark(blob.metadata) ? folders : files).push(root + blob.name);
    }
    await this.removeFiles(files);
    // A hierarchical namespace removes a folder only once it is empty.
    for (const folder of folders.sort().reverse()) await this.removeFiles([folder]);
  }

  async removeFiles(paths: readonly string[]): Promise<void> {
    await mapConcurrently(paths, async (path) =>
      answerUnless(NOT_FOUND, (await this.blobAt(path)).delete()),
    );
  }

  private async downloadOf({ path, version }: FileReference): Promise<Download> {
    const blob = await this.blobAt(path);
    return {
      path,
      expected: { etag: version },
      async get(range, abortSignal): Promise<HttpAnswer | undefined> {
        const [, first = '0', last] = /^bytes=(\d+)-(\d+)?$/.exec(range ?? '') ?? [];
        const count = last ? Number(last) - Number(first) + 1 : undefined;
        const options = { abortSignal, conditions: { ifMatch: version }, maxRetryRequests: 0 };
        const request = blob.download(Number(first), count, options);
        const found = await answerUnless(RANGE_NOT_SATISFIABLE, request).catch((error: unknown) => {
          throw (error as AzureFailure).status === PRECONDITION_FAILED ? changedFile(path) : error;
        });
        if (!found?.readableStreamBody) return undefined;
        // Whoever reads the body gets its failures. With no reader, they must not end the process.
        const body = found.readableStreamBody.on('error', () => undefined);
        return {
          status: found._response.status,
          headers: {
            etag: found.etag,
            'content-length': found.contentLength?.toString(),
            'content-range': found.contentRange,
          },
          body: body as AsyncIterable<Uint8Array>,
        };
      },
    };
  }

  private async blobAt(path: string) {
    const { container, name } = await this.locate(path);
    if (name === '') throw new Error('it names a container, and no file in it');
    return container.getBlockBlobClient(name);
  }

  private async locate(path: string) {
    const address = parseBlobAddress(path);
    return { ...address, container: await containerOf(address, this.context) };
  }
}

async function* answersOf<Item>(listing: AsyncIterator<Item>): AsyncGenerator<Item> {
  for (let next = await answerOf(listing.next()); !next.done; next = await answerOf(listing.next()))
    yield next.value;
}

async function hasContents(container: ContainerClient, name: string): Promise<boolean> {
  const listing = container.listBlobsByHierarchy('/', { prefix: prefixOf(name) });
  for await (const { segment } of answersOf(listing.byPage({ maxPageSize: 1 }))) {
    if (segment.blobItems.length + (segment.blobPrefixes?.length ?? 0) > 0) return true;
  }
  return false;
}

function prefixOf(name: string): string {
  return name === '' ? '' : `${name}/`;
}

function isFolderMark(metadata: Metadata): boolean {
  return Object.entries(metadata ?? {}).some(
    ([key, value]) => /^(hdi|asv)_isfolder$/i.test(key) && value === 'true',
  );
}

function folderAt(path: string): FileStatus {
  return { path, name: nameOf(path), isFolder: true, size: 0, modified: 0 };
}

function fileAt(
  path: string,
  blob: { readonly contentLength?: number; readonly lastModified?: Date; readonly etag?: string },
): FileStatus {
  const { contentLength: size = 0, lastModified, etag } = blob;
  // Listings leave out the quotes that headers have.
  const version = etag && `"${etag.replaceAll('"', '')}"`;
  const modified = lastModified?.getTime() ?? 0;
  return { path, name: nameOf(path), isFolder: false, size, modified, version };
}
