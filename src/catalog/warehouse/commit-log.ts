import { shownPath } from '../../errors/secrets.js';
import { SparkError } from '../../errors/spark-error.js';
import type { Files } from '../../storage/files.js';
import { joinPath } from '../../storage/path.js';
import { DATA_FILE } from '../../tables/warehouse/data-folder.js';
import { decodeUtf8, encodeUtf8 } from '../../types/utf8.js';
import { NameMap } from '../name-map.js';
import {
  type CatalogRecord,
  keyOf,
  type RecordChanges,
  type Records,
  sameRecord,
} from './records.js';

const FORMAT = 'kindling-warehouse';
const VERSION = 2;
const COMMIT_NAME = /^\d{12}\.json$/;
const KINDS = ['database', 'table', 'view', 'function', 'rows'];
/** A catalog of up to so many records is written whole at each commit. */
const SMALL_CATALOG = 64;
/** A larger one is written whole when there has been a commit for each so many of its records. */
const RECORDS_PER_COMMIT = 8;
const PARALLEL_READS = 32;

/** The catalog as of one commit. Before the first, it is number 0 and empty. */
export interface LogPosition {
  readonly number: number;
  /** The last commit that holds the whole catalog. Those after it hold only their changes. */
  readonly checkpoint: number;
  readonly records: Records;
}

export const EMPTY_LOG: LogPosition = { number: 0, checkpoint: 0, records: new NameMap() };

export interface Commit {
  readonly number: number;
  readonly checkpoint: number;
  readonly records: readonly CatalogRecord[];
  /** By their keys. */
  readonly removed: readonly string[];
}

/** Numbered files that never change. Of several writers of the next number, exactly one succeeds. */
export class CommitLog {
  #isPrivate = false;

  constructor(
    private readonly folder: string,
    private readonly files: Files,
  ) {}

  /** Gives `known` itself if nothing has been committed since. Unchanged records stay the same objects. */
  async latest(known: LogPosition): Promise<LogPosition> {
    let position = known;
    while (position.number > 0 && (await this.#has(position.number + 1))) {
      position = advanced(position, await this.read(position.number + 1));
    }
    // Commits are removed oldest first, so the next cannot have come and gone while this one stays.
    if (position.number > 0 && (await this.#has(position.number))) return position;
    const newest = (await this.list()).at(-1);
    return newest ? this.positionAt(newest.number, position) : EMPTY_LOG;
  }

  async positionAt(number: number, known = EMPTY_LOG): Promise<LogPosition> {
    const last = await this.read(number);
    let position = known;
    for (let first = last.checkpoint; first < number; first += PARALLEL_READS) {
      const length = Math.min(PARALLEL_READS, number - first);
      const commits = await Promise.all(Array.from({ length }, (_, at) => this.read(first + at)));
      position = commits.reduce(advanced, position);
    }
    return advanced(position, last);
  }

  /** Gives `undefined` if the next number was taken. */
  async append(latest: LogPosition, changes: RecordChanges): Promise<LogPosition | undefined> {
    const number = latest.number + 1;
    const changing: Commit = {
      number,
      checkpoint: latest.checkpoint,
      records: [...changes.values()].filter((record) => record !== undefined),
      removed: [...changes.keys()].filter((key) => !changes.get(key)),
    };
    const { records } = advanced(latest, changing);
    const isCheckpoint =
      number === 1 ||
      records.size <= Math.max(SMALL_CATALOG, (number - latest.checkpoint) * RECORDS_PER_COMMIT);
    const commit = isCheckpoint
      ? { number, checkpoint: number, records: records.values(), removed: [] }
      : changing;
    const isWritten = await this.#create(this.#pathOf(number), textOf(commit));
    return isWritten ? { number, checkpoint: commit.checkpoint, records } : undefined;
  }

  /** Oldest first. */
  async list(): Promise<{ readonly number: number; readonly modified: number }[]> {
    return (await this.files.list(this.folder))
      .filter(({ name }) => COMMIT_NAME.test(name))
      .map(({ name, modified }) => ({ number: parseInt(name, 10), modified }));
  }

  async read(number: number): Promise<Commit> {
    const path = this.#pathOf(number);
    return parseCommit(decodeUtf8(await this.files.readAll({ path })), number, shownPath(path));
  }

  remove(number: number): Promise<void> {
    return this.files.removeFiles([this.#pathOf(number)]);
  }

  async #create(path: string, text: string): Promise<boolean> {
    // A table's options may hold a password.
    if (!this.#isPrivate) await this.files.makePrivate(this.folder);
    this.#isPrivate = true;
    try {
      return await this.files.createIfAbsent(path, encodeUtf8(text));
    } catch (error) {
      // A store may only have lost its answer.
      if (!(await this.files.status(path))) throw error;
      return decodeUtf8(await this.files.readAll({ path })) === text;
    }
  }

  async #has(number: number): Promise<boolean> {
    return (await this.files.status(this.#pathOf(number))) !== undefined;
  }

  #pathOf(number: number): string {
    return joinPath(this.folder, `${String(number).padStart(12, '0')}.json`);
  }
}

function advanced(position: LogPosition, commit: Commit): LogPosition {
  const { number, checkpoint } = commit;
  const written = new Map(commit.records.map((record) => [keyOf(record), record]));
  let { records } = position;
  for (const key of checkpoint === number ? records.keys() : commit.removed) {
    if (!written.has(key)) records = records.without(key);
  }
  for (const [key, record] of written) {
    if (!sameRecord(records.get(key), record)) records = records.with(key, record);
  }
  return { number, checkpoint, records };
}

function textOf({ checkpoint, records, removed }: Commit): string {
  const head = JSON.stringify({ format: FORMAT, version: VERSION, checkpoint, removed });
  const lines = records.map((record) => JSON.stringify(record)).join(',\n');
  return `${head.slice(0, -1)},"records":[\n${lines}\n]}\n`;
}

interface CommitFile extends Partial<Pick<Commit, 'checkpoint' | 'removed'>> {
  readonly format: string;
  readonly version: number;
  readonly records: readonly CatalogRecord[];
}

/** In version 1, every commit is a checkpoint, and does not say so. */
function parseCommit(text: string, number: number, path: string): Commit {
  let cause: unknown;
  try {
    const file = JSON.parse(text) as CommitFile;
    const { format, version, records, checkpoint = number, removed = [] } = file;
    if (format === FORMAT && version > VERSION) throw laterVersion(version, path);
    const isOurs = format === FORMAT && version >= 1 && checkpoint >= 1 && checkpoint <= number;
    if (isOurs && records.every(isSound))
      return { number, checkpoint, records, removed: [...removed] };
  } catch (error) {
    if (error instanceof SparkError) throw error;
    cause = error;
  }
  const message = `${path} is damaged, or is no commit of a Kindling warehouse. Restore it from a backup.`;
  throw new SparkError('MALFORMED_LOG_FILE', message, { cause });
}

/** Files are read and removed by these names, so none may lead out of the warehouse. */
function isSound(record: CatalogRecord): boolean {
  if (record.kind !== 'rows') return KINDS.includes(record.kind);
  return record.files.every(({ name }) => DATA_FILE.test(name));
}

function laterVersion(version: number, path: string): SparkError {
  const message = `${path} has version ${version} of the warehouse format, and this release reads up to version ${VERSION}. Upgrade Kindling.`;
  return new SparkError('INVALID_LOG_VERSION', message);
}
