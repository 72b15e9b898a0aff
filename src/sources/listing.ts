import { notImplemented, SparkError } from '../errors/spark-error.js';
import type { DataFile } from '../plan/table.js';
import type { FileStatus } from '../platform/file-system.js';
import { fileSystem } from '../platform/index.js';
import { reading } from './read-failure.js';

/** The data files that some paths name. Without `recursive`, Spark passes over inner folders. */
export async function listFiles(paths: readonly string[], recursive: boolean): Promise<DataFile[]> {
  const lists = await Promise.all(
    paths.map((path) => reading(path, async () => filesIn(await find(path), recursive))),
  );
  return lists.flat().map(({ path, size }) => ({ path, size }));
}

async function find(path: string): Promise<FileStatus> {
  const scheme = /^(?!file:)([a-z][a-z\d+.-]+):\/\//i.exec(path);
  if (scheme) throw notImplemented(`paths that start with ${scheme[0]}`);
  if (path === '') throw new SparkError('PATH_NOT_FOUND', 'The path is empty. Name a file.');
  const resolved = fileSystem.resolve(path);
  const found = await fileSystem.status(resolved);
  if (found) return found;
  if (/[*?[{]/.test(path)) throw notImplemented('glob patterns in paths');
  const lookedAt = resolved === path ? '' : ` (${resolved})`;
  throw new SparkError('PATH_NOT_FOUND', `There is no file or folder at ${path}${lookedAt}.`);
}

/** Spark's markers, checksums and unfinished files. */
function isHidden(name: string): boolean {
  return /^\.|^_[^=]*$|\._COPYING_$/.test(name);
}

/** Spark finds partitions at any depth, so passing over their folders would lose rows. */
async function refusePartitions(entries: readonly FileStatus[]): Promise<void> {
  for (const { isFolder, name, path } of entries) {
    if (!isFolder || isHidden(name)) continue;
    if (name.includes('=')) throw notImplemented('folders partitioned as key=value');
    await refusePartitions(await fileSystem.list(path));
  }
}

async function filesIn(entry: FileStatus, recursive: boolean): Promise<FileStatus[]> {
  if (!entry.isFolder) return [entry];
  const entries = await fileSystem.list(entry.path);
  if (entries.some(({ name }) => name === '_delta_log')) throw notImplemented('Delta tables');
  if (!recursive) await refusePartitions(entries);
  const visible = entries.filter(
    ({ name, isFolder }) => !isHidden(name) && (recursive || !isFolder),
  );
  return (await Promise.all(visible.map((inner) => filesIn(inner, recursive)))).flat();
}
