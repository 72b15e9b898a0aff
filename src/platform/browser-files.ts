import { SparkError } from '../errors/spark-error.js';
import type { LocalFileSystem } from './file-system.js';

/** A page has a document, a worker has only a location, and an edge runtime has neither. */
const scope = globalThis as { document?: { baseURI: string }; location?: { href: string } };

/**
 * A browser has no files of its own. A path is an address relative to the page, as in `fetch`, so
 * `resolve` hands it over to the file system of the web. What it cannot hand over is refused.
 */
export const browserFileSystem: LocalFileSystem = {
  resolve(path) {
    const base = scope.document?.baseURI ?? scope.location?.href;
    return URL.canParse(path, base) ? new URL(path, base).href : path;
  },
  realPath: (path) => Promise.resolve(path),
  personalFolders: () => [],
  makePrivate: refuse,
  removeEmptyFolders: refuse,
  status: refuse,
  list: refuse,
  readRange: refuse,
  readInto: refuse,
  stream: refuse,
  blob: refuse,
  create: refuse,
  createIfAbsent: refuse,
  rename: refuse,
  remove: refuse,
  removeFiles: refuse,
};

function refuse(): never {
  const message = 'A browser has no local files. Give a File, a Blob, bytes or a web address.';
  throw new SparkError('INVALID_ARGUMENT', message);
}
