import type { DataFolder } from '../../tables/warehouse/data-folder.js';
import type { CommitLog, LogPosition } from './commit-log.js';
import { fileNamesIn } from './records.js';

const HOUR = 60 * 60 * 1000;
/** How long a commit outlives its successor, for the queries and writers that began with it. */
const RETENTION = HOUR;
/** When a file that no commit names is too old to be that of a live writer. */
const ABANDONMENT = 7 * 24 * HOUR;

/**
 * Removes old commits, the files that only they name, and what killed writers left.
 * Gives the number of commits that stay.
 */
export async function cleanUp(
  log: CommitLog,
  data: DataFolder,
  latest: LogPosition,
): Promise<number> {
  const now = Date.now();
  const commits = (await log.list()).filter(({ number }) => number <= latest.number);
  const isOld = ({ modified }: { modified: number }) => modified > 0 && modified < now - RETENTION;
  const expired = commits.slice(0, Math.max(commits.findLastIndex(isOld), 0));
  // A file that has left the catalog never comes back, so these two commits speak for all between.
  const oldestKept = await log.positionAt(commits[expired.length].number);
  const live = new Set(
    [oldestKept, latest].flatMap(({ records }) => fileNamesIn(records.values())),
  );
  const remove = (names: readonly string[]) => data.remove(names.filter((name) => !live.has(name)));
  for (const { number } of expired) {
    await remove(fileNamesIn((await log.read(number)).records));
    if (number < oldestKept.checkpoint) await log.remove(number);
  }
  await remove(await data.olderThan(now - ABANDONMENT));
  return latest.number - oldestKept.checkpoint + 1;
}
