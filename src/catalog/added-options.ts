import { notImplemented, SparkError } from '../errors/spark-error.js';
import { OptionReader } from '../functions/records/options.js';
import type { Options } from '../syntax/snapshot.js';
import { isDelta, type StoredTable } from './entries.js';
import { nameText } from './names.js';

const TEXT_FORMATS = ['csv', 'json', 'text', 'xml'];

/** Checks the options that a reader or a writer adds to those of a table in the catalog. */
export function checkAddedOptions(table: StoredTable, options: Options): void {
  const keys = Object.keys(options);
  if (keys.length === 0) return;
  if (isDelta(table)) {
    if (!table.rows || !keys.some((key) => /asof$|^readchange/.test(key))) return;
    const message = `${nameText(table.name)} has no versions yet. It gets a Delta log at its next change.`;
    throw new SparkError('DELTA_VERSION_NOT_FOUND', message);
  }
  const repeated = keys.find((key) => (table.options[key] ?? options[key]) !== options[key]);
  if (repeated !== undefined) {
    const message = `${nameText(table.name)} has an option ${repeated} of its own, with another value.`;
    throw new SparkError('INVALID_OPTIONS', message);
  }
  if (!table.rows) return;
  // Its rows are in no files of that format, which these would choose or read anew.
  if (TEXT_FORMATS.includes(table.format.toLowerCase())) {
    throw notImplemented(`a reader's options for a ${table.format} table with no LOCATION`);
  }
  new OptionReader(options).refuse({ pathGlobFilter: [], modifiedAfter: [], modifiedBefore: [] });
}
