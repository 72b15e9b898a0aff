/** What a path names. */
export interface FileStatus {
  readonly path: string;
  /** The last part of the path. */
  readonly name: string;
  readonly isFolder: boolean;
  /** In a listing: whether it is a symbolic link. The other fields are of what it leads to. */
  readonly isLink?: boolean;
  readonly size: number;
  /** In milliseconds since 1970, or 0 where it is not known. */
  readonly modified: number;
  /** Changes whenever the contents do, where the store has such a thing: an ETag. */
  readonly version?: string;
}

/** A file to read. With a `version`, a read fails rather than give the bytes of another. */
export interface FileReference extends Pick<FileStatus, 'path' | 'version'> {
  /** Only a hint, for the size of buffers. */
  readonly size?: number;
}

/** A file that is being written. One call must finish before the next starts. */
export interface FileSink {
  /** The bytes must not change afterwards. */
  write(bytes: Uint8Array): Promise<void>;
  /** Once this is done, the file survives a crash. */
  close(): Promise<void>;
  /** Gives the file up. Some of it may remain. */
  abort(): Promise<void>;
}

/** A place where files are kept. Paths are absolute, with `/` between their parts. */
export interface FileSystem {
  /** Gives `undefined` when nothing is there. Where a folder and a file share a name, the folder. */
  status(path: string): Promise<FileStatus | undefined>;
  /**
   * The direct contents of a folder, or those whose names start with `prefix`, in the order of
   * their names. None if it is missing.
   */
  list(folder: string, prefix?: string): Promise<FileStatus[]>;
  /** The bytes from `start` up to `end`, in a buffer of their own. Fails if the file ends sooner. */
  readRange(file: FileReference, start: number, end: number): Promise<Uint8Array<ArrayBuffer>>;
  /** The file from `start` on, a chunk at a time. */
  stream(file: FileReference, start: number): AsyncIterable<Uint8Array>;
  /** Starts a file, in place of any that is there, and makes its folders. */
  create(path: string): Promise<FileSink>;
  /**
   * Makes a whole file in one step, unless the path is taken. Of several processes that try at
   * once, exactly one gets `true`. Those who cannot read its folder cannot read it.
   */
  createIfAbsent(path: string, bytes: Uint8Array): Promise<boolean>;
  /** Removes a file, or a folder with all that it holds. A missing path is no error. */
  remove(path: string): Promise<void>;
  /** Removes files, and never what lies in a folder of the same name. A missing one is no error. */
  removeFiles(paths: readonly string[]): Promise<void>;
}

/** The machine's own files. */
export interface LocalFileSystem extends FileSystem {
  /** The absolute form of a path or a `file:` URL, with no `.` or `..` left in it. */
  resolve(path: string): string;
  /** Where a path leads once symbolic links are followed, whether or not something is there. */
  realPath(path: string): Promise<string>;
  /** The working folder and the user's home. */
  personalFolders(): string[];
  /** Makes a folder its owner's alone, and its group's too if it is marked as shared (setgid). */
  makePrivate(folder: string): Promise<void>;
  /** Removes the folders, in order, where they are empty. */
  removeEmptyFolders(folders: readonly string[]): Promise<void>;
  /** Renames each `[from, to]` in order, with no pause between them, and makes the folders. */
  rename(moves: readonly (readonly [string, string])[]): Promise<void>;
  /** Fills `bytes` from `start` on, at once: a trip to another thread takes longer than the read. */
  readInto?(bytes: Uint8Array, path: string, start: number): void;
  /** `status`, at once too. */
  statusNow?(path: string): Pick<FileStatus, 'size' | 'modified'> | undefined;
  /** A handle for libraries that do their own range reads. */
  blob(path: string): Promise<Blob>;
}
