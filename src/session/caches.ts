import { type Catalog, dependenciesOf } from '../catalog/catalog.js';
import type { Entry } from '../catalog/entries.js';
import { newId } from '../syntax/ids.js';
import type { Relation } from '../syntax/relation.js';
import type { Snapshot } from '../syntax/snapshot.js';

/** The rows of one cached DataFrame, table or view. */
export class CachedRows {
  readonly id = newId();
  /** For a view, what its names stood for. Under another catalog it may be another query. */
  readonly dependencies: readonly object[];
  #filled:
    { readonly sources: ReadonlySet<unknown>; readonly table: Promise<Snapshot> } | undefined;

  constructor(dependencies: readonly object[] = []) {
    this.dependencies = dependencies;
  }

  /** The rows, if they were computed from these very tables. */
  find(tables: readonly Snapshot[]): Promise<Snapshot> | undefined {
    // How often a table is scanned, and in which order, depends on what the whole query shares.
    const [known, sources] = [this.#filled?.sources, new Set(tables.map(versionOf))];
    const isFresh = known?.size === sources.size && [...sources].every((each) => known.has(each));
    return isFresh ? this.#filled?.table : undefined;
  }

  /** Keeps rows that are being computed from `tables`, unless that fails. */
  fill(tables: readonly Snapshot[], table: Promise<Snapshot>): Promise<Snapshot> {
    this.#filled = { sources: new Set(tables.map(versionOf)), table };
    table.catch(() => {
      if (this.#filled?.table === table) this.#filled = undefined;
    });
    return table;
  }
}

/** A memory table is a new object after each change. Files may be listed anew, and be the same. */
function versionOf({ storage }: Snapshot): unknown {
  return storage.kind === 'files' ? JSON.stringify(storage.files) : storage;
}

function sameItems(a: readonly unknown[], b: readonly unknown[]): boolean {
  return a.length === b.length && a.every((item, index) => item === b[index]);
}

/** What the user asked to cache. The rows go when nothing can name their subject any more. */
export class Caches {
  #bySubject = new WeakMap<Relation | Entry, CachedRows>();

  add(subject: Relation | Entry): void {
    if (!this.#bySubject.has(subject)) this.#bySubject.set(subject, new CachedRows());
  }

  remove(subject: Relation | Entry): void {
    this.#bySubject.delete(subject);
  }

  /** For a table or a view that was altered. Its rows are computed again. */
  move(old: Entry, altered: Entry): void {
    if (this.#bySubject.delete(old)) this.add(altered);
  }

  clear(): void {
    this.#bySubject = new WeakMap();
  }

  find(subject: Relation | Entry, catalog: Catalog): CachedRows | undefined {
    const cache = this.#bySubject.get(subject);
    if (!cache || subject.kind !== 'view') return cache;
    const dependencies = [...dependenciesOf(catalog, subject.origin.references)];
    if (sameItems(cache.dependencies, dependencies)) return cache;
    const renewed = new CachedRows(dependencies);
    this.#bySubject.set(subject, renewed);
    return renewed;
  }
}
