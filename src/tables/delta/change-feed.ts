/** The rows that some versions of a table inserted, updated and deleted. */
import { SparkError } from '../../errors/spark-error.js';
import type { Snapshot } from '../../syntax/snapshot.js';
import { BIGINT, type Field, STRING, TIMESTAMP, typeName } from '../../types/data-type.js';
import { parseTimestamp } from '../../types/datetime-text.js';
import { floorDivideExact, multiplyExact } from '../../types/exact.js';
import { zoneOf } from '../../types/time-zone.js';
import type { Action, RemovedFile } from './actions.js';
import { deltaColumnsOf } from './columns.js';
import { readInOrder } from './log-files.js';
import { located, stateAt } from './log-state.js';
import { commitsBetween, type Log } from './log.js';
import { isEnabled } from './properties.js';
import { isReadableAs } from './schema-merge.js';
import { type DeltaPlace, type Format, type ScannedFile, snapshotOfFiles } from './snapshot.js';
import { commitsFromNewest } from './time-travel.js';

export const CHANGE_TYPE: Field = { name: '_change_type', type: STRING, nullable: true };
export const COMMIT_COLUMNS: readonly Field[] = [
  { name: '_commit_version', type: BIGINT, nullable: true },
  { name: '_commit_timestamp', type: TIMESTAMP, nullable: true },
];

export async function changeFeed(place: DeltaPlace, log: Log): Promise<Snapshot> {
  const { context } = place;
  const times = new Map<number, number>();
  for await (const { version, time } of commitsFromNewest(log, context)) times.set(version, time);
  const [first, last] = rangeOf(place, log, times);
  // Under column mapping the feed has the columns of its last version, and else today's.
  const latest = await stateAt(log, log.latestVersion, context);
  const isMapped =
    (latest.metadata.configuration?.get('delta.columnMapping.mode') ?? 'none') !== 'none';
  const format = isMapped && last < latest.version ? await stateAt(log, last, context) : latest;
  let current: Format = await stateAt(log, first, context);
  const files: (ScannedFile & { readonly version: number })[] = [];
  let version = first;
  for await (const actions of readInOrder(commitsBetween(log, first, last), context)) {
    const before = current;
    for (const { metaData: metadata = current.metadata, protocol = current.protocol } of actions) {
      current = { metadata, protocol };
    }
    if (version === first || current.metadata !== before.metadata) {
      checkRecorded(current, format, version, place);
    }
    for (const file of await changedFiles(actions, place)) files.push({ ...file, version });
    version++;
  }
  return snapshotOfFiles(place, format, files, {
    inFiles: CHANGE_TYPE,
    ofFiles: COMMIT_COLUMNS,
    valuesOf: (file) => [file.version, multiplyExact(times.get(file.version) ?? 0, 1000)],
  });
}

function rangeOf({ context, name }: DeltaPlace, log: Log, times: ReadonlyMap<number, number>) {
  const { options, settings } = context;
  if ((options.text('versionAsOf') ?? options.text('timestampAsOf')) !== undefined) {
    const message = 'A change feed takes startingVersion and endingVersion, and no time travel.';
    throw new SparkError('INVALID_TIME_TRAVEL_SPEC', message);
  }
  const newestFirst = [...times];
  const boundOf = (side: 'starting' | 'ending') => {
    const [version, text] = [options.integer(`${side}Version`), options.text(`${side}Timestamp`)];
    if (text === undefined) return version;
    if (version !== undefined) {
      const message = `Give only one of ${side}Version and ${side}Timestamp.`;
      throw new SparkError('DELTA_MULTIPLE_CDC_BOUNDARY', message);
    }
    const micros = parseTimestamp(text, zoneOf(settings.timeZone));
    if (micros === undefined) {
      throw new SparkError('DELTA_TIMESTAMP_INVALID', `'${text}' is not a timestamp.`);
    }
    const wanted = floorDivideExact(micros, 1000);
    if (newestFirst[0][1] < wanted) {
      const message = `${text} is after the last commit of ${name}.`;
      throw new SparkError('DELTA_TIMESTAMP_GREATER_THAN_COMMIT', message);
    }
    const found =
      side === 'starting'
        ? newestFirst.findLast(([, time]) => time >= wanted)
        : newestFirst.find(([, time]) => time <= wanted);
    if (found) return found[0];
    const message = `${text} is before the oldest commit of ${name}.`;
    throw new SparkError('DELTA_TIMESTAMP_EARLIER_THAN_COMMIT_RETENTION', message);
  };
  const [first, last = log.latestVersion] = [boundOf('starting'), boundOf('ending')];
  if (first === undefined) {
    const message = 'A change feed needs startingVersion or startingTimestamp.';
    throw new SparkError('DELTA_NO_START_FOR_CDC_READ', message);
  }
  if (first > log.latestVersion) {
    const message = `${name} has no version ${first}. Its latest is ${log.latestVersion}.`;
    throw new SparkError('DELTA_INVALID_CDC_RANGE', message);
  }
  if (first >= 0 && first <= last) return [first, Math.min(last, log.latestVersion)];
  const message = `The versions from ${first} to ${last} are no range.`;
  throw new SparkError('DELTA_INVALID_CDC_RANGE', message);
}

function checkRecorded(own: Format, wanted: Format, version: number, { name }: DeltaPlace): void {
  if (!isEnabled(own.metadata.configuration, 'delta.enableChangeDataFeed')) {
    const message = `${name} kept no change feed at version ${version}. Set delta.enableChangeDataFeed to true, and read from that version on.`;
    throw new SparkError('DELTA_MISSING_CHANGE_DATA', message);
  }
  const [from, to] = [own, wanted].map((it) => deltaColumnsOf(it.metadata, it.protocol));
  const [before, after] = [own, wanted].map(({ metadata }) => metadata.partitionColumns.join());
  const isCompatible =
    isReadableAs(from.visible, to.visible) && isReadableAs(from.stored, to.stored);
  if (isCompatible && before === after) return;
  const message = `At version ${version}, ${name} was ${typeName(from.visible)}, which cannot be read as ${typeName(to.visible)}. Read the feed in two parts.`;
  throw new SparkError('DELTA_CHANGE_DATA_FEED_INCOMPATIBLE_DATA_SCHEMA', message);
}

/** A commit that has change files says all in them. Otherwise its files are its changes. */
async function changedFiles(actions: readonly Action[], { root, context }: DeltaPlace) {
  const recorded = actions.flatMap(({ cdc }) => cdc ?? []);
  if (recorded.length > 0) return recorded.map((file) => located(file, root, context));
  if (actions.some(isIdleMerge)) return [];
  const byPath = (files: readonly RemovedFile[]) =>
    new Map(files.filter((it) => it.dataChange !== false).map((it) => [it.path, it]));
  const added = byPath(actions.flatMap(({ add }) => add ?? []));
  const removed = byPath(actions.flatMap(({ remove }) => remove ?? []));
  const files: ScannedFile[] = [];
  for (const [changeType, own, others] of [
    ['insert', added, removed],
    ['delete', removed, added],
  ] as const) {
    for (const [path, action] of own) {
      // A file that is both removed and added changed only by its deletion vector.
      const within = others.get(path)?.deletionVector;
      if (others.has(path) && !within) continue;
      const file = located(action, root, context);
      const size = file.size ?? (await context.files.status(file.location))?.size ?? 0;
      files.push({ ...file, size, within, changeType });
    }
  }
  return files;
}

/** Spark's MERGE rewrites the files that have matches, even if no clause then changes a row. */
function isIdleMerge({ commitInfo }: Action): boolean {
  if (commitInfo?.operation !== 'MERGE') return false;
  const metrics = commitInfo.operationMetrics as
    Readonly<Record<string, unknown>> | null | undefined;
  return ['Inserted', 'Updated', 'Deleted'].every(
    (verb) => metrics?.[`numTargetRows${verb}`] === '0',
  );
}
