/** `abfss://container@account.dfs.core.windows.net/name`, and its older spelling with `wasbs`. */
import { schemeOf } from '../path.js';

export const AZURE_SCHEMES = ['abfs', 'abfss', 'wasb', 'wasbs'];

export interface BlobAddress {
  readonly container: string;
  readonly account: string;
  /** The host as it was written. Hadoop's properties for one account end with it. */
  readonly host: string;
  /** The cloud's domain, such as `core.windows.net`. */
  readonly domain: string;
  /** The path up to the blob's name. */
  readonly root: string;
  readonly name: string;
}

/** Keys and tokens go to no other hosts on the word of a path. */
const DOMAINS = [
  'core.windows.net',
  'core.chinacloudapi.cn',
  'core.usgovcloudapi.net',
  'fabric.microsoft.com',
];

const ADDRESS = /^(\w+:\/\/([\w$-]+)@(([a-z\d-]+)\.(?:dfs|blob)\.([a-z.]+)))(?:\/(.*))?$/is;

export function isBlobPath(path: string): boolean {
  return AZURE_SCHEMES.includes(schemeOf(path) ?? '');
}

export function parseBlobAddress(path: string): BlobAddress {
  const [, root, container, host, account, domain = '', name = ''] = ADDRESS.exec(path) ?? [];
  if (!DOMAINS.includes(domain.toLowerCase())) {
    throw new Error('it must be abfss://container@account.dfs.core.windows.net/path');
  }
  // A URL resolves the dots, and Azure takes a backslash for a slash.
  if (/(^|\/)\.\.?(\/|$)|\\/.test(name)) {
    throw new Error("its path must have no backslash, and no '..' or '.' as a part");
  }
  return {
    container,
    account: account.toLowerCase(),
    host,
    domain: domain.toLowerCase(),
    root: `${root}/`,
    name,
  };
}

/** One spelling for each blob. */
export function canonicalBlobPath(path: string): string {
  const { container, account, domain, name } = parseBlobAddress(path);
  return `abfss://${container}@${account}.dfs.${domain}/${name}`.replace(/\/$/, '');
}
