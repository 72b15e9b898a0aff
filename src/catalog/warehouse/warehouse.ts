import { internalError } from '../../errors/spark-error.js';
import { type Settings, settingsOf } from '../../settings/settings.js';
import { Files } from '../../storage/files.js';
import { joinPath } from '../../storage/path.js';
import { writing } from '../../tables/files/write-failure.js';
import type { ManagedRows, RowsVersion } from '../../tables/managed.js';
import { DataFolder } from '../../tables/warehouse/data-folder.js';
import { type RowsRecord, WarehouseRows } from '../../tables/warehouse/rows.js';
import type { CatalogChange, CatalogObject } from '../changes.js';
import { cleanUp } from './clean-up.js';
import { CommitLog, EMPTY_LOG, type LogPosition } from './commit-log.js';
import { checkSelfContained, decode } from './decode.js';
import { encode } from './encode.js';
import { type Edit, rebase } from './rebase.js';
import { type CatalogRecord, keyOf, type Records, rowsKey, sameRecord } from './records.js';

const FEWEST_COMMITS_BETWEEN_CLEAN_UPS = 100;

/** Changes of permanent objects and of their rows, which show together. */
export interface Update {
  readonly changes: readonly CatalogChange[];
  readonly versions: ReadonlyMap<ManagedRows, RowsVersion>;
}

/**
 * Keeps the permanent part of a catalog in a folder that several processes may share. A statement
 * starts from the latest commit, and its changes become one new commit or none.
 */
export class Warehouse {
  /** Managed Delta tables have their folders in this one. */
  readonly folder: string;
  readonly #files: Files;
  readonly #root: string;
  readonly #log: CommitLog;
  readonly #data: DataFolder;
  readonly #publish: (update: Update) => void;
  #position: LogPosition = EMPTY_LOG;
  #commitsUntilCleanUp = 1;
  /** What the records stand for, by their keys. Caches go by the identity of these. */
  readonly #objects = new Map<string, CatalogObject>();
  readonly #rows = new Map<string, ManagedRows>();
  #lastAccess: Promise<unknown> = Promise.resolve();

  /** `publish` hears of every commit, be it of this process or of another. */
  constructor(folder: string, sessionSettings: Settings, publish: (update: Update) => void) {
    // The session's way of reaching files holds. Its way of reading and writing them does not.
    const access = [...sessionSettings.values].filter(([key]) => !key.startsWith('spark.sql.'));
    const settings = settingsOf(access);
    const files = new Files(settings);
    this.#files = files;
    this.folder = files.resolve(folder);
    this.#root = joinPath(this.folder, '_kindling');
    this.#log = new CommitLog(joinPath(this.#root, 'commits'), files);
    this.#data = new DataFolder(joinPath(this.#root, 'data'), settings);
    this.#publish = publish;
  }

  /** As they were last published. */
  get records(): Records {
    return this.#position.records;
  }

  newRows(): ManagedRows {
    const [id, generation] = [crypto.randomUUID(), crypto.randomUUID()];
    return {
      id,
      latest: new WarehouseRows({ kind: 'rows', id, generation, files: [] }, this.#data),
    };
  }

  /** Removes the folders of tables that no commit names. What a failure leaves takes only room. */
  async discard(locations: readonly string[]): Promise<void> {
    await Promise.allSettled(locations.map((location) => this.#files.remove(location)));
  }

  /** Publishes what others have committed since. */
  refresh(): Promise<void> {
    return this.#exclusively(async () => this.#adopt(await this.#log.latest(this.#position)));
  }

  /** Commits what a statement did since `base`, unless that conflicts with another's commit. */
  async commit(base: Records, update: Update, read: Iterable<ManagedRows>): Promise<boolean> {
    const objects = new Map<string, CatalogObject>();
    const changes = recordChanges(base, update, objects);
    const edit = { base, changes, read: new Set([...read].map(({ id }) => rowsKey(id))) };
    return changes.size === 0 || this.#exclusively(() => this.#append(edit, objects));
  }

  /** A lost race means that another writer has committed, so the writers as a whole get on. */
  async #append(edit: Edit, objects: ReadonlyMap<string, CatalogObject>): Promise<boolean> {
    for (;;) {
      this.#adopt(await this.#log.latest(this.#position));
      const changes = rebase(edit, this.records);
      if (!changes) return false;
      const committed = await this.#log.append(this.#position, changes);
      if (!committed) continue;
      this.#adopt(committed, objects);
      if (--this.#commitsUntilCleanUp > 0) return true;
      // The commit stands. What a failed clean-up leaves, the next one removes.
      const kept = await cleanUp(this.#log, this.#data, committed).catch(() => 0);
      this.#commitsUntilCleanUp = Math.max(FEWEST_COMMITS_BETWEEN_CLEAN_UPS, kept);
      return true;
    }
  }

  /** `own` holds the objects that this process has just committed. */
  #adopt(position: LogPosition, own: ReadonlyMap<string, CatalogObject> = new Map()): void {
    const keys = position.records.keysChangedSince(this.records);
    for (const object of own.values()) {
      if ('rows' in object && object.rows) this.#rows.set(rowsKey(object.rows.id), object.rows);
    }
    const versions = new Map<ManagedRows, RowsVersion>();
    for (const key of keys) {
      const record = position.records.get(key);
      if (record?.kind !== 'rows') continue;
      const latest = new WarehouseRows(record, this.#data);
      const rows = this.#rows.get(key) ?? { id: record.id, latest };
      this.#rows.set(key, rows);
      versions.set(rows, latest);
    }
    // Decoding can fail, and so comes before anything is forgotten.
    const objects = keys.map((key) => own.get(key) ?? this.#decoded(position.records.get(key)));
    const changes: CatalogChange[] = [];
    for (const [index, key] of keys.entries()) {
      const [before, after] = [this.#objects.get(key), objects[index]];
      if (after) this.#objects.set(key, after);
      else this.#objects.delete(key);
      if (!position.records.has(key)) this.#rows.delete(key);
      if (after ?? before) changes.push({ before, after } as CatalogChange);
    }
    this.#position = position;
    this.#publish({ changes, versions });
  }

  #decoded(record: CatalogRecord | undefined): CatalogObject | undefined {
    if (!record || record.kind === 'rows') return undefined;
    return decode(
      record,
      (id) => {
        const rows = this.#rows.get(rowsKey(id));
        if (rows) return rows;
        throw internalError(`The warehouse has a table with no record of its rows, ${id}.`);
      },
      this.folder,
    );
  }

  #exclusively<Result>(action: () => Promise<Result>): Promise<Result> {
    const result = this.#lastAccess.then(() => writing(this.#root, action));
    this.#lastAccess = result.catch(() => undefined);
    return result;
  }
}

/** Also fills `objects` with what the new records stand for. */
function recordChanges(
  base: Records,
  { changes, versions }: Update,
  objects: Map<string, CatalogObject>,
) {
  const records = new Map<string, CatalogRecord | undefined>();
  const rowsOf = (object?: CatalogObject) => (object && 'rows' in object ? object.rows : undefined);
  const [left, taken] = [
    new Set(changes.map(({ before }) => rowsOf(before))),
    new Set(changes.map(({ after }) => rowsOf(after))),
  ];
  for (const [rows, version] of versions) records.set(rowsKey(rows.id), recordOf(version));
  for (const rows of taken) {
    if (rows && !left.has(rows))
      records.set(rowsKey(rows.id), recordOf(versions.get(rows) ?? rows.latest));
  }
  for (const rows of left) if (rows && !taken.has(rows)) records.set(rowsKey(rows.id), undefined);
  for (const change of changes) {
    const record = encode(change.after ?? change.before);
    records.set(keyOf(record), change.after && record);
    if (!change.after || sameRecord(base.get(keyOf(record)), record)) continue;
    checkSelfContained(record);
    objects.set(keyOf(record), change.after);
  }
  return new Map([...records].filter(([key, record]) => !sameRecord(base.get(key), record)));
}

function recordOf(version: RowsVersion): RowsRecord {
  if (version instanceof WarehouseRows) return version.record;
  throw internalError('A table of the warehouse has its rows elsewhere.');
}
