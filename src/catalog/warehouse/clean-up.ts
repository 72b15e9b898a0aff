import type { Commit, CommitLog } from './commit-log.js';
import type { DataFolder } from './data-folder.js';
import { fileNamesIn } from './records.js';

const HOUR = 60 * 60 * 1000;
/** How long a commit outlives its successor, for the queries and writers that began with it. */
const RETENTION = HOUR;
/** When a file that no commit names is too old to be that of a live writer. */
const ABANDONMENT = 7 * 24 * HOUR;

/** Removes old commits, the files that only they name, and what killed writers left. */
export async function cleanUp(log: CommitLog, data: DataFolder, latest: Commit): Promise<void> {
  const now = Date.now();
  const commits = (await log.list()).filter(({ number }) => number <= latest.number);
  const isOld = ({ modified }: { modified: number }) => modified > 0 && modified < now - RETENTION;
  const expiredCount = Math.max(commits.findLastIndex(isOld), 0);
  // A file that has left the catalog never comes back, so these two commits speak for all between.
  const oldestKept = await log.read(commits[expiredCount].number);
  const live = new Set([...fileNamesIn(oldestKept.records), ...fileNamesIn(latest.records)]);
  const remove = async (names: readonly string[]): Promise<void> => {
    for (const name of names) if (!live.has(name)) await data.remove(name);
  };
  for (const { number } of commits.slice(0, expiredCount)) {
    await remove(fileNamesIn((await log.read(number)).records));
    await log.remove(number);
  }
  await remove(await data.olderThan(now - ABANDONMENT));
}
