/** Files in this process's memory, at `memory://store/…`: the managed Delta tables of a session. */
import type { FileSink, FileStatus, FileSystem } from '../platform/file-system.js';
import { concatenateBytes } from '../types/bytes.js';
import { joinPath, nameOf, parentOf } from './path.js';

interface StoredFile {
  readonly bytes: Uint8Array;
  readonly modified: number;
}

/** Only its owner keeps a store alive. */
const stores = new Map<string, WeakRef<MemoryStore>>();
const forgotten = new FinalizationRegistry<string>((root) => stores.delete(root));

/** A store's name cannot be guessed, so no session reaches another's. */
export function memoryStoreOf(path: string): MemoryStore {
  const store = stores.get(path.split('/', 3).join('/'))?.deref();
  if (store) return store;
  throw new Error('the session that kept it in memory has ended');
}

export class MemoryStore implements FileSystem {
  readonly root = `memory://${crypto.randomUUID()}`;
  /** The names in each folder. A folder's own name has no file. */
  readonly #folders = new Map<string, Map<string, StoredFile | undefined>>();

  constructor() {
    stores.set(this.root, new WeakRef(this));
    forgotten.register(this, this.root);
  }

  status(path: string): Promise<FileStatus | undefined> {
    return Promise.resolve(this.#statusOf(path));
  }

  list(folder: string, prefix = ''): Promise<FileStatus[]> {
    const names = [...(this.#folders.get(folder)?.keys() ?? [])].filter((it) =>
      it.startsWith(prefix),
    );
    return Promise.resolve(
      names.sort().flatMap((name) => this.#statusOf(joinPath(folder, name)) ?? []),
    );
  }

  async readRange({ path }: { readonly path: string }, start: number, end: number) {
    const bytes = await this.#bytesOf(path);
    if (end > bytes.length) throw new Error(`The file ends before byte ${end}`);
    return new Uint8Array(bytes.subarray(start, end));
  }

  async *stream({ path }: { readonly path: string }, start: number): AsyncGenerator<Uint8Array> {
    yield new Uint8Array((await this.#bytesOf(path)).subarray(start));
  }

  create(path: string): Promise<FileSink> {
    const chunks: Uint8Array[] = [];
    return Promise.resolve({
      write: (bytes) => Promise.resolve(void chunks.push(new Uint8Array(bytes))),
      close: () =>
        Promise.resolve(this.#put(path, { bytes: concatenateBytes(chunks), modified: Date.now() })),
      abort: () => Promise.resolve(),
    });
  }

  createIfAbsent(path: string, bytes: Uint8Array): Promise<boolean> {
    const isAbsent = !this.#statusOf(path);
    if (isAbsent) this.#put(path, { bytes: new Uint8Array(bytes), modified: Date.now() });
    return Promise.resolve(isAbsent);
  }

  async remove(path: string): Promise<void> {
    for (const name of [...(this.#folders.get(path)?.keys() ?? [])])
      await this.remove(joinPath(path, name));
    this.#folders.delete(path);
    this.#folders.get(parentOf(path))?.delete(nameOf(path));
  }

  async removeFiles(paths: readonly string[]): Promise<void> {
    for (const path of paths) if (!this.#folders.has(path)) await this.remove(path);
  }

  #put(path: string, file?: StoredFile): void {
    const parent = parentOf(path);
    if (!this.#folders.has(parent)) {
      this.#folders.set(parent, new Map());
      if (parent !== this.root) this.#put(parent);
    }
    this.#folders.get(parent)?.set(nameOf(path), file);
  }

  #fileAt(path: string): StoredFile | undefined {
    return this.#folders.get(parentOf(path))?.get(nameOf(path));
  }

  #statusOf(path: string): FileStatus | undefined {
    const file = this.#fileAt(path);
    if (!file && !this.#folders.has(path)) return undefined;
    const size = file?.bytes.length ?? 0;
    return { path, name: nameOf(path), isFolder: !file, size, modified: file?.modified ?? 0 };
  }

  #bytesOf(path: string): Promise<Uint8Array> {
    const file = this.#fileAt(path);
    if (file) return Promise.resolve(file.bytes);
    return Promise.reject(Object.assign(new Error('there is no such file'), { code: 'ENOENT' }));
  }
}
