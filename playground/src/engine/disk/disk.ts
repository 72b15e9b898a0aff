import { isWithin } from '../../../../src/storage/path.js';
import { storageTrouble } from '../../storage-trouble.js';
import { taskOptions, warnLastingly } from '../task.js';
import { BrowserStore, type Change, MemoryStore, type Store, type StoredFile } from './stores.js';

/** The browser's storage, under dropped files that it does not have yet or has no room for. */
class Disk implements Store {
  /** By the path of the file or folder. Each hides what is stored there. */
  readonly #held = new Map<string, MemoryStore>();
  #store: Promise<Store> = BrowserStore.open().catch((error: unknown) => {
    warnLastingly(`${storageTrouble(error)} Tables and files last only until you leave the page.`);
    return new MemoryStore();
  });

  async get(path: string): Promise<StoredFile | undefined> {
    return (this.#holderOf(path) ?? (await this.#store)).get(path);
  }

  async under(folder: string): Promise<StoredFile[]> {
    const stores = [await this.#store, ...this.#held.values()];
    const lists = stores.map(async (store) =>
      (await store.under(folder)).filter(
        ({ path }) => store === (this.#holderOf(path) ?? stores[0]),
      ),
    );
    return (await Promise.all(lists)).flat();
  }

  /**
   * After one change has failed, none is stored. So what a reload finds is the state of an earlier
   * moment, and never a table with some of its files.
   */
  async apply(change: Change): Promise<boolean> {
    const holder = this.#holderOf(change.put?.[0]?.path ?? change.remove?.[0] ?? '');
    if (holder) return holder.apply(change);
    const current = this.#store;
    const store = await current;
    try {
      return await store.apply(change);
    } catch (error) {
      if (this.#store === current) {
        this.#store = store.under('/').then((files) => new MemoryStore(files));
        warnLastingly(
          `${storageTrouble(error)} Further changes to tables last only until you leave the page.`,
        );
      }
      return (await this.#store).apply(change);
    }
  }

  /** Shows files at a path without storing them. Gives the way to undo that. */
  hold(path: string, files: readonly StoredFile[]): () => void {
    const earlier = this.#held.get(path);
    this.#held.set(path, new MemoryStore(files));
    return () => void (earlier ? this.#held.set(path, earlier) : this.#held.delete(path));
  }

  /** Stores a note, together with what is held at the path. If that fails, the files stay held. */
  async keep(path: string, note: StoredFile): Promise<void> {
    const held = this.#held.get(path);
    const files = held ? await filesAt(path, held) : [];
    const change = { remove: held ? [path] : [], put: [...files, note] };
    await (await this.#store).apply(change, taskOptions().signal);
    this.#held.delete(path);
  }

  async discard(path: string, notePath: string): Promise<void> {
    this.#held.delete(path);
    await this.apply({ remove: [notePath, path] });
  }

  #holderOf(path: string): MemoryStore | undefined {
    return [...this.#held].findLast(([root]) => isWithin(path, root))?.[1];
  }
}

/** The file at a path, or those of the folder there. */
export async function filesAt(path: string, store: Store): Promise<StoredFile[]> {
  const file = await store.get(path);
  return file ? [file] : store.under(path);
}

export const disk = new Disk();
