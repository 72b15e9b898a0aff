/** Finds the files in a table's folder that no retained version needs. */
import type { FileStatus } from '../../platform/file-system.js';
import type { Files } from '../../storage/files.js';
import { isWithin, relativePath } from '../../storage/path.js';
import type { RemovedFile } from './actions.js';
import { pathOf } from './deletion-vector.js';
import { readInOrder } from './log-files.js';
import { type Located, located, stateAt } from './log-state.js';
import { listLog, notADeltaTable } from './log.js';
import type { DeltaPlace } from './snapshot.js';

export interface Garbage {
  readonly files: readonly FileStatus[];
  /** Inner ones first. Those that end up empty can go too. */
  readonly folders: readonly string[];
}

/** `cutoff` is the oldest moment whose version must stay readable. */
export async function findGarbage(
  { root, context }: DeltaPlace,
  cutoff: number,
  isLite: boolean,
): Promise<Garbage> {
  const { files } = context;
  const folders: string[] = [];
  const found = await listTree(await files.list(root), files, folders);
  // The log is read last, so that it knows every listed file that has been committed.
  const log = await listLog(root, files);
  if (!log) throw notADeltaTable(root);
  const state = await stateAt(log, log.latestVersion, context);
  const needed: Located<RemovedFile>[] = [
    ...state.files,
    ...state.tombstones.filter(({ deletionTimestamp = 0 }) => deletionTimestamp > cutoff),
  ];
  const named = [...state.tombstones];
  // A checkpoint forgets old removals, and a removal's time is earlier than its commit's.
  const commits = [...log.commits.values()];
  const young = new Set(commits.filter(({ modified }) => modified === 0 || modified > cutoff));
  const read = isLite ? commits : [...young];
  let at = 0;
  for await (const actions of readInOrder(read, context)) {
    const list = young.has(read[at++]) ? needed : named;
    for (const { remove, cdc } of actions) {
      const file = remove ?? cdc;
      if (file) list.push(located(file, root, context));
    }
  }
  const [kept, known] = [
    await namesOf(needed, root, files),
    isLite ? await namesOf(named, root, files) : undefined,
  ];
  const isGarbage = ({ path, modified }: FileStatus) => {
    const name = relativePath(path, root);
    return (
      modified > 0 &&
      Math.floor(modified) <= cutoff &&
      !kept.has(name) &&
      (known?.has(name) ?? true)
    );
  };
  return { files: found.filter(isGarbage), folders };
}

/** Hidden names, links and other tables inside the folder are left alone. */
async function listTree(
  entries: readonly FileStatus[],
  files: Files,
  folders: string[],
): Promise<FileStatus[]> {
  const lists: FileStatus[][] = [];
  for (const entry of entries) {
    const isHidden =
      /^[_.]/.test(entry.name) && entry.name !== '_change_data' && !entry.name.includes('=');
    if (isHidden || entry.isLink) continue;
    if (!entry.isFolder) {
      lists.push([entry]);
      continue;
    }
    const inner = await files.list(entry.path);
    if (inner.some(({ name }) => name === '_delta_log' || name === '_kindling')) continue;
    lists.push(await listTree(inner, files, folders));
    folders.push(entry.path);
  }
  return lists.flat();
}

/** The files and their deletion vectors, relative to the folder, however the log spells them. */
async function namesOf(
  actions: readonly Located<RemovedFile>[],
  root: string,
  files: Files,
): Promise<Set<string>> {
  const realRoot = await files.realPath(root);
  const names = new Set<string>();
  for (const { location, deletionVector: vector } of actions) {
    for (const path of vector && vector.storageType !== 'i'
      ? [location, pathOf(vector, root, files)]
      : [location]) {
      const [own, folder] = isWithin(path, root)
        ? [path, root]
        : [await files.realPath(path), realRoot];
      if (isWithin(own, folder)) names.add(relativePath(own, folder));
    }
  }
  return names;
}
