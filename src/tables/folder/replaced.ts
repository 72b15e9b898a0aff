/** What an overwrite removes. */
import type { FileStatus } from '../../platform/file-system.js';
import type { Files } from '../../storage/files.js';
import { ancestorsOf, joinPath } from '../../storage/path.js';
import { findCommitted } from './committed-view.js';
import { isBookkeeping, type Removals, SUCCESS } from './marks.js';
import { checkRemovable } from './protected.js';

/** Whether an overwrite empties the folder at these names under the table's own. */
export type OverwriteScope = (names: readonly string[]) => boolean;

/** A symbolic link is removed itself, and never what it leads to, unless new files go there. */
export async function findReplaced(
  folder: string,
  written: readonly string[],
  covers: OverwriteScope,
  files: Files,
): Promise<Removals> {
  const filled = new Set(written.flatMap((path) => ancestorsOf(joinPath(folder, path))));
  const [found] = await findCommitted(files, async (view) => {
    const [replaced, emptied] = [[] as FileStatus[], [] as string[]];
    const visit = async (names: readonly string[], isCovered: boolean): Promise<void> => {
      for (const entry of await view.list(joinPath(folder, ...names))) {
        if (isBookkeeping(entry) || (names.length === 0 && entry.name === SUCCESS)) continue;
        const inner = [...names, entry.name];
        const goes = isCovered || (entry.isFolder && covers(inner));
        if (!entry.isFolder || (goes && entry.isLink && !filled.has(entry.path))) {
          if (goes) replaced.push(entry);
        } else if (goes || entry.name.includes('=')) {
          if (goes) checkRemovable(entry.path, folder);
          await visit(inner, goes);
          if (goes && !filled.has(entry.path)) emptied.push(entry.path);
        }
      }
    };
    await visit([], covers([]));
    return [{ files: replaced, emptied }];
  });
  return { removed: found.files.map(({ path }) => path), emptied: found.emptied };
}
