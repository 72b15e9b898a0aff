/**
 * Listing folders as they were at one moment. A listing takes time, and a write may commit in the
 * middle of it. So the folders are listed until two listings agree.
 */
import { shownPath } from '../../errors/secrets.js';
import { SparkError } from '../../errors/spark-error.js';
import type { FileStatus } from '../../platform/file-system.js';
import { pauseAtRandom } from '../../platform/pause.js';
import type { Files } from '../../storage/files.js';
import { ancestorsOf, isWithin, nameOf, parentOf } from '../../storage/path.js';
import { marksOf, readDecision, SUCCESS, writeIdOf } from './marks.js';

const MOST_LISTINGS = 25;

/** Some files that belong together. */
export interface FileGroup {
  readonly files: readonly FileStatus[];
}

/** One pass over some folders, which shows only what the marks in and above them let it. */
export class CommittedView {
  /** For each folder whose marks were read, what tells its `_SUCCESS` from a later one. */
  readonly stamps = new Map<string, string>();
  /** The writes of which it met a file or a mark. */
  readonly writes = new Set<string | undefined>();
  /** Whether a mark went before it could be read. */
  isTorn = false;
  readonly #files: Files;
  readonly #listings = new Map<string, Promise<FileStatus[]>>();
  readonly #marks = new Map<string, Promise<void>>();
  readonly #unfinished = new Set<string | undefined>();
  readonly #removed = new Set<string>();

  constructor(files: Files) {
    this.#files = files;
  }

  async status(path: string): Promise<FileStatus | undefined> {
    // Only the marks beside a part file can say whether it counts.
    if (nameOf(path).startsWith('part-') && !/^https?:/.test(path)) {
      await this.#readMarks(parentOf(path));
    }
    const entry = await this.#files.status(path);
    return entry && this.#counts(entry) ? entry : undefined;
  }

  list(folder: string): Promise<FileStatus[]> {
    const listing = this.#listings.get(folder) ?? this.#list(folder);
    this.#listings.set(folder, listing);
    return listing;
  }

  /** For a path that reaches a partition through a symbolic link, and so not through its table. */
  async followLinks(path: string): Promise<void> {
    const real = await this.#files.realPath(path);
    if (real === path || !path.startsWith('/')) return;
    await this.#readMarksAbove(real);
    for (const removed of [...this.#removed]) {
      if (isWithin(removed, real)) this.#removed.add(path + removed.slice(real.length));
    }
  }

  async #list(folder: string): Promise<FileStatus[]> {
    await this.#readMarksAbove(folder);
    const entries = await this.#files.list(folder);
    const marks = this.#follow(folder, entries);
    this.#marks.set(folder, marks);
    await marks;
    for (const { name } of entries) this.writes.add(writeIdOf(name));
    this.writes.delete(undefined);
    return entries.filter((entry) => this.#counts(entry));
  }

  #counts({ path, name, isFolder, isLink }: FileStatus): boolean {
    if (isFolder) return !(isLink && this.#removed.has(path));
    if (this.#removed.has(path)) return false;
    return name.startsWith('_kindling_') || !this.#unfinished.has(writeIdOf(name));
  }

  /** A partition's marks are in its table's folder. */
  async #readMarksAbove(folder: string): Promise<void> {
    const parent = nameOf(folder).includes('=') ? ancestorsOf(folder).at(0) : undefined;
    if (parent !== undefined) await this.#readMarks(parent);
  }

  #readMarks(folder: string): Promise<void> {
    const read = async () => {
      await this.#readMarksAbove(folder);
      if (!(await this.#files.allows(folder))) return;
      await this.#follow(folder, await this.#files.list(folder, '_').catch(noneIfDenied));
    };
    const marks = this.#marks.get(folder) ?? read();
    this.#marks.set(folder, marks);
    return marks;
  }

  async #follow(folder: string, entries: readonly FileStatus[]): Promise<void> {
    const success = entries.find(({ name }) => name === SUCCESS);
    if (!this.stamps.has(folder))
      this.stamps.set(folder, `${success?.version} ${success?.modified}`);
    const unfinished = marksOf(entries, 'started');
    for (const [id, { path }] of marksOf(entries, 'committed')) {
      const decision = await readDecision(path, this.#files);
      this.isTorn ||= !decision;
      if (!decision?.isAborted) unfinished.delete(id);
      for (const removed of decision?.removed ?? []) this.#removed.add(removed);
    }
    for (const id of unfinished.keys()) this.#unfinished.add(id);
  }
}

/** One may be allowed to read a file or a partition, and not to list what lies around it. */
export function noneIfDenied(error: unknown): never[] {
  if ((error as NodeJS.ErrnoException).code === 'EACCES') return [];
  throw error;
}

/** What `find` finds, as it was between two commits. */
export async function findCommitted<Group extends FileGroup>(
  files: Files,
  find: (view: CommittedView) => Promise<Group[]>,
): Promise<Group[]> {
  const look = async () => {
    const view = new CommittedView(files);
    const groups = await find(view);
    const paths = new Set(groups.flatMap((group) => group.files.map(({ path }) => path)));
    return { view, groups, paths };
  };
  let earlier = await look();
  if (earlier.view.stamps.size === 0) return earlier.groups;
  for (let count = 1, onlyGrew = 0; count < MOST_LISTINGS; count++) {
    const [{ view, paths }, later] = [earlier, await look()];
    const isKept = agree(view, later.view) && [...paths].every((path) => later.paths.has(path));
    if (isKept && later.paths.size === paths.size) return later.groups;
    onlyGrew = isKept ? onlyGrew + 1 : 0;
    // Appends that never pause must not starve a reader. It takes the whole of each that it met
    // the time before, which has had a whole listing's time to arrive.
    if (onlyGrew === 3) {
      const wasMet = ({ path, name }: FileStatus) =>
        paths.has(path) || view.writes.has(writeIdOf(name));
      return later.groups.map((group) => ({ ...group, files: group.files.filter(wasMet) }));
    }
    if (!isKept) await pauseAtRandom(count);
    earlier = later;
  }
  const [folder] = earlier.view.stamps.keys();
  const message = `Other writers kept replacing the files of ${shownPath(folder)} while they were listed. Try again.`;
  throw new SparkError('CONCURRENT_QUERY', message);
}

function agree(earlier: CommittedView, later: CommittedView): boolean {
  const isSame = ([folder, stamp]: [string, string]) =>
    (later.stamps.get(folder) ?? stamp) === stamp;
  return !earlier.isTorn && !later.isTorn && [...earlier.stamps].every(isSame);
}
