import { SparkError } from '../../errors/spark-error.js';
import { shownPath } from '../../errors/secrets.js';
import type { DataFile } from '../../syntax/table.js';
import type { FileStatus } from '../../platform/file-system.js';
import { parseTimestamp } from '../../types/datetime-text.js';
import { zoneOf } from '../../types/time-zone.js';
import type { ReadContext } from '../../formats/format.js';
import { invalidOption } from '../../functions/records/options.js';
import { reading } from '../../formats/read-failure.js';
import type { Files } from '../../storage/files.js';
import { parentOf } from '../../storage/path.js';
import { setAsidePath, uncommittedIn } from './journal.js';
import { expandGlob, isGlob, nameMatcher } from './glob.js';

/** A file or a folder that a read names, with the data files in it at any depth. */
export interface Root {
  /** The root itself, or the folder of a root that is a file. */
  readonly folder: string;
  readonly files: readonly DataFile[];
}

export async function listRoots(paths: readonly string[], context: ReadContext): Promise<Root[]> {
  const { files } = context;
  const isWanted = fileFilter(context);
  const roots: Root[] = [];
  for (const path of paths) {
    for (const entry of await reading(path, () => find(path, files))) {
      const found = await reading(entry.path, () => filesIn(entry, files, () => false));
      roots.push({
        folder: entry.isFolder ? entry.path : parentOf(entry.path),
        files: found
          .filter(isWanted)
          .map(({ path, size, modified, version }) => ({ path, size, modified, version })),
      });
    }
  }
  return roots;
}

async function find(path: string, files: Files): Promise<FileStatus[]> {
  const resolved = files.resolve(path);
  const found = (await files.status(resolved)) ?? (await findSetAside(resolved, files));
  if (found) return [found];
  const matches = isGlob(resolved) ? await expandGlob(resolved, files) : [];
  if (matches.length > 0) return matches.filter(({ name }) => !isHidden(name));
  const lookedAt = resolved === path ? '' : ` (${shownPath(resolved)})`;
  const message = `There is no file or folder at ${shownPath(path)}${lookedAt}.`;
  throw new SparkError('PATH_NOT_FOUND', message);
}

/** The old data of an overwrite that was killed between its two renames. */
async function findSetAside(path: string, files: Files): Promise<FileStatus | undefined> {
  return (await files.isReplaceable(path)) ? files.status(setAsidePath(path)) : undefined;
}

/** Spark's markers, checksums and unfinished files. */
function isHidden(name: string): boolean {
  return /^\.|^_[^=]*$|\._COPYING_$/.test(name);
}

async function filesIn(
  entry: FileStatus,
  files: Files,
  isLeftOut: (entry: FileStatus) => boolean,
): Promise<FileStatus[]> {
  if (!entry.isFolder) return [entry];
  const entries = await files.list(entry.path);
  if (entries.some(({ name }) => name === '_delta_log')) {
    const message = `${entry.path} is a Delta table, and its files are not its rows. Read it with the format delta.`;
    throw new SparkError('INVALID_ARGUMENT', message);
  }
  const isUncommitted = await uncommittedIn(entries, files);
  const isExcluded = (inner: FileStatus) => isLeftOut(inner) || isUncommitted(inner);
  const visible = entries.filter((inner) => !isHidden(inner.name) && !isExcluded(inner));
  return (await Promise.all(visible.map((inner) => filesIn(inner, files, isExcluded)))).flat();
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
