import { type Catalog, EMPTY_CATALOG, withShared } from '../catalog/catalog.js';
import type { Binding } from '../catalog/catalog-environment.js';
import type { TableContents } from '../catalog/contents.js';
import { MemoryTable } from '../catalog/memory-table.js';
import type { ReadRelation, Relation } from '../plan/syntax/relation.js';
import type { Table } from '../plan/table.js';
import type { Settings } from '../settings/settings.js';
import { openTable } from '../sources/open.js';
import { Caches } from './caches.js';

/** What sibling sessions have in common. They take their turns in one queue. */
interface Shared {
  /** As the last turn left it. */
  catalog: Catalog;
  readonly caches: Caches;
  readonly bindings: WeakMap<Relation, Binding>;
  opened: WeakMap<ReadRelation, Table>;
}

/** What the steps of a session's queue read and change. */
export class SessionState {
  catalog: Catalog = EMPTY_CATALOG;
  readonly caches: Caches;
  /** For the tree of each DataFrame, the names and settings of the moment at which it was made. */
  readonly bindings: WeakMap<Relation, Binding>;
  readonly #shared: Shared;

  constructor(sibling?: SessionState) {
    this.#shared = sibling
      ? sibling.#shared
      : {
          catalog: EMPTY_CATALOG,
          caches: new Caches(),
          bindings: new WeakMap(),
          opened: new WeakMap(),
        };
    this.caches = this.#shared.caches;
    this.bindings = this.#shared.bindings;
  }

  /** Runs one step, on the latest catalog. */
  async inTurn<Result>(work: () => Result | Promise<Result>): Promise<Result> {
    const shared = this.#shared;
    if (shared.catalog !== this.catalog) this.catalog = withShared(this.catalog, shared.catalog);
    try {
      return await work();
    } finally {
      shared.catalog = this.catalog;
    }
  }

  /** A place for the rows of a new table that has no LOCATION. */
  newContents(): TableContents {
    return new MemoryTable();
  }

  /** As in Spark, a reader lists its files and infers their schema once, not for each action. */
  async open(read: ReadRelation, settings: Settings): Promise<Table> {
    const { opened } = this.#shared;
    const table = opened.get(read) ?? (await openTable(read, settings));
    opened.set(read, table);
    return table;
  }

  /** Has every reader list its files again. */
  forgetListings(): void {
    this.#shared.opened = new WeakMap();
  }
}
