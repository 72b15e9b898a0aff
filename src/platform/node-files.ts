import { createReadStream, openAsBlob } from 'node:fs';
import { open, readdir, stat } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createGunzip } from 'node:zlib';
import type { FileStatus, FileSystem } from './file-system.js';

const CHUNK_BYTES = 256 * 1024;

export const nodeFileSystem: FileSystem = {
  resolve: (path) => (path.startsWith('file:') ? fileURLToPath(path) : resolve(path)),
  status,
  list,
  readRange,
  stream,
  blob: (path) => openAsBlob(path),
};

async function status(path: string): Promise<FileStatus | undefined> {
  try {
    const found = await stat(path);
    return {
      path,
      name: basename(path),
      isFolder: found.isDirectory(),
      size: found.size,
      modified: found.mtimeMs,
    };
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT' || code === 'ENOTDIR') return undefined;
    throw error;
  }
}

async function list(folder: string): Promise<FileStatus[]> {
  const names = (await readdir(folder)).sort();
  const entries = await Promise.all(names.map((name) => status(join(folder, name))));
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

async function* stream(path: string, compression?: 'gzip'): AsyncGenerator<Uint8Array> {
  const file = createReadStream(path, { highWaterMark: CHUNK_BYTES });
  const chunks = compression ? file.pipe(createGunzip({ chunkSize: CHUNK_BYTES })) : file;
  file.on('error', (error) => chunks.destroy(error));
  try {
    yield* chunks as AsyncIterable<Uint8Array>;
  } finally {
    file.destroy();
  }
}
