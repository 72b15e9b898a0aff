/**
 * The marks by which a folder is changed in one step. The names of a write's files hold its id.
 *
 * - `started` hides those files.
 * - `replacing` says that the write is about to commit, and that no other may replace files now.
 * - `committed` holds the decision. It can be made only once, so whoever makes it decides: the
 *   writer commits, which shows its files and hides those that they replace, or another aborts it.
 *
 * A finished write leaves no mark.
 */
import { SparkError } from '../../errors/spark-error.js';
import type { FileStatus } from '../../platform/file-system.js';
import type { Files } from '../../storage/files.js';
import { joinPath, parentOf, relativePath, schemeOf } from '../../storage/path.js';
import { decodeUtf8, encodeUtf8 } from '../../types/utf8.js';

/** It is written anew before any file is removed, so that a reader can tell. */
export const SUCCESS = '_SUCCESS';
export const DRAFT_PREFIX = '.kindling-draft-';

const VERSION = 2;
const MARK = /^_kindling_(started|replacing|committed)_([\da-f-]{36})$/;
const WRITE_ID = /[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}/;

type MarkKind = 'started' | 'replacing' | 'committed';

export interface Removals {
  /** The files that the write replaces. */
  readonly removed: readonly string[];
  /** The folders that this may leave empty, inner ones first. */
  readonly emptied: readonly string[];
}

export interface Decision extends Removals {
  readonly isAborted: boolean;
}

export const ABORTED: Decision = { isAborted: true, removed: [], emptied: [] };

export function markPath(folder: string, kind: MarkKind, id: string): string {
  return joinPath(folder, `_kindling_${kind}_${id}`);
}

/** The marks of one kind among a folder's entries, by the ids of their writes. */
export function marksOf(entries: readonly FileStatus[], kind: MarkKind): Map<string, FileStatus> {
  const marks = new Map<string, FileStatus>();
  for (const entry of entries) {
    const match = MARK.exec(entry.name);
    if (match?.[1] === kind) marks.set(match[2], entry);
  }
  return marks;
}

/** Whether an entry is a writer's tool: a mark, a mark in the making, or a folder of drafts. */
export function isBookkeeping({ name }: FileStatus): boolean {
  return MARK.test(name) || name.startsWith(DRAFT_PREFIX) || /^\.[\da-f-]{36}\.tmp$/.test(name);
}

/** The id of the write that made a file or a mark, if its name has one. */
export function writeIdOf(name: string): string | undefined {
  return WRITE_ID.exec(name)?.[0];
}

/** Tells whether the write was still undecided. */
export function decide(folder: string, id: string, decision: Decision, files: Files) {
  const relative = (paths: readonly string[]) => paths.map((path) => relativePath(path, folder));
  const { isAborted: aborted, removed, emptied } = decision;
  const record = {
    version: VERSION,
    aborted,
    removed: relative(removed),
    emptied: relative(emptied),
  };
  return files.createIfAbsent(
    markPath(folder, 'committed', id),
    encodeUtf8(JSON.stringify(record)),
  );
}

/** What a `committed` mark holds, or `undefined` if it is not there. */
export async function readDecision(path: string, files: Files): Promise<Decision | undefined> {
  const bytes = await files.readAll({ path }).catch(async (error: unknown) => {
    if (await files.status(path)) throw error;
  });
  if (!bytes) return undefined;
  const { version, aborted, removed, emptied = [] } = parseRecord(decodeUtf8(bytes));
  if (
    (version !== 1 && version !== VERSION) ||
    !areInner(removed, path) ||
    !areInner(emptied, path)
  ) {
    const message = `${path} is damaged, or is from a later version of Kindling.`;
    throw new SparkError('INVALID_LOG_VERSION', message);
  }
  const absolute = (paths: string[]) => paths.map((inner) => joinPath(parentOf(path), inner));
  if (version === 1) return fromVersion1(absolute(removed), path, files);
  return { isAborted: aborted === true, removed: absolute(removed), emptied: absolute(emptied) };
}

function parseRecord(text: string): Record<string, unknown> {
  try {
    return { ...(JSON.parse(text) as object) };
  } catch {
    return {};
  }
}

/** Files are removed by these paths, so none may lead out of the folder. In a key, `..` is text. */
function areInner(paths: unknown, mark: string): paths is string[] {
  const leadsOut = (path: string) => !schemeOf(mark) && path.split('/').includes('..');
  const isInner = (path: unknown) => typeof path === 'string' && path !== '' && !leadsOut(path);
  return Array.isArray(paths) && paths.every(isInner);
}

/** In version 1, a path also stands for all that lies under it. */
async function fromVersion1(paths: string[], mark: string, files: Files): Promise<Decision> {
  const id = mark.slice(-36);
  const [removed, emptied] = [[] as string[], [] as string[]];
  const visit = async (entries: readonly FileStatus[]): Promise<void> => {
    for (const { path, name, isFolder, isLink } of entries) {
      if (isFolder && !isLink) {
        await visit(await files.list(path));
        emptied.push(path);
      } else if (!name.includes(id)) removed.push(path);
    }
  };
  const listed = new Set(paths);
  for (const folder of new Set(paths.map(parentOf))) {
    await visit((await files.list(folder)).filter(({ path }) => listed.has(path)));
  }
  return { isAborted: false, removed, emptied };
}
