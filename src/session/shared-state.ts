import { type Catalog, EMPTY_CATALOG } from '../catalog/catalog.js';
import { withChanges } from '../catalog/changes.js';
import type { Update, Warehouse } from '../catalog/warehouse/warehouse.js';
import { setting, type Settings } from '../settings/settings.js';
import type { ReadRelation } from '../syntax/relation.js';
import type { Snapshot } from '../syntax/snapshot.js';
import { Caches } from './caches.js';
import type { StatementState } from './statement-state.js';

/** What a session and its siblings have in common. */
export class SharedState {
  /** The permanent objects, and the global temporary views. */
  catalog: Catalog = EMPTY_CATALOG;
  warehouse: Warehouse | undefined;
  readonly caches = new Caches();
  /** As in Spark, a reader lists its files and infers their schema once, not for each action. */
  listings = new WeakMap<ReadRelation, Snapshot>();
  /** The same for Delta tables, until the session changes one. */
  deltaVersions = new WeakMap<ReadRelation, Snapshot>();
  /** The statements that may yet take a snapshot. */
  readonly running = new Set<StatementState>();

  /** Takes in what other processes have committed. With no warehouse, there is nothing to wait for. */
  refresh(settings: Settings): Promise<void> | undefined {
    const folder = setting(settings, 'spark.sql.warehouse.dir');
    if (folder === '') return undefined;
    if (this.warehouse) return this.warehouse.refresh();
    return import('../catalog/warehouse/warehouse.js').then(({ Warehouse }) => {
      this.warehouse ??= new Warehouse(folder, settings, (update) => this.publish(update));
      return this.warehouse.refresh();
    });
  }

  /** Statements that have begun keep the rows that they began with. */
  publish({ changes, versions }: Update): void {
    this.catalog = withChanges(this.catalog, changes);
    for (const [rows, version] of versions) {
      for (const statement of this.running) statement.pin(rows);
      rows.latest = version;
    }
  }
}
