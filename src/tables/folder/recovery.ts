/** The steps of a write that any writer may take, since its own may have been killed. */
import type { FileStatus } from '../../platform/file-system.js';
import type { Files } from '../../storage/files.js';
import { joinPath, nameOf, parentOf, schemeOf } from '../../storage/path.js';
import { encodeUtf8 } from '../../types/utf8.js';
import {
  ABORTED,
  decide,
  type Decision,
  DRAFT_PREFIX,
  isBookkeeping,
  markPath,
  marksOf,
  readDecision,
  SUCCESS,
} from './marks.js';

/** What a killed writer left is removed once it is too old to be that of a live one. */
const ABANDONED_AFTER_MILLISECONDS = 7 * 24 * 60 * 60 * 1000;

/** Where what is at a local path waits while a folder takes its place. */
export function setAsidePath(path: string): string {
  return joinPath(parentOf(path), `.${nameOf(path)}.kindling-replaced`);
}

/** What was at a path, if its overwrite was killed between two renames. */
export async function findSetAside(path: string, files: Files): Promise<FileStatus | undefined> {
  const setAside = setAsidePath(path);
  return schemeOf(path) === undefined && (await files.allows(setAside))
    ? files.status(setAside)
    : undefined;
}

export async function restoreSetAside(path: string, files: Files): Promise<void> {
  const setAside = await findSetAside(path, files);
  if (!setAside) return;
  if (await files.status(path)) await files.remove(setAside.path);
  else await files.rename([setAside.path, path]);
}

/** Finishes the committed writes among a folder's entries, and clears abandoned ones away. */
export async function recover(folder: string, entries: readonly FileStatus[], files: Files) {
  for (const [id, { path }] of marksOf(entries, 'committed')) {
    const decision = await readDecision(path, files);
    if (decision && !decision.isAborted) await finish(folder, id, decision, files);
  }
  for (const [id, mark] of marksOf(entries, 'started')) {
    if (isAbandoned(mark) && (await abortOther(folder, id, files))) {
      await removeMarks(folder, id, files);
    }
  }
  const isLeftOver = (entry: FileStatus) => isBookkeeping(entry) && entry.name.startsWith('.');
  await removeAbandoned(entries.filter(isLeftOver), files);
}

export async function removeAbandoned(entries: readonly FileStatus[], files: Files): Promise<void> {
  for (const { path } of entries.filter(isAbandoned)) await files.remove(path);
}

/** Removes what a committed write has replaced, and then its marks. */
export async function finish(folder: string, id: string, decision: Decision, files: Files) {
  const success = joinPath(folder, SUCCESS);
  if (decision.removed.length > 0 || !(await files.status(success))) {
    // An object's time is too coarse to show that it was written anew, so its contents do.
    const sink = await files.create(success);
    await sink.write(encodeUtf8(schemeOf(folder) ? JSON.stringify({ write: id }) : ''));
    await sink.close();
  }
  await files.removeFiles(decision.removed);
  await files.removeEmptyFolders(decision.emptied);
  await removeMarks(folder, id, files);
}

/** `started` goes first: alone, it would hide the files again. */
export async function removeMarks(folder: string, id: string, files: Files): Promise<void> {
  await files.removeFiles([markPath(folder, 'started', id)]);
  await files.removeFiles([markPath(folder, 'replacing', id), markPath(folder, 'committed', id)]);
}

/** Whether a write that has left its mark has committed. It may have finished too, and left none. */
export async function hasCommitted(folder: string, id: string, files: Files): Promise<boolean> {
  const decision = await readDecision(markPath(folder, 'committed', id), files);
  if (decision && !decision.isAborted) return true;
  return !(await files.status(markPath(folder, 'started', id)));
}

/**
 * Aborts another's write and removes its files, unless it has committed. Its marks stay, since its
 * writer may only be slow, and may still add files.
 */
export async function abortOther(folder: string, id: string, files: Files): Promise<boolean> {
  await decide(folder, id, ABORTED, files);
  if (await hasCommitted(folder, id, files)) return false;
  await files.remove(joinPath(folder, DRAFT_PREFIX + id));
  await removeFilesOf(id, folder, files);
  return true;
}

async function removeFilesOf(id: string, folder: string, files: Files): Promise<void> {
  const entries = await files.list(folder);
  const own = entries.filter(({ name }) => name.startsWith('part-') && name.includes(id));
  await files.removeFiles(own.map(({ path }) => path));
  for (const { path, name, isFolder } of entries) {
    if (isFolder && name.includes('=')) await removeFilesOf(id, path, files);
  }
}

function isAbandoned({ modified }: FileStatus): boolean {
  return modified > 0 && Date.now() - modified > ABANDONED_AFTER_MILLISECONDS;
}
