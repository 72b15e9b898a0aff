import { closeSync, createReadStream, openAsBlob, openSync, readSync, renameSync } from 'node:fs';
import {
  access,
  constants,
  link,
  lstat,
  mkdir,
  open,
  readdir,
  readlink,
  realpath,
  rm,
  stat,
} from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { FileSink, FileStatus, LocalFileSystem } from './file-system.js';

const CHUNK_BYTES = 1024 * 1024;

export const nodeFileSystem: LocalFileSystem = {
  resolve: (path) => withSlashes(resolve(path.startsWith('file:') ? fileURLToPath(path) : path)),
  realPath: async (path) => withSlashes(await realPath(path)),
  status,
  list,
  readRange: ({ path }, start, end) => readRange(path, start, end),
  readInto,
  // A pipe can be read, but not from a position.
  stream: ({ path }, start) =>
    createReadStream(path, { start: start || undefined, highWaterMark: CHUNK_BYTES }),
  blob: (path) => openAsBlob(path),
  create,
  createIfAbsent,
  isReplaceable,
  rename,
  remove: (path) => rm(path, { recursive: true, force: true }),
  async removeFiles(paths) {
    for (const path of paths) await rm(path, { force: true });
  },
};

function withSlashes(path: string): string {
  return path.replaceAll(sep, '/');
}

/** Gives `undefined` where the action fails with one of the codes. */
async function unless<Result>(
  codes: readonly string[],
  action: Promise<Result>,
): Promise<Result | undefined> {
  try {
    return await action;
  } catch (error) {
    if (codes.includes((error as NodeJS.ErrnoException).code ?? '')) return undefined;
    throw error;
  }
}

const MISSING = ['ENOENT', 'ENOTDIR'];

async function realPath(path: string): Promise<string> {
  const real = await unless(MISSING, realpath(path));
  if (real !== undefined || dirname(path) === path) return real ?? path;
  const folder = await realPath(dirname(path));
  // A link to nothing still leads somewhere: writing to it makes the file that it names.
  const target = await unless([...MISSING, 'EINVAL'], readlink(path));
  if (target === undefined) return join(folder, basename(path));
  return realPath(isAbsolute(target) ? target : folder + sep + target);
}

async function status(path: string): Promise<FileStatus | undefined> {
  const found = await unless(MISSING, stat(path));
  return (
    found && {
      path,
      name: basename(path),
      isFolder: found.isDirectory(),
      size: found.size,
      modified: found.mtimeMs,
    }
  );
}

async function list(folder: string): Promise<FileStatus[]> {
  const names = ((await unless(MISSING, readdir(folder))) ?? []).sort();
  const entries = await Promise.all(names.map((name) => status(withSlashes(join(folder, name)))));
  return entries.filter((entry) => entry !== undefined);
}

async function readRange(
  path: string,
  start: number,
  end: number,
): Promise<Uint8Array<ArrayBuffer>> {
  const bytes = new Uint8Array(end - start);
  const file = await open(path);
  try {
    for (let filled = 0; filled < bytes.length;) {
      const { bytesRead } = await file.read(bytes, filled, bytes.length - filled, start + filled);
      if (bytesRead === 0) throw new Error(`The file ends before byte ${end}`);
      filled += bytesRead;
    }
    return bytes;
  } finally {
    await file.close();
  }
}

function readInto(bytes: Uint8Array, path: string, start: number): void {
  const file = openSync(path, 'r');
  try {
    for (let filled = 0; filled < bytes.length;) {
      const count = readSync(file, bytes, filled, bytes.length - filled, start + filled);
      if (count === 0) throw new Error(`The file ends before byte ${start + bytes.length}`);
      filled += count;
    }
  } finally {
    closeSync(file);
  }
}

async function create(path: string): Promise<FileSink> {
  await mkdir(dirname(path), { recursive: true });
  const file = await open(path, 'w');
  return {
    write: (bytes) => file.writeFile(bytes),
    close: () => file.datasync().finally(() => file.close()),
    abort: () => file.close(),
  };
}

/** A hard link appears whole and never replaces a file, which no way of opening one promises. */
async function createIfAbsent(path: string, bytes: Uint8Array): Promise<boolean> {
  const draft = join(dirname(path), `.${crypto.randomUUID()}.tmp`);
  const sink = await create(draft);
  try {
    await sink.write(bytes).finally(() => sink.close());
    const linked = link(draft, path).then(() => true);
    return (await unless(['EEXIST'], linked)) ?? false;
  } finally {
    await rm(draft, { force: true });
  }
}

/** Not a link, a mount point, the working folder or one above it, nor in a read-only folder. */
async function isReplaceable(path: string): Promise<boolean> {
  const own = await unless(MISSING, lstat(path));
  if (!own) return true;
  const folder = dirname(path);
  const isWritable = await access(folder, constants.W_OK).then(
    () => true,
    () => false,
  );
  const holdsWorkingFolder = join(process.cwd(), sep).startsWith(join(await realPath(path), sep));
  const isMounted = own.dev !== (await stat(folder)).dev;
  return isWritable && !own.isSymbolicLink() && !isMounted && !holdsWorkingFolder;
}

async function rename(moves: readonly (readonly [string, string])[]): Promise<void> {
  for (const folder of new Set(moves.map(([, to]) => dirname(to)))) {
    await mkdir(folder, { recursive: true });
  }
  for (const [from, to] of moves) renameSync(from, to);
}
