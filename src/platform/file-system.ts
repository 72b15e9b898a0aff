/** What a path names. */
export interface FileStatus {
  readonly path: string;
  /** The last part of the path. */
  readonly name: string;
  readonly isFolder: boolean;
  readonly size: number;
  /** In milliseconds since 1970. */
  readonly modified: number;
}

/** All that the engine asks of the place where files are kept. Paths are absolute once resolved. */
export interface FileSystem {
  /** The absolute form of a path or a `file:` URL. */
  resolve(path: string): string;
  /** Gives `undefined` when nothing is there. */
  status(path: string): Promise<FileStatus | undefined>;
  /** The direct contents of a folder, in the order of their names. */
  list(folder: string): Promise<FileStatus[]>;
  /** The bytes from `start` up to `end`, in a buffer of their own. Fails if the file ends sooner. */
  readRange(path: string, start: number, end: number): Promise<Uint8Array<ArrayBuffer>>;
  /** The whole file, a chunk at a time. */
  stream(path: string, compression?: 'gzip'): AsyncIterable<Uint8Array>;
  /** A handle for libraries that do their own range reads. */
  blob(path: string): Promise<Blob>;
}
