/** Files and folders of files in one format, as Spark lays them out. */
import type { Format } from '../../formats/format.js';
import { pathsOf, shownPaths } from '../address.js';
import { type FileSplit, scanningFiles } from '../files/scan.js';
import type { TableKind } from '../kind.js';
import { folderSnapshot } from './snapshot.js';

export function folderKind(format: Format<unknown>): TableKind<FileSplit<unknown>> {
  return {
    table: (address, settings) => ({
      name: shownPaths(pathsOf(address)),
      capabilities: format.writer ? ['append', 'overwrite', 'overwritePartitions'] : [],
      snapshot: () => folderSnapshot(format, address, settings),
      async begin(change, signal) {
        const { beginFolderWrite } = await import('./write.js');
        return beginFolderWrite({ format, address, change, settings, signal });
      },
    }),
    ...scanningFiles(format),
  };
}
