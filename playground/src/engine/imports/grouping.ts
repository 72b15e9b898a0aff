/** Which views some dropped files become, and what those are called. */
import { viewNameFor } from '../../../../src/cli/additions/view-names.js';
import { optionsForName } from '../../../../src/formats/extensions.js';
import { isPartFile } from '../../../../src/formats/text/detection.js';
import { joinPath, nameOf, relativePath } from '../../../../src/storage/path.js';
import { filesAt, disk } from '../disk/disk.js';
import type { DroppedFile, Import, ReadOptions } from '../protocol.js';
import { spark } from '../session.js';
import { gatheringWarnings, taskOptions } from '../task.js';
import { holdFiles } from './reading.js';
import { importAt } from './views.js';

type Source = Required<Pick<Import, 'path' | 'files' | 'options'>>;

/** Of a folder of more files, only so many are compared. */
const MOST_COMPARED = 32;
/** Checksums, and what file managers leave behind. */
const LITTER = /\/(\.[^/]*|__MACOSX|Thumbs\.db|desktop\.ini)(\/|$)/;
/** What writers put beside the data. A folder's reader needs some of it. */
const MARK = /\/_(SUCCESS|(common_)?metadata|temporary|(kindling|committed|started)_[^/]*)(\/|$)/;

export async function groupFiles(dropped: readonly DroppedFile[]): Promise<Import[]> {
  const files = await withPartsInFolder(dropped.filter(({ path }) => !LITTER.test(path)));
  const sources = await sourcesIn('/', files);
  const taken = (await spark.catalog.listTables()).map(({ name }) => name.toLowerCase());
  return sources.map((source) => {
    const name = importAt(source.path)?.name ?? viewNameFor(source.path, taken);
    taken.push(name);
    return { ...source, name, types: [] };
  });
}

/** Part files that came without their folder get a new one. */
async function withPartsInFolder(files: readonly DroppedFile[]): Promise<DroppedFile[]> {
  const isLoosePart = ({ path }: DroppedFile) =>
    path.lastIndexOf('/') === 0 && isPartFile({ path, size: 0 });
  const stored = await filesAt('/', disk);
  const folder = viewNameFor(
    'parts',
    [...stored, ...files].map(({ path }) => path.split('/')[1]),
  );
  return files.map((each) =>
    isLoosePart(each) ? { ...each, path: `/${folder}${each.path}` } : each,
  );
}

async function sourcesIn(folder: string, files: readonly DroppedFile[]): Promise<Source[]> {
  const children = Map.groupBy(files, ({ path }) =>
    joinPath(folder, relativePath(path, folder).split('/')[0]),
  );
  const sources: Source[] = [];
  for (const [path, inside] of children) {
    if (!MARK.test(path)) sources.push(...(await sourcesAt(path, inside)));
  }
  return sources;
}

/** A folder is one view if its files are pieces of one table. If not, each thing in it is one. */
async function sourcesAt(path: string, files: readonly DroppedFile[]): Promise<Source[]> {
  if (files[0].path === path) return [{ path, files, options: optionsForName(nameOf(path)) ?? {} }];
  if (files.some((file) => file.path.startsWith(`${path}/_delta_log/`))) {
    return [{ path, files, options: { format: 'delta' } }];
  }
  if (
    files.some((file) => /^metadata\/[^/]*\.metadata\.json$/.test(relativePath(file.path, path)))
  ) {
    return [{ path, files, options: { format: 'iceberg' } }];
  }
  const kindOf = (file: DroppedFile) => optionsForName(nameOf(file.path));
  const unmarked = files.filter((file) => !MARK.test(file.path));
  const data = unmarked.filter(kindOf);
  const kinds = new Set(data.map(kindOf));
  const [options] = kinds;
  const isLaidOut = data.every((file) =>
    /^([^/=]+=[^/]*\/)*[^/]+$/.test(relativePath(file.path, path)),
  );
  if (options && kinds.size === 1 && isLaidOut) {
    // Such as a README. They leave the folder, to be refused by name.
    const strays = new Set(unmarked.filter((file) => !kindOf(file)));
    const source = { path, files: files.filter((file) => !strays.has(file)), options };
    if (await haveLikeColumns(source, data.slice(0, MOST_COMPARED))) {
      const moved = [...strays].map(({ file }) => ({ path: `/${file.name}`, file }));
      return [source, ...(await sourcesIn('/', moved))];
    }
  }
  return sourcesIn(path, files);
}

async function haveLikeColumns(source: Source, files: readonly DroppedFile[]): Promise<boolean> {
  // The parts of one write agree, though a CSV part with no header seems to name its own columns.
  if (files.every(({ path }) => isPartFile({ path, size: 0 }))) return true;
  const takeBack = holdFiles(source);
  const filled = files.filter(({ file }) => file.size > 0);
  const { value: lists } = await gatheringWarnings(() =>
    Promise.all(filled.map(({ path }) => columnNames(path, source.options))),
  ).finally(takeBack);
  taskOptions().signal?.throwIfAborted();
  const [first] = lists;
  // JSON's columns go by name, and a file has only those that its objects happen to use.
  const isLike = (names: string[]) =>
    names.join('\n') === first.join('\n') ||
    (source.options.format === 'json' &&
      names.filter((name) => first.includes(name)).length * 2 > names.length);
  return lists.every(isLike);
}

/** None if it cannot be read. Its import then says why. */
function columnNames(path: string, options: ReadOptions): Promise<string[]> {
  return spark.read
    .load(path, { ...options, inferSchema: false })
    .columns()
    .catch(() => []);
}
