import { checkAddedOptions } from '../catalog/added-options.js';
import { type Catalog, entryNamed } from '../catalog/catalog.js';
import { isDelta, schemaOfTable, type StoredTable } from '../catalog/entries.js';
import { addressOfTable, emptyUntilWritten } from '../catalog/external-table.js';
import { lastPart } from '../catalog/names.js';
import type { Table } from '../logical/table.js';
import type { Settings } from '../settings/settings.js';
import { joinPath } from '../storage/path.js';
import type { ReadRelation } from '../syntax/relation.js';
import type { Options, Snapshot } from '../syntax/snapshot.js';
import { mayOverlap, type TableAddress } from '../tables/address.js';
import { tableAt } from '../tables/kinds.js';
import { type ManagedRows, managedTable, type RowsVersion } from '../tables/managed.js';
import { MemoryRows } from '../tables/memory/rows.js';
import type { Caches } from './caches.js';
import type { SharedState } from './shared-state.js';

/** The catalog and the tables as one statement sees them: as they were when it began, with its own changes. */
export class StatementState {
  readonly caches: Caches;
  /** The same object for siblings, whose DataFrames may be each other's subqueries. */
  readonly family: object;
  readonly read = new Set<ManagedRows>();
  readonly written = new Map<ManagedRows, RowsVersion>();
  /** Whether it has begun to write to a table that the catalog does not keep. */
  hasWrittenOutside = false;
  /** Those that it has made in the warehouse, for new Delta tables. */
  readonly newFolders: string[] = [];
  readonly #shared: SharedState;
  readonly #pinned = new Map<ManagedRows, RowsVersion>();
  readonly #addresses: TableAddress[] = [];
  readonly #waiters: (() => void)[] = [];

  constructor(
    public catalog: Catalog,
    shared: SharedState,
  ) {
    this.#shared = this.family = shared;
    this.caches = shared.caches;
    shared.running.add(this);
  }

  /** Its plans hold their snapshots, and so may still run after this. */
  end(): void {
    this.#shared.running.delete(this);
    for (const resume of this.#waiters) resume();
  }

  /** Comes before another statement's version of the rows becomes the latest. */
  pin(rows: ManagedRows): void {
    if (!this.#pinned.has(rows)) this.#pinned.set(rows, rows.latest);
  }

  /** A place for the rows of a new table that has no LOCATION. */
  newRows(): ManagedRows {
    return this.#shared.warehouse?.newRows() ?? { id: '', latest: new MemoryRows() };
  }

  /** The place of a new Delta table that has no LOCATION, if there is a warehouse. */
  newFolder(name: string): string | undefined {
    const { warehouse } = this.#shared;
    if (!warehouse) return undefined;
    this.newFolders.push(joinPath(warehouse.folder, name));
    return this.newFolders.at(-1);
  }

  /** A commit waits until earlier queries have chosen their version. */
  async beforeDeltaWrite(path: string): Promise<void> {
    if (this.newFolders.includes(path)) return;
    await this.#waitForReaders({ format: 'delta', paths: [path], options: {} });
    this.hasWrittenOutside = true;
  }

  forgetDeltaVersions(): void {
    this.#shared.deltaVersions = new WeakMap();
  }

  /** `options` are those of a reader or a writer, which add to the table's own. */
  async tableOf(named: StoredTable, settings: Settings, options: Options = {}): Promise<Table> {
    const entry = this.#migrated(named) ?? named;
    const { rows } = entry;
    checkAddedOptions(entry, options);
    if (!rows) {
      const address = { ...addressOfTable(entry), options: { ...entry.options, ...options } };
      return emptyUntilWritten(await this.tableAt(address, settings), entry);
    }
    const get = () => this.written.get(rows) ?? this.#pinned.get(rows) ?? rows.latest;
    return managedTable(lastPart(entry.name), schemaOfTable(entry), {
      get,
      read: () => (this.read.add(rows), get()),
      set: (version) => this.written.set(rows, version),
    });
  }

  /** Files keep no earlier versions, so a write waits until earlier queries have listed them. */
  async tableAt(address: TableAddress, settings: Settings): Promise<Table> {
    this.#addresses.push(address);
    const table = await tableAt(address, settings);
    const begin: Table['begin'] = async (change, signal) => {
      await this.#waitForReaders(address);
      this.hasWrittenOutside = true;
      return table.begin?.(change, signal);
    };
    return { ...table, begin };
  }

  async open(read: ReadRelation, settings: Settings): Promise<Snapshot> {
    const listings = isDelta(read) ? this.#shared.deltaVersions : this.#shared.listings;
    const snapshot = listings.get(read) ?? (await (await this.tableAt(read, settings)).snapshot());
    // Of two queries that opened it at once, both go on with the first's listing.
    if (!listings.has(read)) listings.set(read, snapshot);
    return listings.get(read) ?? snapshot;
  }

  /** Has every reader list its files again. */
  forgetListings(): void {
    this.#shared.listings = new WeakMap();
    this.forgetDeltaVersions();
  }

  /** A DataFrame may know a table from before its rows moved into a Delta table. */
  #migrated({ name, rows, createdAt }: StoredTable): StoredTable | undefined {
    const present = rows && entryNamed(this.catalog, name);
    const isSame =
      present?.kind === 'table' && present.isManaged && present.createdAt === createdAt;
    return isSame ? present : undefined;
  }

  /** One that has opened nothing so far may yet open anything. */
  async #waitForReaders(address: TableAddress): Promise<void> {
    const mayRead = (other: StatementState) =>
      other.#addresses.length === 0 || other.#addresses.some((its) => mayOverlap(its, address));
    const readers = [...this.#shared.running].filter((other) => other !== this && mayRead(other));
    await Promise.all(
      readers.map((other) => new Promise<void>((resume) => other.#waiters.push(resume))),
    );
  }
}
