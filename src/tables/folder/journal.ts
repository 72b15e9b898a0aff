/**
 * The marks by which a folder is changed in one step. The names of a write's files hold its id.
 * While only its `started` mark is there, they do not count. Its `committed` mark makes them
 * count, and lists what no longer does. A finished write leaves no mark.
 */
import { SparkError } from '../../errors/spark-error.js';
import type { FileStatus } from '../../platform/file-system.js';
import { decodeUtf8, encodeUtf8 } from '../../types/utf8.js';
import type { Files } from '../../storage/files.js';
import { joinPath, nameOf, parentOf } from '../../storage/path.js';

const VERSION = 1;
const MARK = /^_kindling_(started|committed)_([\da-f-]{36})$/;

type Stage = 'started' | 'committed';

export function markPath(folder: string, stage: Stage, id: string): string {
  return joinPath(folder, `_kindling_${stage}_${id}`);
}

export function isMark({ name }: FileStatus): boolean {
  return MARK.test(name);
}

/** Where a folder waits while another takes its place. */
export function setAsidePath(folder: string): string {
  return joinPath(parentOf(folder), `.${nameOf(folder)}.kindling-replaced`);
}

/** `removed` holds paths relative to the folder. */
export function commitRecord(removed: readonly string[]): Uint8Array {
  return encodeUtf8(JSON.stringify({ version: VERSION, removed }));
}

/** The marks of one stage among a folder's entries, by the ids of their writes. */
export function marksOf(entries: readonly FileStatus[], stage: Stage): Map<string, FileStatus> {
  const marks = new Map<string, FileStatus>();
  for (const entry of entries) {
    const match = MARK.exec(entry.name);
    if (match?.[1] === stage) marks.set(match[2], entry);
  }
  return marks;
}

/** The paths that a `committed` mark lists. None can lie outside its folder. */
export async function removedBy(mark: FileStatus, files: Files): Promise<string[]> {
  const record = JSON.parse(decodeUtf8(await files.readAll(mark))) as Record<string, unknown>;
  const { version, removed } = record;
  const isInner = (path: unknown): path is string =>
    typeof path === 'string' && !/(^|[/\\])\.{0,2}([/\\]|$)/.test(path);
  if (version !== VERSION || !Array.isArray(removed) || !removed.every(isInner)) {
    const message = `${mark.path} is damaged, or is from a later version of Kindling.`;
    throw new SparkError('INVALID_LOG_VERSION', message);
  }
  return removed.map((path) => joinPath(parentOf(mark.path), path));
}

/** Tells what, at any depth under a folder with these entries, is not part of its data. */
export async function uncommittedIn(
  entries: readonly FileStatus[],
  files: Files,
): Promise<(entry: FileStatus) => boolean> {
  const committed = marksOf(entries, 'committed');
  const unfinished = [...marksOf(entries, 'started').keys()].filter((id) => !committed.has(id));
  const lists = await Promise.all([...committed.values()].map((mark) => removedBy(mark, files)));
  const removed = new Set(lists.flat());
  return ({ path, name }) => removed.has(path) || unfinished.some((id) => name.includes(id));
}
