import { internalError } from '../../errors/spark-error.js';
import { type Settings, settingsOf } from '../../settings/settings.js';
import { Files } from '../../storage/files.js';
import { joinPath } from '../../storage/path.js';
import { type Catalog, EMPTY_CATALOG } from '../catalog.js';
import { nameText } from '../names.js';
import { cleanUp } from './clean-up.js';
import { type Commit, CommitLog, NO_COMMIT } from './commit-log.js';
import { DataFolder } from './data-folder.js';
import { checkSelfContained, decode } from './decode.js';
import { encode, type Stored } from './encode.js';
import { warehouseFailure } from './failures.js';
import { rebase } from './rebase.js';
import {
  type CatalogRecord,
  type ObjectRecord,
  type Records,
  recordsOf,
  rowsKey,
  type RowsRecord,
  sameRecord,
} from './records.js';
import { WarehouseRows } from './warehouse-rows.js';

const COMMITS_BETWEEN_CLEAN_UPS = 100;

/**
 * Keeps the permanent part of a catalog in a folder that several processes may share. A statement
 * starts from the latest commit, and its changes become one new commit or none.
 */
export class Warehouse {
  readonly #root: string;
  readonly #log: CommitLog;
  readonly #data: DataFolder;
  #base: Commit = NO_COMMIT;
  #hasWrittenRows = false;
  #ownCommitCount = 0;
  readonly #rows = new Map<string, WarehouseRows>();
  /** A record that stays the same stays the same object, which caches go by. */
  #objects = new Map<string, Stored>();
  readonly #records = new WeakMap<Stored, ObjectRecord>();

  constructor(folder: string, sessionSettings: Settings) {
    // The session's way of reaching files holds. Its way of reading and writing them does not.
    const access = [...sessionSettings.values].filter(([key]) => !key.startsWith('spark.sql.'));
    const settings = settingsOf(access);
    const files = new Files(settings);
    this.#root = joinPath(files.resolve(folder), '_kindling');
    this.#log = new CommitLog(joinPath(this.#root, 'commits'), files);
    this.#data = new DataFolder(joinPath(this.#root, 'data'), settings);
  }

  newContents(): WarehouseRows {
    const [id, generation] = [crypto.randomUUID(), crypto.randomUUID()];
    return this.#rowsFor({ kind: 'rows', id, generation, files: [] });
  }

  /** The catalog, with what others have committed since. */
  async refresh(catalog: Catalog): Promise<Catalog> {
    const latest = await this.#reporting(() => this.#log.latest(this.#base));
    return latest === this.#base ? catalog : this.#adopt(latest, catalog);
  }

  /** Gives up the rows that were written since the last commit. */
  rollBack(catalog: Catalog): Catalog {
    return this.#hasWrittenRows ? this.#adopt(this.#base, catalog) : catalog;
  }

  /** Makes a statement's changes last. Gives `undefined` if they conflict with another's. */
  async commit(before: Catalog, after: Catalog): Promise<Catalog | undefined> {
    if (after === before && !this.#hasWrittenRows) return after;
    const base = this.#base.records;
    const own = this.#recordsOf(after);
    const keys = [...base.keys(), ...own.keys()];
    if (keys.every((key) => sameRecord(base.get(key), own.get(key)))) {
      return this.#adopt(this.#base, after);
    }
    const commit = await this.#reporting(() => this.#append(own));
    if (!commit) return undefined;
    if (this.#ownCommitCount++ % COMMITS_BETWEEN_CLEAN_UPS === 0) {
      // The commit stands. What a failed clean-up leaves, the next one removes.
      await cleanUp(this.#log, this.#data, commit).catch(() => undefined);
    }
    return this.#adopt(commit, after);
  }

  /** A lost race means that another writer has committed, so the writers as a whole get on. */
  async #append(own: Records): Promise<Commit | undefined> {
    for (let latest = this.#base; ;) {
      latest = await this.#log.latest(latest);
      const records = rebase(this.#base.records, own, latest.records);
      if (!records) return undefined;
      const commit = { number: latest.number + 1, records };
      if (await this.#log.append(commit)) return commit;
    }
  }

  #recordsOf({ databases, relations, sqlFunctions }: Catalog): Records {
    const members = [...relations.values(), ...sqlFunctions.values()].filter(isPermanent);
    const initial = [...EMPTY_CATALOG.databases.values()];
    const changed = [...databases.values()].filter((database) => !initial.includes(database));
    const rows = members.flatMap((member) =>
      member.kind === 'table' && member.contents instanceof WarehouseRows
        ? [member.contents.record]
        : [],
    );
    return recordsOf([...[...changed, ...members].map((each) => this.#recordOf(each)), ...rows]);
  }

  #recordOf(stored: Stored): ObjectRecord {
    const known = this.#records.get(stored);
    if (known) return known;
    const record = encode(stored);
    checkSelfContained(record);
    this.#records.set(stored, record);
    this.#objects.set(JSON.stringify(record), stored);
    return record;
  }

  /** The catalog's temporary objects, with the permanent ones of a commit. */
  #adopt(commit: Commit, catalog: Catalog): Catalog {
    const records = [...commit.records.values()];
    for (const record of records) if (record.kind === 'rows') this.#rowsFor(record).record = record;
    this.#objects = new Map(records.flatMap((record) => this.#objectOf(record)));
    for (const id of this.#rows.keys()) if (!commit.records.has(rowsKey(id))) this.#rows.delete(id);
    this.#base = commit;
    this.#hasWrittenRows = false;

    const databases = new Map(EMPTY_CATALOG.databases);
    const relations = new Map([...catalog.relations].filter(([, each]) => !isPermanent(each)));
    const sqlFunctions = new Map(
      [...catalog.sqlFunctions].filter(([, each]) => !isPermanent(each)),
    );
    for (const stored of this.#objects.values()) {
      if (!('kind' in stored)) databases.set(stored.name, stored);
      else if (stored.kind !== 'sqlFunction') relations.set(nameText(stored.name), stored);
      else sqlFunctions.set(nameText(stored.name).toLowerCase(), stored);
    }
    return { ...catalog, databases, relations, sqlFunctions };
  }

  #objectOf(record: CatalogRecord): [string, Stored][] {
    if (record.kind === 'rows') return [];
    const text = JSON.stringify(record);
    const stored = this.#objects.get(text) ?? decode(record, (id) => this.#rowsWithId(id));
    this.#records.set(stored, record);
    return [[text, stored]];
  }

  #rowsWithId(id: string): WarehouseRows {
    const rows = this.#rows.get(id);
    if (rows) return rows;
    throw internalError(`The warehouse has a table with no record of its rows, ${id}.`);
  }

  #rowsFor(record: RowsRecord): WarehouseRows {
    const rows =
      this.#rows.get(record.id) ??
      new WarehouseRows(record, this.#data, () => (this.#hasWrittenRows = true));
    this.#rows.set(record.id, rows);
    return rows;
  }

  async #reporting<Result>(action: () => Promise<Result>): Promise<Result> {
    try {
      return await action();
    } catch (cause) {
      throw warehouseFailure(cause, this.#root);
    }
  }
}

function isPermanent({ name }: { readonly name: readonly string[] }): boolean {
  return name.length === 3;
}
