import { type Catalog, EMPTY_CATALOG, withShared } from '../catalog/catalog.js';
import type { TableContents } from '../catalog/contents.js';
import { MemoryTable } from '../catalog/memory-table.js';
import type { Warehouse } from '../catalog/warehouse/warehouse.js';
import { SparkError } from '../errors/spark-error.js';
import type { ReadRelation } from '../syntax/relation.js';
import type { Table } from '../syntax/table.js';
import { setting, type Settings } from '../settings/settings.js';
import { openTable } from '../tables/open.js';
import { Caches } from './caches.js';

/** What sibling sessions have in common. They take their turns in one queue. */
interface Shared {
  /** As the last turn left it. */
  catalog: Catalog;
  readonly caches: Caches;
  opened: WeakMap<ReadRelation, Table>;
  warehouse?: Warehouse;
}

/** How often a step is tried while other processes keep changing what it changes. */
const MOST_RUNS = 50;

/** What the steps of a session's queue read and change. */
export class SessionState {
  catalog: Catalog = EMPTY_CATALOG;
  readonly caches: Caches;
  /** The same object for siblings, whose DataFrames may be each other's subqueries. */
  readonly family: object;
  readonly #shared: Shared;
  #runsLeft = 0;

  constructor(sibling?: SessionState) {
    this.#shared = sibling
      ? sibling.#shared
      : {
          catalog: EMPTY_CATALOG,
          caches: new Caches(),
          opened: new WeakMap(),
        };
    this.caches = this.#shared.caches;
    this.family = this.#shared;
  }

  /** Runs one step on the latest catalog, and makes its changes known. */
  async inTurn<Result>(work: () => Result | Promise<Result>, settings: Settings): Promise<Result> {
    const shared = this.#shared;
    if (shared.catalog !== this.catalog) this.catalog = withShared(this.catalog, shared.catalog);
    try {
      const folder = setting(settings, 'spark.sql.warehouse.dir');
      if (folder === '') return await work();
      shared.warehouse ??= await openWarehouse(folder, settings);
      return await this.#transact(work, shared.warehouse);
    } finally {
      shared.catalog = this.catalog;
    }
  }

  /** For a step that writes outside the warehouse, which running it again would do twice. */
  forbidRerun(): void {
    this.#runsLeft = 0;
  }

  /** A place for the rows of a new table that has no LOCATION. */
  newContents(): TableContents {
    return this.#shared.warehouse?.newContents() ?? new MemoryTable();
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

  /** A step whose changes conflict with another process's runs again, after them. */
  async #transact<Result>(
    work: () => Result | Promise<Result>,
    warehouse: Warehouse,
  ): Promise<Result> {
    for (this.#runsLeft = MOST_RUNS; this.#runsLeft > 0; this.#runsLeft--) {
      const before = (this.catalog = await warehouse.refresh(this.catalog));
      let committed: Catalog | undefined;
      try {
        const result = await work();
        committed = await warehouse.commit(before, this.catalog);
        if (committed) return result;
      } finally {
        this.catalog = committed ?? warehouse.rollBack(before);
      }
    }
    const message =
      'Another process changed the same table meanwhile, so the warehouse was left as it is.';
    throw new SparkError('CONCURRENT_QUERY', message);
  }
}

async function openWarehouse(folder: string, settings: Settings): Promise<Warehouse> {
  const { Warehouse } = await import('../catalog/warehouse/warehouse.js');
  return new Warehouse(folder, settings);
}
