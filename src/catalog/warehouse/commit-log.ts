import { SparkError } from '../../errors/spark-error.js';
import { shownPath } from '../../errors/secrets.js';
import type { Files } from '../../storage/files.js';
import { joinPath } from '../../storage/path.js';
import {
  type CatalogRecord,
  DATA_FILE,
  FORMAT,
  type Records,
  recordsOf,
  VERSION,
} from './records.js';

/** The whole catalog at one moment. Before the first commit, it is number 0 and empty. */
export interface Commit {
  readonly number: number;
  readonly records: Records;
}

export const NO_COMMIT: Commit = { number: 0, records: new Map() };

const COMMIT_NAME = /^\d{12}\.json$/;
const KINDS = ['database', 'table', 'view', 'function', 'rows'];

/** Numbered files that never change. Of several writers of the next number, exactly one succeeds. */
export class CommitLog {
  readonly #folder: string;
  readonly #files: Files;

  constructor(folder: string, files: Files) {
    this.#folder = folder;
    this.#files = files;
  }

  /** Gives `known` itself if nothing has been committed since. */
  async latest(known: Commit): Promise<Commit> {
    // Commits are removed oldest first, so the next cannot have come and gone while this one stays.
    if (!(await this.#has(known.number + 1)) && (await this.#has(known.number))) return known;
    const newest = (await this.list()).at(-1);
    return newest ? this.read(newest.number) : NO_COMMIT;
  }

  /** Tells whether the number was still free. */
  append({ number, records }: Commit): Promise<boolean> {
    const lines = [...records.values()].map((record) => JSON.stringify(record)).join(',\n');
    const text = `{"format":"${FORMAT}","version":${VERSION},"records":[\n${lines}\n]}\n`;
    return this.#files.createIfAbsent(this.#pathOf(number), new TextEncoder().encode(text));
  }

  /** Oldest first. */
  async list(): Promise<{ readonly number: number; readonly modified: number }[]> {
    return (await this.#files.list(this.#folder))
      .filter(({ name }) => COMMIT_NAME.test(name))
      .map(({ name, modified }) => ({ number: parseInt(name, 10), modified }));
  }

  async read(number: number): Promise<Commit> {
    const path = this.#pathOf(number);
    const text = new TextDecoder().decode(await this.#files.readAll({ path }));
    return { number, records: recordsOf(parseCommit(text, shownPath(path))) };
  }

  remove(number: number): Promise<void> {
    return this.#files.remove(this.#pathOf(number));
  }

  async #has(number: number): Promise<boolean> {
    return (await this.#files.status(this.#pathOf(number))) !== undefined;
  }

  #pathOf(number: number): string {
    return joinPath(this.#folder, `${String(number).padStart(12, '0')}.json`);
  }
}

interface CommitFile {
  readonly format: string;
  readonly version: number;
  readonly records: readonly CatalogRecord[];
}

function parseCommit(text: string, path: string): readonly CatalogRecord[] {
  let cause: unknown;
  try {
    const { format, version, records } = JSON.parse(text) as CommitFile;
    if (format === FORMAT && version > VERSION) throw laterVersion(version, path);
    if (format === FORMAT && version === VERSION && records.every(isSound)) return records;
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
