import { internalError, notImplemented, SparkError } from '../errors/spark-error.js';
import { shownPath } from '../errors/secrets.js';
import type { DataFile } from '../syntax/snapshot.js';
import type { FileReference, FileSink, FileStatus, FileSystem } from '../platform/file-system.js';
import { localFiles } from '../platform/index.js';
import { ReusedBytes } from '../platform/reused-bytes.js';
import type { Settings } from '../settings/settings.js';
import { concatenateBytes } from '../types/bytes.js';
import { OptionReader } from '../functions/records/options.js';
import { newBytes } from '../vector/allocate.js';
import { checkAccess, isAllowed } from './access.js';
import { AZURE_SCHEMES, canonicalBlobPath, isBlobPath } from './azure/address.js';
import { schemeOf } from './path.js';
import { outsideDbfs } from './dbfs.js';

/** A listed file, or any resolved path as `{ path }`. */
export type Readable = FileReference & Pick<DataFile, 'contents'>;

const SCHEMES = ['memory', 'http', 'https', 's3', 's3a', 's3n', ...AZURE_SCHEMES];
const BLOB_CHUNK_BYTES = 1024 * 1024;
/** A slow disk gives this much within one turn of the event loop, or not long after. */
const LONGEST_BLOCKING_READ = 16 * 1024 * 1024;

const lent = new ReusedBytes();

/**
 * The one way to files, be they local, remote or in memory. Every call is checked against
 * `kindling.allowedPaths`. `FileSystem` says what the calls do. All take paths from `resolve`.
 */
export class Files {
  /** The options may hold the address and the credentials of an object store. */
  constructor(
    private readonly settings: Settings,
    private readonly options = new OptionReader({}),
  ) {}

  /** The absolute form of what a user wrote, with no `/` at its end. */
  resolve(written: string): string {
    const path = outsideDbfs(written, this.settings);
    if (path === '') throw new SparkError('PATH_NOT_FOUND', 'The path is empty.');
    const scheme = schemeOf(path);
    if (scheme === undefined) return localFiles.resolve(path);
    if (!SCHEMES.includes(scheme)) throw unservedScheme(scheme);
    if (!path.startsWith('//', scheme.length + 1)) {
      throw new SparkError('INVALID_ARGUMENT', `${shownPath(path)} must start with ${scheme}://.`);
    }
    const url = scheme + path.slice(scheme.length);
    return scheme.startsWith('http') ? url : url.replace(/\/+$/, '');
  }

  allows(path: string): Promise<boolean> {
    return isAllowed(path, this.settings);
  }

  /** For a source that makes its own connections, with a URL such as `postgresql://host:5432/db`. */
  checkAccess(url: string): Promise<void> {
    return checkAccess(url, this.settings);
  }

  async status(path: string): Promise<FileStatus | undefined> {
    return (await this.systemOf(path)).status(path);
  }

  async list(folder: string, prefix?: string): Promise<FileStatus[]> {
    return (await this.systemOf(folder)).list(folder, prefix);
  }

  async readRange(file: Readable, start: number, end: number): Promise<Uint8Array<ArrayBuffer>> {
    const { path, contents } = file;
    if (await this.readsAtOnce(file, end - start))
      return readInto(new Uint8Array(end - start), file, start);
    if (!contents) return (await this.systemOf(path)).readRange(file, start, end);
    if (end > contents.size) throw new Error(`The file ends before byte ${end}`);
    return new Uint8Array(await contents.slice(start, end).arrayBuffer());
  }

  /** Like `readRange`, for bytes that are needed only until `use` returns. */
  async borrowRange<Result>(
    file: Readable,
    start: number,
    end: number,
    use: (bytes: Uint8Array) => Result,
  ): Promise<Result> {
    if (!(await this.readsAtOnce(file, end - start)))
      return use(await this.readRange(file, start, end));
    return use(readInto(lent.bytes(end - start), file, start));
  }

  /** Like `readRange`, for the rows of a scan, whose bytes may lie in shared memory as vectors' do. */
  async readRows(file: Readable, start: number, end: number): Promise<Uint8Array> {
    if (!(await this.readsAtOnce(file, end - start))) return this.readRange(file, start, end);
    return readInto(newBytes(end - start), file, start);
  }

  private async readsAtOnce(file: Readable, size: number): Promise<boolean> {
    if (file.contents || !localFiles.readInto || size > LONGEST_BLOCKING_READ) return false;
    return schemeOf(file.path) === undefined && (await this.systemOf(file.path)) === localFiles;
  }

  async *stream(file: Readable, start = 0): AsyncGenerator<Uint8Array> {
    const { path, contents } = file;
    if (!contents) {
      yield* (await this.systemOf(path)).stream(file, start);
      return;
    }
    for (let at = start; at < contents.size; at += BLOB_CHUNK_BYTES) {
      yield await this.readRange(file, at, Math.min(at + BLOB_CHUNK_BYTES, contents.size));
    }
  }

  async readAll(file: Readable): Promise<Uint8Array<ArrayBuffer>> {
    const chunks: Uint8Array[] = [];
    for await (const chunk of this.stream(file)) chunks.push(chunk);
    return concatenateBytes(chunks) as Uint8Array<ArrayBuffer>;
  }

  /** For libraries that do their own range reads. It fetches a remote file whole. */
  async blob(file: Readable): Promise<Blob> {
    if (file.contents) return file.contents;
    const isLocal = (await this.systemOf(file.path)) === localFiles;
    return isLocal ? localFiles.blob(file.path) : new Blob([await this.readAll(file)]);
  }

  /** Reading a rewritten file by what was learned of the old one would give garbage. */
  async checkUnchanged({ path, size, modified, contents }: DataFile): Promise<void> {
    // Each read of a remote file names the version that it wants.
    if (contents || schemeOf(path) !== undefined) return;
    await this.systemOf(path); // Refuses a path that is not allowed.
    const status = localFiles.statusNow?.(path) ?? (await this.status(path));
    if (status?.size === size && status.modified === (modified ?? status.modified)) return;
    throw new SparkError(
      status ? 'FAILED_READ_FILE.NO_HINT' : 'FAILED_READ_FILE.FILE_NOT_EXIST',
      `${path} has been ${status ? 'changed' : 'removed'} since it was opened. Read it again.`,
    );
  }

  async create(path: string): Promise<FileSink> {
    return (await this.systemOf(path)).create(path);
  }

  async createIfAbsent(path: string, bytes: Uint8Array): Promise<boolean> {
    return (await this.systemOf(path)).createIfAbsent(path, bytes);
  }

  async remove(path: string): Promise<void> {
    return (await this.systemOf(path)).remove(path);
  }

  /** The paths lie in one place: on this machine, or in one bucket. */
  async removeFiles(paths: readonly string[]): Promise<void> {
    const systems = await Promise.all(paths.map((path) => this.systemOf(path)));
    await systems.at(0)?.removeFiles(paths);
  }

  /** An object store has no folders of its own, and so none to remove. */
  async removeEmptyFolders(folders: readonly string[]): Promise<void> {
    const local = folders.filter((folder) => schemeOf(folder) === undefined);
    await Promise.all(local.map((folder) => this.checkAccess(folder)));
    if (local.length > 0) await localFiles.removeEmptyFolders(local);
  }

  /** In an object store, the bucket's policy says who may read. */
  async makePrivate(folder: string): Promise<void> {
    if ((await this.systemOf(folder)) === localFiles) await localFiles.makePrivate(folder);
  }

  /** One spelling for each place: a local path is where its symbolic links lead. */
  async realPath(path: string): Promise<string> {
    if (schemeOf(path) === undefined) return localFiles.realPath(path);
    return isBlobPath(path) ? canonicalBlobPath(path) : path.replace(/^s3[an]:/, 's3:');
  }

  /** Renames each `[from, to]` in order. Only local files can be renamed. */
  async rename(...moves: readonly (readonly [string, string])[]): Promise<void> {
    for (const path of moves.flat()) {
      if ((await this.systemOf(path)) === localFiles) continue;
      throw internalError(`${shownPath(path)} cannot be renamed.`);
    }
    return localFiles.rename(moves);
  }

  private async systemOf(path: string): Promise<FileSystem> {
    const scheme = schemeOf(path);
    // What is checked must be what is opened, and resolving changes where `link/..` leads.
    if (scheme === undefined && /(^|[/\\])\.\.([/\\]|$)|^file:/.test(path)) {
      throw new SparkError('INVALID_ARGUMENT', `The path ${path} must be absolute, with no '..'.`);
    }
    if (scheme === 'memory') return (await import('./memory.js')).memoryStoreOf(path);
    await this.checkAccess(path);
    const context = { settings: this.settings, options: this.options };
    if (isBlobPath(path)) return (await import('./azure/store.js')).azureFileSystem(context);
    switch (scheme) {
      case undefined:
        return localFiles;
      case 'http':
      case 'https':
        return (await import('./web.js')).webFileSystem(this.settings);
      case 's3':
      case 's3a':
      case 's3n':
        return new (await import('./s3.js')).S3FileSystem(context);
      default:
        throw unservedScheme(scheme);
    }
  }
}

function unservedScheme(scheme: string): SparkError {
  return notImplemented(`paths that start with ${scheme}: (before a local name, put ./)`);
}

function readInto<Bytes extends Uint8Array>(
  bytes: Bytes,
  { path }: Readable,
  start: number,
): Bytes {
  localFiles.readInto?.(bytes, path, start);
  return bytes;
}
