/** The tables of tables.zip, or those that `.ci/iceberg` has just had written. */
import { readFileSync } from 'node:fs';
import { unzipSync } from 'fflate';
import { folderOf, sessionWith } from '../reading.js';

export const CATALOG = { 'spark.sql.catalog.lake': 'org.apache.iceberg.spark.SparkCatalog' };

const archive = process.env.KINDLING_TEST_ICEBERG ?? new URL('tables.zip', import.meta.url);
const contents = Object.entries(unzipSync(readFileSync(archive)));

/** A copy of the files whose paths start so. */
export function unpack(prefix = '') {
  const wanted = contents.filter(([name]) => name.startsWith(prefix) && !name.endsWith('/'));
  return folderOf(Object.fromEntries(wanted));
}

export function sessionAt(root: string, settings = {}) {
  return sessionWith({
    ...CATALOG,
    'spark.sql.catalog.lake.type': 'hadoop',
    'spark.sql.catalog.lake.warehouse': `${root}/warehouse`,
    ...settings,
  });
}
