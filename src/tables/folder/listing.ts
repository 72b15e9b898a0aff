import { shownPath } from '../../errors/secrets.js';
import { SparkError } from '../../errors/spark-error.js';
import type { ReadContext } from '../../formats/format.js';
import { reading } from '../../formats/read-failure.js';
import { invalidOption } from '../../functions/records/options.js';
import type { FileStatus } from '../../platform/file-system.js';
import type { Files } from '../../storage/files.js';
import { parentOf } from '../../storage/path.js';
import type { DataFile } from '../../syntax/snapshot.js';
import { parseTimestamp } from '../../types/datetime-text.js';
import { zoneOf } from '../../types/time-zone.js';
import { CommittedView, findCommitted } from './committed-view.js';
import { expandGlob, isGlob, nameMatcher } from './glob.js';
import { isBookkeeping, SUCCESS } from './marks.js';
import { findSetAside } from './recovery.js';

/** A file or a folder that a read names, with the data files in it at any depth. */
export interface Root {
  /** The root itself, or the folder of a root that is a file. */
  readonly folder: string;
  readonly files: readonly DataFile[];
}

export async function listRoots(paths: readonly string[], context: ReadContext): Promise<Root[]> {
  const { files } = context;
  const isWanted = fileFilter(context);
  const roots = await findCommitted(files, async (view) => {
    const found = [];
    for (const path of paths)
      found.push(...(await reading(path, () => rootsAt(path, view, files))));
    return found;
  });
  return roots.map(({ folder, files: all }) => ({
    folder,
    files: all
      .filter(isWanted)
      .map(({ path, size, modified, version }) => ({ path, size, modified, version })),
  }));
}

/** Whether a folder holds nothing but the work of writers who have not committed. */
export async function isUnborn(folder: string, files: Files): Promise<boolean> {
  const view = new CommittedView(files);
  return holdsOnlyBookkeeping(await view.list(folder), await filesIn(folder, view));
}

async function rootsAt(path: string, view: CommittedView, files: Files) {
  const resolved = files.resolve(path);
  const entry = (await view.status(resolved)) ?? (await findSetAside(resolved, files));
  const matches = entry ? [entry] : isGlob(resolved) ? await expandGlob(resolved, view) : [];
  const roots = [];
  for (const match of entry ? matches : matches.filter(({ name }) => !isHidden(name))) {
    if (!match.isFolder) {
      roots.push({ folder: parentOf(match.path), files: [match] });
      continue;
    }
    if (entry) await view.followLinks(match.path);
    const found = await filesIn(match.path, view);
    if (entry && holdsOnlyBookkeeping(await view.list(match.path), found))
      throw notFound(path, resolved);
    roots.push({ folder: match.path, files: found });
  }
  if (matches.length === 0) throw notFound(path, resolved);
  return roots;
}

function holdsOnlyBookkeeping(
  entries: readonly FileStatus[],
  data: readonly FileStatus[],
): boolean {
  return (
    data.length === 0 &&
    entries.some(isBookkeeping) &&
    entries.every(({ name }) => name !== SUCCESS)
  );
}

function notFound(path: string, resolved: string): SparkError {
  const lookedAt = resolved === path ? '' : ` (${shownPath(resolved)})`;
  const message = `There is no file or folder at ${shownPath(path)}${lookedAt}.`;
  return new SparkError('PATH_NOT_FOUND', message);
}

/** Spark's markers, checksums and unfinished files. */
function isHidden(name: string): boolean {
  return /^\.|^_[^=]*$|\._COPYING_$/.test(name);
}

async function filesIn(folder: string, view: CommittedView): Promise<FileStatus[]> {
  const entries = await view.list(folder);
  if (entries.some(({ name }) => name === '_delta_log')) {
    const message = `${folder} is a Delta table, and its files are not its rows. Read it with the format delta.`;
    throw new SparkError('INVALID_ARGUMENT', message);
  }
  const inner = entries
    .filter(({ name }) => !isHidden(name))
    .map(async (entry) => (entry.isFolder ? filesIn(entry.path, view) : [entry]));
  return (await Promise.all(inner)).flat();
}

function fileFilter({ options, settings }: ReadContext): (file: FileStatus) => boolean {
  const isNamed = nameMatcher(options.text('pathGlobFilter') ?? '*');
  const instant = (name: string): number | undefined => {
    const text = options.text(name);
    if (text === undefined) return undefined;
    const micros = parseTimestamp(text, zoneOf(options.text('timeZone') ?? settings.timeZone));
    if (micros === undefined) throw invalidOption(name, text, 'a time such as 2024-06-01T13:00:00');
    return Number(micros) / 1000;
  };
  const [after = -Infinity, before = Infinity] = ['modifiedAfter', 'modifiedBefore'].map(instant);
  return ({ name, modified }) => isNamed(name) && modified > after && modified < before;
}
