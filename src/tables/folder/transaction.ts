/** The two ways of making a write's files appear all at once, whenever the process may die. */
import type { FileStatus } from '../../platform/file-system.js';
import type { Files } from '../../storage/files.js';
import {
  isWithin,
  joinPath,
  nameOf,
  parentOf,
  relativePath,
  schemeOf,
} from '../../storage/path.js';
import { commitRecord, isMark, markPath, marksOf, removedBy, setAsidePath } from './journal.js';

export interface Transaction {
  /** The folder to write into. */
  readonly staging: string;
  /** `written` holds paths relative to `staging`. */
  commit(written: readonly string[]): Promise<void>;
  abort(): Promise<void>;
}

/** Whether an overwrite empties the folder at these names under the table's own. */
export type Replaces = (names: readonly string[], written: readonly string[]) => boolean;

const SUCCESS = '_SUCCESS';
const NOTHING = new Uint8Array(0);
/** What a killed writer left is removed once it is too old to be that of a live one. */
const ABANDONED_AFTER_MILLISECONDS = 7 * 24 * 60 * 60 * 1000;

/** Undoes an overwrite that was killed between its two renames. */
export async function restoreSetAside(folder: string, files: Files): Promise<void> {
  const setAside = setAsidePath(folder);
  if (!(await files.isReplaceable(folder)) || !(await files.status(setAside))) return;
  if (await files.status(folder)) await files.remove(setAside);
  else await files.rename([setAside, folder]);
}

/** Fills a hidden folder beside the target, and renames it. Any program sees the old or the new. */
export async function swapFolder(
  folder: string,
  id: string,
  overwrites: boolean,
  files: Files,
): Promise<Transaction> {
  const prefix = `.${nameOf(folder)}.kindling-draft-`;
  // A neighbour that cannot be looked at is no reason to fail.
  await removeAbandoned(await files.list(parentOf(folder)).catch(() => []), prefix, files);
  const staging = joinPath(parentOf(folder), prefix + id);
  const setAside = setAsidePath(folder);
  return {
    staging,
    async commit(written) {
      await checkAllThere(staging, written, files);
      await files.createIfAbsent(joinPath(staging, SUCCESS), NOTHING);
      const isTaken = overwrites && (await files.status(folder)) !== undefined;
      await files.rename(...(isTaken ? [[folder, setAside] as const] : []), [staging, folder]);
      if (isTaken) await files.remove(setAside);
    },
    async abort() {
      await files.remove(staging);
      await restoreSetAside(folder, files);
    },
  };
}

/** Changes the folder where it is, under the marks of `journal.ts`. */
export async function changeFolder(
  folder: string,
  id: string,
  replaces: Replaces | undefined,
  files: Files,
): Promise<Transaction> {
  const prefix = '.kindling-draft-';
  const entries = await files.list(folder);
  await finishCommitted(folder, entries, files);
  await removeAbandoned(entries, prefix, files);
  // An object store cannot rename, but it shows an object only once it is whole.
  const staging = schemeOf(folder) === undefined ? joinPath(folder, prefix + id) : folder;
  const [started, committed] = [markPath(folder, 'started', id), markPath(folder, 'committed', id)];
  if (staging === folder) await files.createIfAbsent(started, NOTHING);
  const isKept = (entry: FileStatus) =>
    entry.name.includes(id) || entry.name.startsWith(prefix) || isMark(entry);
  return {
    staging,
    async commit(written) {
      const removed = replaces ? await obsolete(folder, written, replaces, isKept, files) : [];
      if (staging !== folder) {
        await files.createIfAbsent(started, NOTHING);
        await files.rename(
          ...written.map((path) => [joinPath(staging, path), joinPath(folder, path)] as const),
        );
        await files.remove(staging);
      }
      await files.createIfAbsent(committed, commitRecord(removed));
      await finishCommitted(folder, await files.list(folder), files);
      await files.createIfAbsent(joinPath(folder, SUCCESS), NOTHING);
    },
    async abort() {
      if (staging !== folder) await files.remove(staging);
      // Past the commit, the files are the folder's data.
      if (!(await files.status(started)) || (await files.status(committed))) return;
      await removeFilesOf(id, folder, files);
      await files.remove(started);
    },
  };
}

async function checkAllThere(staging: string, written: readonly string[], files: Files) {
  for (const path of written.map((relative) => joinPath(staging, relative))) {
    if (!(await files.status(path))) throw new Error(`another program removed ${path}`);
  }
}

/** Removes what committed writes have replaced, then their marks. */
async function finishCommitted(folder: string, entries: readonly FileStatus[], files: Files) {
  for (const [id, mark] of marksOf(entries, 'committed')) {
    for (const path of await removedBy(mark, files)) await files.remove(path);
    await files.remove(markPath(folder, 'started', id));
    await files.remove(mark.path);
  }
}

async function removeAbandoned(entries: readonly FileStatus[], prefix: string, files: Files) {
  for (const { name, path, modified } of entries) {
    const isOld = modified > 0 && Date.now() - modified > ABANDONED_AFTER_MILLISECONDS;
    if (name.startsWith(prefix) && isOld) await files.remove(path);
  }
}

async function removeFilesOf(id: string, folder: string, files: Files): Promise<void> {
  for (const entry of await files.list(folder)) {
    if (entry.isFolder) await removeFilesOf(id, entry.path, files);
    else if (entry.name.includes(id) && !isMark(entry)) await files.remove(entry.path);
  }
}

/** The files, and the folders that get no new file, that an overwrite replaces: relative paths. */
async function obsolete(
  root: string,
  written: readonly string[],
  replaces: Replaces,
  isKept: (entry: FileStatus) => boolean,
  files: Files,
): Promise<string[]> {
  const found: string[] = [];
  const visit = async (names: readonly string[], isInScope: boolean): Promise<void> => {
    for (const entry of await files.list(joinPath(root, ...names))) {
      if (isKept(entry)) continue;
      const path = relativePath(entry.path, root);
      const inner = [...names, entry.name];
      const goes = isInScope || (entry.isFolder && replaces(inner, written));
      const getsFiles = entry.isFolder && written.some((file) => isWithin(file, path));
      if (goes && !getsFiles) found.push(path);
      else if (entry.isFolder) await visit(inner, goes);
    }
  };
  await visit([], replaces([], written));
  return found;
}
