/** Where the playground's files are: in IndexedDB, or in memory. Folders exist only in paths. */
import { type IDBPDatabase, openDB } from 'idb';
import { isWithin, joinPath } from '../../../../src/storage/path.js';
import { beforeEachTask } from '../task.js';

export interface StoredFile {
  readonly path: string;
  readonly blob: Blob;
  readonly modified: number;
}

/** Takes effect whole or not at all. Removals come first. */
export interface Change {
  /** Files, or folders with all that they hold. */
  readonly remove?: readonly string[];
  readonly put?: readonly StoredFile[];
  /** Nothing changes if there is a file at this path. */
  readonly unless?: string;
}

export interface Store {
  get(path: string): Promise<StoredFile | undefined>;
  /** The files at any depth in a folder. */
  under(folder: string): Promise<StoredFile[]>;
  /** Tells whether the change was made. */
  apply(change: Change, signal?: AbortSignal): Promise<boolean>;
}

export class MemoryStore implements Store {
  readonly #files: Map<string, StoredFile>;

  constructor(files: readonly StoredFile[] = []) {
    this.#files = new Map(files.map((file) => [file.path, file]));
  }

  async get(path: string): Promise<StoredFile | undefined> {
    return this.#files.get(path);
  }

  async under(folder: string): Promise<StoredFile[]> {
    return [...this.#files.values()].filter(({ path }) => path.startsWith(joinPath(folder, '')));
  }

  async apply({ remove = [], put = [], unless }: Change): Promise<boolean> {
    if (unless !== undefined && this.#files.has(unless)) return false;
    for (const path of this.#files.keys()) {
      if (remove.some((removed) => isWithin(path, removed))) this.#files.delete(path);
    }
    for (const file of put) this.#files.set(file.path, file);
    return true;
  }
}

type Database = IDBPDatabase<{ files: { key: string; value: StoredFile } }>;

/**
 * Several windows share it as processes share a disk. So what it has looked up holds only until the
 * running task ends or changes something.
 */
export class BrowserStore implements Store {
  readonly #files = new Map<string, Promise<StoredFile | undefined>>();
  readonly #folders = new Map<string, Promise<StoredFile[]>>();

  static async open(): Promise<BrowserStore> {
    const upgrade = (database: Database) =>
      database.createObjectStore('files', { keyPath: 'path' });
    return new BrowserStore(await openDB('kindling', 1, { upgrade }));
  }

  private constructor(private readonly database: Database) {
    beforeEachTask(() => this.#forget());
  }

  get(path: string): Promise<StoredFile | undefined> {
    const file = this.#files.get(path) ?? this.database.get('files', path);
    this.#files.set(path, file);
    return file;
  }

  under(folder: string): Promise<StoredFile[]> {
    const files = this.#folders.get(folder) ?? this.database.getAll('files', rangeOf(folder));
    this.#folders.set(folder, files);
    return files;
  }

  #forget(): void {
    this.#files.clear();
    this.#folders.clear();
  }

  async apply({ remove = [], put = [], unless }: Change, signal?: AbortSignal): Promise<boolean> {
    signal?.throwIfAborted();
    const transaction = this.database.transaction('files', 'readwrite');
    const { store } = transaction;
    const abort = () => transaction.abort();
    const change = async () => {
      if (unless !== undefined && (await store.count(unless)) > 0) return false;
      await Promise.all([
        ...remove.flatMap((path) => [store.delete(path), store.delete(rangeOf(path))]),
        ...put.map((file) => store.put(file)),
      ]);
      return true;
    };
    signal?.addEventListener('abort', abort);
    try {
      return (await Promise.all([change(), transaction.done]))[0];
    } finally {
      signal?.removeEventListener('abort', abort);
      this.#forget();
    }
  }
}

/** `0` is the character after `/`. */
function rangeOf(folder: string): IDBKeyRange {
  const start = joinPath(folder, '');
  return IDBKeyRange.bound(start, `${start.slice(0, -1)}0`, false, true);
}
