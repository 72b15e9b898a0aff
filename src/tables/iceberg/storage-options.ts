/** The properties by which Iceberg reaches object stores, as the Hadoop properties that `Files` takes. */
import { notImplemented } from '../../errors/spark-error.js';
import type { Options } from '../../syntax/snapshot.js';

export type Properties = Readonly<Partial<Record<string, string>>>;

const HADOOP_NAMES = new Map([
  ['s3.endpoint', 'fs.s3a.endpoint'],
  ['s3.path-style-access', 'fs.s3a.path.style.access'],
  ['s3.access-key-id', 'fs.s3a.access.key'],
  ['s3.secret-access-key', 'fs.s3a.secret.key'],
  ['s3.session-token', 'fs.s3a.session.token'],
  ['s3.region', 'fs.s3a.endpoint.region'],
  ['client.region', 'fs.s3a.endpoint.region'],
]);

/** Each would have requests made under another identity, or to another place. */
const UNBUILT =
  /^(s3\.(remote-signing-enabled|access-grants\.enabled|access-points\..*|sse\.key)|client\.(factory|credentials-provider|assume-role\.arn)|adls\.(connection-string\..*|token))$/;

export function storageOptionsOf(properties: Properties): Options {
  const options = new Map<string, string>();
  for (const [key, value = ''] of Object.entries(properties)) {
    const isWriteKey = key === 's3.sse.key' && properties['s3.sse.type'] !== 'custom';
    if (UNBUILT.test(key) && value !== 'false' && !isWriteKey) {
      throw notImplemented(`the Iceberg property ${key}`);
    }
    const name = hadoopNameOf(key, properties);
    if (name !== undefined) options.set(name.toLowerCase(), value);
  }
  return Object.fromEntries(options);
}

function hadoopNameOf(key: string, properties: Properties): string | undefined {
  const hostOf = (account = '') =>
    account.includes('.') ? account : `${account}.dfs.core.windows.net`;
  if (key === 'adls.auth.shared-key.account.key') {
    return `fs.azure.account.key.${hostOf(properties['adls.auth.shared-key.account.name'])}`;
  }
  const account = /^adls\.sas-token\.(.+)/.exec(key)?.[1];
  if (account) return `fs.azure.sas.fixed.token.${hostOf(account)}`;
  return HADOOP_NAMES.get(key) ?? /^hadoop\.(fs\..+)/.exec(key)?.[1];
}
