/** Resolved paths and URLs, whose parts are divided by `/` everywhere. */

/** The scheme in lower case, as in `s3://b/x` or `dbfs:/x`. A local path has none, even `C:/x`. */
export function schemeOf(path: string): string | undefined {
  return /^(?!file:)([a-z][a-z\d+.-]+):(?=\/)/i.exec(path)?.[1].toLowerCase();
}

export function joinPath(folder: string, ...names: string[]): string {
  return [folder.replace(/\/$/, ''), ...names].join('/');
}

/** In an object's key, a part that is empty, `.` or `..` makes no folder of its own. */
export function parentOf(path: string): string {
  const parent = path.slice(0, Math.max(1, path.lastIndexOf('/')));
  return parent.replace(/(:\/\/.+?)(\/\.{0,2})+$/s, '$1');
}

/** The folders that a path lies in, from the nearest to the root or the bucket. */
export function ancestorsOf(path: string): string[] {
  const parent = parentOf(path);
  const isTop = !path.includes('/') || parent === path || parent.endsWith(':/');
  return isTop ? [] : [parent, ...ancestorsOf(parent)];
}

/** The last part of a path. The query of a web address is no part of it. */
export function nameOf(path: string): string {
  const plain = /^https?:/.test(path) ? path.replace(/[?#].*/s, '') : path;
  return plain.slice(plain.lastIndexOf('/') + 1);
}

/** Whether the path is the folder or lies under it. */
export function isWithin(path: string, folder: string): boolean {
  return `${path}/`.startsWith(joinPath(folder, ''));
}

/** The rest of a path that lies under the folder. */
export function relativePath(path: string, folder: string): string {
  return path.slice(joinPath(folder, '').length);
}
