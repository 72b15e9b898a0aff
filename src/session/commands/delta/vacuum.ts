import { SparkError } from '../../../errors/spark-error.js';
import { setting } from '../../../settings/settings.js';
import { parentOf } from '../../../storage/path.js';
import type { Vacuum } from '../../../syntax/delta.js';
import type { Relation } from '../../../syntax/relation.js';
import { commit, type Operation } from '../../../tables/delta/commit.js';
import { sum } from '../../../tables/delta/metrics.js';
import { fileRetention } from '../../../tables/delta/properties.js';
import { findGarbage } from '../../../tables/delta/vacuum.js';
import type { StatementRun } from '../../statement-run.js';
import { locationText } from '../inspect/details.js';
import { output } from '../output.js';
import { openWritable, requireDelta } from './subject.js';

const HOUR = 3_600_000;
const GUARD = 'spark.databricks.delta.retentionDurationCheck.enabled';
const MOST_LISTED_FILES = 1000;

export async function vacuum(
  { name, retainedHours, isDryRun, isLite }: Vacuum,
  run: StatementRun,
): Promise<Relation> {
  const found = requireDelta(name, 'VACUUM', run);
  const { table, entry } = await openWritable(found, run);
  const safe = fileRetention(table.state.metadata.configuration);
  const retention = retainedHours === undefined ? safe : retainedHours * HOUR;
  if (retention < safe && setting(run.settings, GUARD)) {
    const message = `${table.name} keeps files for ${safe / HOUR} hours. Removing younger ones can break running queries and writers. If there are none, set ${GUARD} to false.`;
    throw new SparkError('DELTA_VACUUM_RETENTION_PERIOD_TOO_SHORT', message);
  }
  const { files, folders } = await findGarbage(table, Date.now() - retention, isLite);
  const paths = files.map(({ path }) => path);
  if (isDryRun)
    return output(
      ['path'],
      paths.slice(0, MOST_LISTED_FILES).map((path) => [locationText(path)]),
    );

  const record = async (operation: Operation) =>
    commit(
      (await openWritable(entry ? { entry } : found, run)).table,
      { operation },
      run.inputs.options,
    );
  await record({
    name: 'VACUUM START',
    parameters: {
      retentionCheckEnabled: setting(run.settings, GUARD),
      defaultRetentionMillis: safe,
      specifiedRetentionMillis: retainedHours === undefined ? undefined : retention,
    },
    metrics: {
      numFilesToDelete: files.length,
      sizeOfDataToDelete: sum(files.map(({ size }) => size)),
    },
  });
  await table.context.files.removeFiles(paths);
  // A folder that was empty before may be one that a writer has just made.
  const emptied = new Set(paths.map(parentOf));
  for (const folder of folders) if (emptied.has(folder)) emptied.add(parentOf(folder));
  await table.context.files.removeEmptyFolders(folders.filter((folder) => emptied.has(folder)));
  await record({
    name: 'VACUUM END',
    parameters: { status: 'COMPLETED' },
    metrics: { numDeletedFiles: files.length },
  });
  return output(['path'], [[locationText(table.root)]]);
}
