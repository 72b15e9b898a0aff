/** What the engine takes for the machine's own files. It holds dropped files and the warehouse. */
import type { FileStatus, LocalFileSystem } from '../../../../src/platform/file-system.js';
import { isWithin, joinPath, nameOf, relativePath } from '../../../../src/storage/path.js';
import { taskOptions } from '../task.js';
import { disk, filesAt } from './disk.js';
import type { StoredFile } from './stores.js';

/** No dropped file has such a name, since hidden ones are passed over. */
export const WAREHOUSE = '/.warehouse';
const CHUNK_BYTES = 2 ** 20;
const SMALL_BYTES = 2 ** 16;

/** A reader looks at a file several times, and each read is a trip to another process. */
const smallFiles = new WeakMap<Blob, ArrayBuffer>();

export const fileSystem: LocalFileSystem = {
  resolve(path) {
    const parts: string[] = [];
    const plain = path.startsWith('file:') ? decodeURIComponent(new URL(path).pathname) : path;
    for (const part of plain.split('/')) {
      if (part === '..') parts.pop();
      else if (part !== '' && part !== '.') parts.push(part);
    }
    return `/${parts.join('/')}`;
  },
  realPath: async (path) => path,
  personalFolders: () => ['/', '/'],
  makePrivate: async () => {},
  removeEmptyFolders: async () => {},

  async status(path) {
    const [first] = await filesAt(path, disk);
    return first && statusOf(path, first);
  },

  async list(folder, prefix = '') {
    const entries = new Map<string, FileStatus>();
    for (const file of await disk.under(folder)) {
      const [name] = relativePath(file.path, folder).split('/');
      if (name.startsWith(prefix)) entries.set(name, statusOf(joinPath(folder, name), file));
    }
    return [...entries.values()].sort((a, b) => (a.name < b.name ? -1 : 1));
  },

  blob: blobAt,

  async readRange({ path }, start, end) {
    const blob = await blobAt(path);
    if (end > blob.size) throw new Error(`The file ends before byte ${end}`);
    return bytesOf(path, blob, start, end);
  },

  async *stream({ path }, start) {
    const blob = await blobAt(path);
    for (let at = start; at < blob.size; at += CHUNK_BYTES) {
      yield await bytesOf(path, blob, at, at + CHUNK_BYTES);
    }
  },

  async create(path) {
    const parts: Blob[] = [];
    return {
      write: async (bytes) => void parts.push(new Blob([bytes.slice()])),
      close: async () => void (await disk.apply({ put: [newFile(path, parts)] })),
      abort: async () => {},
    };
  },

  createIfAbsent: (path, bytes) =>
    disk.apply({ unless: path, put: [newFile(path, [bytes.slice()])] }),

  async rename(moves) {
    const put: StoredFile[] = [];
    for (const [from, to] of moves) {
      const files = await filesAt(from, disk);
      if (files.length === 0) throw missing(from);
      put.push(...files.map((file) => ({ ...file, path: to + file.path.slice(from.length) })));
    }
    await disk.apply({ remove: moves.map(([from]) => from), put });
  },

  remove: async (path) => void (await disk.apply({ remove: [path] })),

  async removeFiles(paths) {
    const files = await Promise.all(paths.map((path) => disk.get(path)));
    await disk.apply({ remove: files.flatMap((file) => file?.path ?? []) });
  },
};

export function newFile(path: string, parts: BlobPart[]): StoredFile {
  return { path, blob: new Blob(parts), modified: Date.now() };
}

/** `file` is at the path, or in the folder there. */
function statusOf(path: string, file: StoredFile): FileStatus {
  const isFolder = file.path !== path;
  const size = isFolder ? 0 : file.blob.size;
  return { path, name: nameOf(path), isFolder, size, modified: file.modified };
}

async function blobAt(path: string): Promise<Blob> {
  const file = await disk.get(path);
  if (!file) throw missing(path);
  return file.blob;
}

/** Inferring a schema takes no signal, so it is cancelled here. A commit must be left to finish. */
async function bytesOf(
  path: string,
  blob: Blob,
  start: number,
  end: number,
): Promise<Uint8Array<ArrayBuffer>> {
  if (!isWithin(path, WAREHOUSE)) taskOptions().signal?.throwIfAborted();
  if (blob.size > SMALL_BYTES) return new Uint8Array(await blob.slice(start, end).arrayBuffer());
  const whole = smallFiles.get(blob) ?? (await blob.arrayBuffer());
  smallFiles.set(blob, whole);
  return new Uint8Array(whole.slice(start, end));
}

function missing(path: string): Error {
  return Object.assign(new Error(`There is no such file as ${path}`), { code: 'ENOENT' });
}
