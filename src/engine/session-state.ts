import { type Catalog, EMPTY_CATALOG } from '../catalog/catalog.js';
import type { Binding } from '../catalog/catalog-environment.js';
import type { ReadRelation, Relation } from '../plan/syntax/relation.js';
import type { Table } from '../plan/table.js';
import type { Settings } from '../settings/settings.js';
import { openTable } from '../sources/open.js';
import { Caches } from './caches.js';

/** What the steps of a session's queue read and change. */
export class SessionState {
  catalog: Catalog = EMPTY_CATALOG;
  readonly caches = new Caches();
  /** For the tree of each DataFrame, the names and settings of the moment at which it was made. */
  readonly bindings = new WeakMap<Relation, Binding>();
  readonly #opened = new WeakMap<ReadRelation, Table>();

  /** As in Spark, a reader lists its files and infers their schema once, not for each action. */
  async open(read: ReadRelation, settings: Settings): Promise<Table> {
    const table = this.#opened.get(read) ?? (await openTable(read, settings));
    this.#opened.set(read, table);
    return table;
  }
}
