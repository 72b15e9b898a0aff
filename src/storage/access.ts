/** The setting `kindling.allowedPaths`, which confines a session to some folders and URLs. */
import { SparkError } from '../errors/spark-error.js';
import { shownPath } from '../errors/secrets.js';
import { localFiles } from '../platform/index.js';
import { setting, type Settings } from '../settings/settings.js';
import { canonicalBlobPath, isBlobPath } from './azure/address.js';
import { isWithin, schemeOf } from './path.js';

const KEY = 'kindling.allowedPaths';

export function isConfined(settings: Settings): boolean {
  return setting(settings, KEY).trim() !== '*';
}

/** Takes a resolved path. A local one is judged by where its symbolic links lead. */
export async function isAllowed(path: string, settings: Settings): Promise<boolean> {
  if (!isConfined(settings)) return true;
  const isRemote = schemeOf(path) !== undefined;
  const roots = setting(settings, KEY)
    .split(',')
    .map((root) => root.trim())
    .filter((root) => root !== '' && (schemeOf(root) !== undefined) === isRemote);
  if (roots.length === 0) return false;
  const [place, ...allowed] = await Promise.all([path, ...roots].map(canonical));
  return place !== undefined && allowed.some((root) => root !== undefined && isWithin(place, root));
}

export async function checkAccess(path: string, settings: Settings): Promise<void> {
  if (await isAllowed(path, settings)) return;
  const message = `This session cannot reach ${shownPath(path)}: the setting ${KEY} does not allow it.`;
  throw new SparkError('FORBIDDEN_OPERATION', message);
}

/** One spelling for each place, or `undefined` where it is unclear which place is meant. */
async function canonical(path: string): Promise<string | undefined> {
  try {
    if (schemeOf(path) === undefined) return await localFiles.realPath(localFiles.resolve(path));
    // A key is plain text, in which `?` and `%` mean nothing.
    if (/^s3[an]?:/i.test(path)) return path.replace(/^\w+/, 's3');
    if (isBlobPath(path)) return canonicalBlobPath(path);
    const { protocol, host, pathname } = new URL(path);
    // Servers differ on whether an escaped slash or a `;` ends a part, and so on what `..` undoes.
    const isUnclear = /(^|[/\\])\.\.([/\\;]|$)/.test(decodeURIComponent(pathname));
    return isUnclear ? undefined : `${protocol}//${host}${pathname}`;
  } catch {
    return undefined;
  }
}
