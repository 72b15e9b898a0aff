import {
  closeSync,
  createReadStream,
  mkdirSync,
  openAsBlob,
  openSync,
  readSync,
  renameSync,
  statSync,
} from 'node:fs';
import {
  chmod,
  link,
  mkdir,
  open,
  readdir,
  readlink,
  realpath,
  rm,
  rmdir,
  stat,
} from 'node:fs/promises';
import { homedir } from 'node:os';
import { basename, dirname, isAbsolute, join, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { FileSink, FileStatus, LocalFileSystem } from './file-system.js';

const CHUNK_BYTES = 1024 * 1024;
const BYTES_BETWEEN_SYNCS = 2 ** 24;
const SET_GROUP_ID = 0o2000;
const MOST_RENAME_ATTEMPTS = 10;

export const nodeFileSystem: LocalFileSystem = {
  resolve: (path) => withSlashes(resolve(path.startsWith('file:') ? fileURLToPath(path) : path)),
  realPath: async (path) => withSlashes(await realPath(path)),
  status,
  list,
  readRange: ({ path }, start, end) => readRange(path, start, end),
  readInto,
  statusNow(path) {
    const found = statSync(path, { throwIfNoEntry: false });
    return found && { size: found.size, modified: found.mtimeMs };
  },
  // A pipe can be read, but not from a position.
  stream: ({ path, size }, start) =>
    createReadStream(path, { start: start || undefined, highWaterMark: chunkBytesFor(size) }),
  blob: (path) => openAsBlob(path),
  create,
  createIfAbsent,
  personalFolders: () => [process.cwd(), homedir()],
  makePrivate,
  async removeEmptyFolders(folders) {
    for (const folder of folders) await unless([...MISSING, 'ENOTEMPTY', 'EEXIST'], rmdir(folder));
  },
  rename,
  remove: (path) => rm(path, { recursive: true, force: true }),
  async removeFiles(paths) {
    for (const path of paths) await rm(path, { force: true });
  },
};

/** Each read makes a buffer, and large ones bring on full collections. A pipe's size is 0. */
function chunkBytesFor(size: number | undefined): number {
  return size ? Math.min(CHUNK_BYTES, Math.max(size, 2 ** 12)) : 2 ** 16;
}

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

async function list(folder: string, prefix = ''): Promise<FileStatus[]> {
  const names = (await unless(MISSING, readdir(folder, { withFileTypes: true }))) ?? [];
  const entries = names
    .filter(({ name }) => name.startsWith(prefix))
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .map(async (entry) => {
      const found = await status(withSlashes(join(folder, entry.name)));
      return found && entry.isSymbolicLink() ? { ...found, isLink: true } : found;
    });
  return (await Promise.all(entries)).filter((entry) => entry !== undefined);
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
  // The disk works while the next bytes are made. A failure shows in the next call.
  let [writing, syncing] = [Promise.resolve(), Promise.resolve()];
  let unsynced = 0;
  return {
    async write(bytes) {
      await writing;
      writing = inBackground(file.writeFile(bytes));
      if ((unsynced += bytes.length) < BYTES_BETWEEN_SYNCS) return;
      await syncing;
      [syncing, unsynced] = [inBackground(file.datasync()), 0];
    },
    async close() {
      try {
        await Promise.all([writing, syncing]);
        await file.datasync();
      } finally {
        await file.close();
      }
    },
    abort: () => Promise.allSettled([writing, syncing]).then(() => file.close()),
  };
}

/** For work that is awaited later: its failure does not count as unhandled until then. */
function inBackground(work: Promise<void>): Promise<void> {
  work.catch(() => undefined);
  return work;
}

/** A hard link appears whole and never replaces a file, which no way of opening one promises. */
async function createIfAbsent(path: string, bytes: Uint8Array): Promise<boolean> {
  const folder = dirname(path);
  await mkdir(folder, { recursive: true });
  const draft = join(folder, `.${crypto.randomUUID()}.tmp`);
  const file = await open(draft, 'wx', (await stat(folder)).mode & 0o666);
  try {
    await file.writeFile(bytes);
    if (bytes.length > 0) await file.datasync();
    const linked = link(draft, path).then(() => true);
    return (await unless(['EEXIST'], linked)) ?? false;
  } finally {
    // Once the link is there, nothing may make the call fail.
    await Promise.allSettled([file.close(), rm(draft, { force: true })]);
  }
}

async function makePrivate(folder: string): Promise<void> {
  await mkdir(folder, { recursive: true });
  const { mode } = await stat(folder);
  // Only the owner may, and some file systems have no modes.
  await unless(['EPERM', 'ENOTSUP'], chmod(folder, mode & (mode & SET_GROUP_ID ? 0o2770 : 0o700)));
}

/** With no pause between the moves, a reader in this process sees all of them or none. */
function rename(moves: readonly (readonly [string, string])[]): Promise<void> {
  return Promise.resolve().then(() => {
    for (const [from, to] of moves) moveIntoFolder(from, to);
  });
}

/** Another writer may remove a folder between its making and its use, because it is empty. */
function moveIntoFolder(from: string, to: string): void {
  for (let attempt = 1; ; attempt++) {
    try {
      mkdirSync(dirname(to), { recursive: true });
      return renameSync(from, to);
    } catch (error) {
      const isMissing = (error as NodeJS.ErrnoException).code === 'ENOENT';
      if (!isMissing || attempt === MOST_RENAME_ATTEMPTS) throw error;
    }
  }
}
