/** The version that `versionAsOf`, `timestampAsOf` or the end of a path asks for. */
import { shownPath } from '../../errors/secrets.js';
import { SparkError } from '../../errors/spark-error.js';
import type { ReadContext } from '../../formats/format.js';
import type { FileStatus } from '../../platform/file-system.js';
import { formatLocalTimestamp, parseTimestamp } from '../../types/datetime-text.js';
import { floorDivideExact, multiplyExact } from '../../types/exact.js';
import { zoneOf } from '../../types/time-zone.js';
import { damagedLog } from './actions.js';
import { readActions } from './log-files.js';
import { stateAt } from './log-state.js';
import { listLog, type Log, notADeltaTable } from './log.js';

/** `orders@v3`, or `orders@20240601120000000` for a time to the millisecond. */
const PATH_WITH_VERSION = /^(.+)@(?:[vV](\d+)|(\d{17}))$/;
const COMPACT_TIME = /^(....)(..)(..)(..)(..)(..)/;

interface Wanted {
  readonly version?: number;
  readonly timestamp?: string;
}

export async function findVersion(
  path: string,
  context: ReadContext,
): Promise<{ log: Log; version: number }> {
  const { files, options } = context;
  const root = files.resolve(path);
  // A table's own name may end as a version does.
  const named = await listLog(root, files);
  const suffix = named ? null : PATH_WITH_VERSION.exec(root);
  const log = suffix ? await listLog(files.resolve(suffix[1]), files) : named;
  if (!log) throw notADeltaTable(root);
  const wishes: Wanted[] = [
    { version: options.integer('versionAsOf') },
    { timestamp: options.text('timestampAsOf') },
    { version: suffix?.[2] ? Number(suffix[2]) : undefined },
    { timestamp: suffix?.at(3)?.replace(COMPACT_TIME, '$1-$2-$3 $4:$5:$6.') },
  ].filter(({ version, timestamp }) => (version ?? timestamp) !== undefined);
  if (wishes.length > 1) {
    const message = 'Give only one of versionAsOf, timestampAsOf and a version in the path.';
    throw new SparkError('INVALID_TIME_TRAVEL_SPEC', message);
  }
  return { log, version: await versionFor(wishes.at(0) ?? {}, log, context) };
}

async function versionFor({ version, timestamp }: Wanted, log: Log, context: ReadContext) {
  if (timestamp !== undefined) return versionAtTime(timestamp, log, context);
  if (version === undefined) return log.latestVersion;
  if (version >= 0 && version <= log.latestVersion) return version;
  const message = `${shownPath(log.root)} has no version ${version}. Its latest is ${log.latestVersion}.`;
  throw new SparkError('DELTA_VERSION_NOT_FOUND', message);
}

/** The last version made by then. A later time than the last commit's has no settled answer yet. */
async function versionAtTime(text: string, log: Log, context: ReadContext): Promise<number> {
  const zone = zoneOf(context.settings.timeZone);
  const micros = parseTimestamp(text, zone);
  if (micros === undefined) {
    throw new SparkError('DELTA_TIMESTAMP_INVALID', `'${text}' is not a timestamp.`);
  }
  const wanted = floorDivideExact(micros, 1000);
  const commitAt = (time: number) =>
    `commit of ${shownPath(log.root)}, at ${formatLocalTimestamp(zone.toLocal(multiplyExact(time, 1000)))}`;

  let earliest: number | undefined;
  for await (const { version, time } of commitsFromNewest(log, context)) {
    if (version === log.latestVersion && time < wanted) {
      const message = `${text} is after the last ${commitAt(time)}. Ask for version ${version}.`;
      throw new SparkError('DELTA_TIMESTAMP_GREATER_THAN_COMMIT', message);
    }
    if (time <= wanted) return version;
    earliest = time;
  }
  if (earliest === undefined) throw damagedLog(log.folder, 'it has no commits to tell the time by');
  const message = `${text} is before the oldest ${commitAt(earliest)}.`;
  throw new SparkError('DELTA_TIMESTAMP_EARLIER_THAN_COMMIT_RETENTION', message);
}

/** A commit's time is that of its file, until the table begins to record times inside commits. */
export async function* commitsFromNewest(log: Log, context: ReadContext) {
  const { configuration } = (await stateAt(log, log.latestVersion, context)).metadata;
  const firstRecorded =
    configuration?.get('delta.enableInCommitTimestamps')?.toLowerCase() === 'true'
      ? Number(configuration.get('delta.inCommitTimestampEnablementVersion') ?? 0)
      : Infinity;
  // Clocks differ between writers, but a later version never has an earlier time.
  let previous = -Infinity;
  const commits = [...log.commits].map(([version, file]) => {
    previous = Math.max(Math.floor(file.modified), previous + 1);
    return { version, file, time: previous };
  });
  for (const { version, file, time } of commits.reverse()) {
    yield {
      version,
      file,
      time: version < firstRecorded ? time : await recordedTime(file, context),
    };
  }
}

async function recordedTime(commit: FileStatus, context: ReadContext): Promise<number> {
  const actions = await readActions(commit, context);
  const time = actions.find(({ commitInfo }) => commitInfo)?.commitInfo?.inCommitTimestamp;
  if (typeof time !== 'number')
    throw damagedLog(commit.path, 'the commit has no inCommitTimestamp');
  return time;
}
