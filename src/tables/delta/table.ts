/** Delta Lake: Parquet files, and a log that says which of them, and of their rows, are the table. */
import { SparkError } from '../../errors/spark-error.js';
import { contextOf } from '../../formats/context.js';
import type { ReadContext } from '../../formats/format.js';
import { checkParquetReading } from '../../formats/parquet/options.js';
import type { Snapshot } from '../../syntax/snapshot.js';
import { pathsOf, shownPaths, type TableAddress } from '../address.js';
import type { FileSplit } from '../files/scan.js';
import type { TableKind } from '../kind.js';
import { stateAt } from './log-state.js';
import { deltaScanning } from './reader.js';
import { snapshotOfFiles } from './snapshot.js';
import { findVersion } from './time-travel.js';

/** A write needs more than a `Change` can say, and begins in `row-write.ts`. */
export const deltaKind: TableKind<FileSplit<number>> = {
  table: (address, settings) => ({
    name: shownPaths(pathsOf(address)),
    capabilities: [],
    snapshot: () => deltaSnapshot(address, contextOf(address.options, settings)),
  }),
  ...deltaScanning,
};

async function deltaSnapshot(address: TableAddress, context: ReadContext): Promise<Snapshot> {
  const { options } = context;
  options.refuse({ paths: [] });
  checkParquetReading(context);
  if (address.schema) {
    const message = 'A Delta table has a schema of its own. Read it with none, then cast.';
    throw new SparkError('DELTA_UNSUPPORTED_SCHEMA_DURING_READ', message);
  }
  const paths = pathsOf(address);
  if (paths.length !== 1) {
    throw new SparkError('INVALID_ARGUMENT', 'Give one path: the folder of the Delta table.');
  }
  const { log, version } = await findVersion(paths[0], context);
  const place = { name: shownPaths(paths), root: log.root, options: address.options, context };
  // The options that bound a change feed, or pace a stream, mean nothing to other reads.
  if (options.flag('readChangeFeed') ?? options.flag('readChangeData')) {
    return (await import('./change-feed.js')).changeFeed(place, log);
  }
  if (options.flag('kindling.history'))
    return (await import('./history.js')).historyOf(log, context);
  const state = await stateAt(log, version, context);
  return snapshotOfFiles(place, state, state.files);
}
