import { SparkError } from '../errors/spark-error.js';
import { didYouMean } from '../errors/suggest.js';
import { FORMATS } from '../formats/formats.js';
import type { Table } from '../logical/table.js';
import type { Settings } from '../settings/settings.js';
import type { TableAddress } from './address.js';
import { folderKind } from './folder/table.js';
import type { TableKind } from './kind.js';

interface Registration {
  /** Each kind loads, with its libraries, on first use. */
  load(): Promise<TableKind>;
  /** Whether its options say where a table's rows are, so that the catalog never keeps them. */
  readonly isAlwaysExternal?: boolean;
}

export const TABLE_KINDS = new Map<string, Registration>([
  ['delta', { load: async () => (await import('./delta/table.js')).deltaKind }],
  [
    'iceberg',
    { load: async () => (await import('./iceberg/table.js')).icebergKind, isAlwaysExternal: true },
  ],
  [
    'jdbc',
    { load: async () => (await import('./jdbc/table.js')).jdbcKind, isAlwaysExternal: true },
  ],
  ...[...FORMATS].map(
    ([name, load]) => [name, { load: async () => folderKind(await load()) }] as const,
  ),
]);

/** Whether `USING` knows the name. */
export function isTableKind(name: string): boolean {
  return TABLE_KINDS.has(name.toLowerCase());
}

export async function loadKind(name: string): Promise<TableKind> {
  const key = name.toLowerCase();
  const registration = TABLE_KINDS.get(key);
  if (registration) return registration.load();
  const message = `There is no format named '${name}'.${didYouMean(name, TABLE_KINDS.keys())}`;
  throw new SparkError('DATA_SOURCE_NOT_FOUND', message);
}

export async function tableAt(address: TableAddress, settings: Settings): Promise<Table> {
  return (await loadKind(address.format)).table(address, settings);
}
