/**
 * Makes a write's files appear all at once, whoever else writes and whenever the process dies.
 * A new local folder is filled under another name, and renamed. Any other follows `marks.ts`.
 */
import { throwIfCancelled } from '../../errors/cancelled.js';
import { shownPath } from '../../errors/secrets.js';
import { SparkError } from '../../errors/spark-error.js';
import type { FileStatus } from '../../platform/file-system.js';
import { pauseAtRandom } from '../../platform/pause.js';
import type { Files } from '../../storage/files.js';
import { ancestorsOf, isWithin, joinPath, nameOf, parentOf, schemeOf } from '../../storage/path.js';
import {
  ABORTED,
  decide,
  type Decision,
  DRAFT_PREFIX,
  markPath,
  marksOf,
  type Removals,
  SUCCESS,
} from './marks.js';
import {
  abortOther,
  finish,
  hasCommitted,
  recover,
  removeAbandoned,
  removeMarks,
  setAsidePath,
} from './recovery.js';

const NOTHING = new Uint8Array(0);
const NO_REMOVALS: Removals = { removed: [], emptied: [] };
/** How long a write waits for a rival, before it takes that for dead and aborts it. */
const PATIENCE_MILLISECONDS = 2000;

export interface CommitPlan {
  readonly folder: string;
  /** What is there as the write begins. */
  readonly found: FileStatus | undefined;
  /** Whether it replaces everything, so that the writes which are unfinished now are futile. */
  readonly replacesAll: boolean;
  /**
   * For all but an append, which depends on nothing that is there. While no other such write can
   * commit, it finds what this one removes, or gives `undefined` to call it off.
   */
  readonly findRemovals?: (written: readonly string[]) => Promise<Removals | undefined>;
  readonly signal?: AbortSignal;
}

export class FolderCommit {
  readonly id = crypto.randomUUID();
  /** The folder to write into. An object store cannot rename, but shows only whole objects. */
  readonly staging: string;
  readonly #plan: CommitPlan;
  readonly #files: Files;
  #superseded: readonly string[] = [];
  #hasMark = false;
  /** What `abort` must leave, since a request to commit may have arrived, or may yet. */
  #inDoubt: 'nothing' | 'marks' | 'files' = 'nothing';

  private constructor(plan: CommitPlan, files: Files, isBeside: boolean) {
    const { folder } = plan;
    this.#plan = plan;
    this.#files = files;
    this.staging = isBeside
      ? joinPath(parentOf(folder), siblingPrefix(folder) + this.id)
      : schemeOf(folder) === undefined
        ? joinPath(folder, DRAFT_PREFIX + this.id)
        : folder;
  }

  static async begin(plan: CommitPlan, files: Files): Promise<FolderCommit> {
    const { folder, found, replacesAll } = plan;
    const isBeside =
      schemeOf(folder) === undefined && !found?.isFolder && (await files.allows(parentOf(folder)));
    const commit = new FolderCommit(plan, files, isBeside);
    const entries = found?.isFolder ? await files.list(folder) : [];
    if (replacesAll) commit.#superseded = [...marksOf(entries, 'started').keys()];
    await tidying(async () => {
      if (!isBeside) return recover(folder, entries, files);
      await removeAbandoned(await files.list(parentOf(folder), siblingPrefix(folder)), files);
    });
    if (commit.staging === folder) await commit.#mark();
    return commit;
  }

  /** `written` holds paths relative to `staging`. The files count if, and only if, it gives `true`. */
  async commit(written: readonly string[]): Promise<boolean> {
    const [{ folder, found, findRemovals, signal }, files] = [this.#plan, this.#files];
    throwIfCancelled(signal);
    if (!isWithin(this.staging, folder) && (await this.#renameStaging(written))) return true;
    if (this.staging !== folder) {
      await this.#mark();
      await files.rename(
        ...written.map((path) => [joinPath(this.staging, path), joinPath(folder, path)] as const),
      );
    }
    if (findRemovals) await this.#excludeRivals();
    const removals = findRemovals ? await findRemovals(written) : NO_REMOVALS;
    if (!removals) return false;
    const decision = { ...removals, isAborted: false };
    throwIfCancelled(signal);
    await this.#decide(decision);
    await tidying(async () => {
      await finish(folder, this.id, decision, files);
      if (this.staging !== folder) await files.remove(this.staging);
      else if (found && !found.isFolder) await files.removeFiles([folder]);
    });
    return true;
  }

  /** What it cannot remove stays hidden. */
  abort(written: readonly string[]): Promise<void> {
    const [{ folder, found }, files] = [this.#plan, this.#files];
    return tidying(async () => {
      if (this.staging !== folder) await files.remove(this.staging);
      if (this.#inDoubt === 'files') return;
      const paths = this.#hasMark ? written.map((path) => joinPath(folder, path)) : [];
      await files.removeFiles(paths);
      if (this.#hasMark && this.#inDoubt === 'nothing') await removeMarks(folder, this.id, files);
      const inner = paths.flatMap(ancestorsOf).filter((path) => isWithin(parentOf(path), folder));
      const isOwnFolder = !found && isWithin(this.staging, folder);
      await files.removeEmptyFolders([...inner, ...(isOwnFolder ? [folder] : [])]);
    });
  }

  async #mark(): Promise<void> {
    this.#hasMark = true;
    await this.#files.createIfAbsent(markPath(this.#plan.folder, 'started', this.id), NOTHING);
  }

  /** Gives `false` if another writer has made the folder meanwhile. */
  async #renameStaging(written: readonly string[]): Promise<boolean> {
    const [{ folder, replacesAll }, files] = [this.#plan, this.#files];
    for (const path of written.map((relative) => joinPath(this.staging, relative))) {
      if (!(await files.status(path))) throw new Error(`another program removed ${path}`);
    }
    await files.createIfAbsent(joinPath(this.staging, SUCCESS), NOTHING);
    const found = await files.status(folder);
    if (found && (found.isFolder || !replacesAll)) return false;
    const setAside = setAsidePath(folder);
    try {
      await files.rename(...(found ? [[folder, setAside] as const] : []), [this.staging, folder]);
    } catch (error) {
      if ((await files.status(folder))?.isFolder) return false;
      throw error;
    }
    if (found) await tidying(() => files.remove(setAside));
    return true;
  }

  /** Each leaves its mark before it looks for the others', so no two can miss each other. */
  async #excludeRivals(): Promise<void> {
    const [{ folder, signal }, files] = [this.#plan, this.#files];
    const claim = markPath(folder, 'replacing', this.id);
    const firstMet = new Map<string, number>();
    for (;;) {
      await files.createIfAbsent(claim, NOTHING);
      const entries = await files.list(folder, '_kindling_');
      const [started, decided] = [marksOf(entries, 'started'), marksOf(entries, 'committed')];
      if (decided.has(this.id)) throw overtaken(folder);
      const rivals = [...marksOf(entries, 'replacing').keys(), ...this.#superseded].filter(
        (id) => id !== this.id && started.has(id) && !decided.has(id),
      );
      if (rivals.length === 0) return;
      await files.removeFiles([claim]);
      for (const id of rivals) {
        const since = firstMet.get(id) ?? Date.now();
        firstMet.set(id, since);
        if (Date.now() - since > PATIENCE_MILLISECONDS) await abortOther(folder, id, files);
      }
      await pauseAtRandom(100);
      throwIfCancelled(signal);
    }
  }

  async #decide(decision: Decision): Promise<void> {
    const [{ folder }, files] = [this.#plan, this.#files];
    let failure: unknown = overtaken(folder);
    try {
      if (await decide(folder, this.id, decision, files)) return;
    } catch (error) {
      failure = error;
      // A store may only have lost its answer. A second decision shuts out a first that is late.
      if (schemeOf(folder) !== undefined) {
        const shutOut = decide(folder, this.id, ABORTED, files);
        this.#inDoubt = await shutOut.then(
          () => 'marks' as const,
          () => 'files' as const,
        );
      }
    }
    const isCommitted = await hasCommitted(folder, this.id, files).catch((cause: unknown) => {
      this.#inDoubt = 'files';
      const message = `${shownPath(folder)} stopped answering as the write committed. It took full effect or none: look before you repeat it.`;
      throw new SparkError('TASK_WRITE_FAILED', message, { cause });
    });
    if (!isCommitted) throw failure;
  }
}

function siblingPrefix(folder: string): string {
  return `.${nameOf(folder)}${DRAFT_PREFIX}`;
}

/** For steps that change no answer. What a failed one leaves, a later write removes. */
async function tidying(work: () => Promise<unknown>): Promise<void> {
  await work().catch(() => undefined);
}

function overtaken(folder: string): SparkError {
  const message = `Another writer overwrote ${shownPath(folder)} meanwhile, so this write was given up.`;
  return new SparkError('CONCURRENT_QUERY', message);
}
