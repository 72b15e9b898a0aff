/** Adds a version to a table's log, after those that other writers have added meanwhile. */
import { throwIfCancelled } from '../../errors/cancelled.js';
import { SparkError } from '../../errors/spark-error.js';
import { warn } from '../../platform/index.js';
import { setting } from '../../settings/settings.js';
import { encodeUtf8 } from '../../types/utf8.js';
import { writing } from '../files/write-failure.js';
import { type Action, actionText, type TableMetadata } from './actions.js';
import { checkNoConflict, type ReadSet } from './conflicts.js';
import { type StoredDefinition, storedDefinitionOf } from './definition.js';
import { checkWritable } from './features.js';
import { readActions } from './log-files.js';
import { logFile } from './log.js';
import type { OpenTable } from './open-table.js';
import { isEnabled } from './properties.js';

/** What DESCRIBE HISTORY says of a version. */
export interface Operation {
  readonly name: string;
  /** A value that is not text is recorded as JSON. */
  readonly parameters?: Readonly<Record<string, unknown>>;
  readonly metrics?: Readonly<Record<string, number>>;
}

export interface Commit {
  readonly operation: Operation;
  /** Only what differs from the table's present definition is written. */
  readonly definition?: StoredDefinition;
  readonly actions?: readonly Action[];
  readonly reads?: ReadSet;
}

export interface CommitControl {
  readonly signal?: AbortSignal;
  /** Hears `true` before an attempt, and `false` once it is certain to have failed. */
  onAttempt?(mayHaveCommitted: boolean): void;
}

const CHECKPOINT_INTERVAL = 10;
const COMMIT_TIMES = 'delta.enableInCommitTimestamps';

/** Gives the new version. */
export async function commit(
  table: OpenTable,
  draft: Commit,
  control: CommitControl = {},
): Promise<number> {
  const { root, context, state } = table;
  const format = draft.definition ?? state;
  if (format) checkWritable(format.protocol, table.name);
  const changes = [...definitionActions(table, draft.definition), ...(draft.actions ?? [])];
  checkAppendOnly(table, changes);
  await table.beforeWrite();
  await checkSameTable(table);
  const info = commitInfoOf(table, draft);
  const recordsTimes = isEnabled(format?.metadata.configuration, COMMIT_TIMES);
  let lastTime = recordsTimes ? await lastCommitTime(table) : 0;
  for (let version = (state?.version ?? -1) + 1; ; version++) {
    throwIfCancelled(control.signal);
    const time = Math.max(Date.now(), lastTime + 1);
    const commitInfo = {
      inCommitTimestamp: recordsTimes ? time : undefined,
      timestamp: time,
      ...info,
    };
    const starts = recordsTimes && state && !isEnabled(state.metadata.configuration, COMMIT_TIMES);
    const actions = changes.map((action) =>
      starts && action.metaData
        ? { metaData: withFirstTime(action.metaData, version, time) }
        : action,
    );
    const bytes = encodeUtf8(
      [{ commitInfo }, ...actions].map((it) => `${actionText(it)}\n`).join(''),
    );
    const path = logFile(root, version, 'json');
    control.onAttempt?.(true);
    if (!(await writing(root, () => context.files.createIfAbsent(path, bytes)))) {
      const winner = await readActions({ path, size: 0 }, context);
      const theirs = winner.find((action) => action.commitInfo)?.commitInfo;
      // A store that repeats a request whose answer was lost finds the file of the first.
      if (theirs?.txnId !== info.txnId) {
        control.onAttempt?.(false);
        checkNoConflict(table, changes, draft.reads, { version, actions: winner });
        lastTime = Number(theirs?.inCommitTimestamp ?? lastTime);
        continue;
      }
    }
    await checkpointIfDue(table, version, format?.metadata);
    return version;
  }
}

export function appendOnlyError(table: string): SparkError {
  const message = `${table} has the property delta.appendOnly, so its rows cannot be removed or changed.`;
  return new SparkError('DELTA_CANNOT_MODIFY_APPEND_ONLY', message);
}

function checkAppendOnly({ name, state }: OpenTable, changes: readonly Action[]): void {
  if (!isEnabled(state?.metadata.configuration, 'delta.appendOnly')) return;
  if (changes.some(({ remove }) => remove?.dataChange)) throw appendOnlyError(name);
}

function definitionActions({ state }: OpenTable, next: StoredDefinition | undefined): Action[] {
  if (!next) return [];
  const present = state && storedDefinitionOf(state);
  const spelled = ({
    protocol,
    metadata,
    clustering,
  }: Partial<StoredDefinition> = {}): Action[] => [
    { protocol },
    { metaData: metadata },
    { domainMetadata: clustering },
  ];
  const clustering =
    next.clustering ?? (present?.clustering && { ...present.clustering, removed: true });
  const before = spelled(present).map(actionText);
  return spelled({ ...next, clustering }).filter((action, at) => actionText(action) !== before[at]);
}

function commitInfoOf({ state, context }: OpenTable, { operation, actions = [], reads }: Commit) {
  const asTexts = (values: Readonly<Record<string, unknown>> = {}) =>
    Object.fromEntries(
      Object.entries(values).map(([key, it]) => [
        key,
        typeof it === 'string' ? it : JSON.stringify(it),
      ]),
    );
  const changesRows = actions.some(({ add, remove }) => (add ?? remove)?.dataChange);
  return {
    operation: operation.name,
    operationParameters: asTexts(operation.parameters),
    readVersion: state?.version,
    isolationLevel: changesRows || !reads ? 'Serializable' : 'SnapshotIsolation',
    isBlindAppend: !reads && !actions.some(({ remove }) => remove),
    operationMetrics: asTexts(operation.metrics),
    userMetadata:
      context.options.text('userMetadata') ??
      (setting(context.settings, 'spark.databricks.delta.commitInfo.userMetadata') || undefined),
    engineInfo: 'Kindling',
    txnId: crypto.randomUUID(),
  };
}

/** Another program may have removed the folder, and perhaps made a new table in it. */
async function checkSameTable({ log, name, context }: OpenTable): Promise<void> {
  const known = log?.commits.get(log.latestVersion);
  if (!known) return;
  const [found] = await context.files.list(log?.folder ?? '', known.name);
  if (found?.size === known.size && found.modified === known.modified) return;
  const message = `${name} was removed or replaced while this statement ran. Nothing was committed.`;
  throw new SparkError('DELTA_METADATA_CHANGED', message);
}

async function lastCommitTime({ log, context }: OpenTable): Promise<number> {
  const last = log?.commits.get(log.latestVersion);
  if (!last) return 0;
  const info = (await readActions(last, context)).find((action) => action.commitInfo)?.commitInfo;
  return Math.floor(Number(info?.inCommitTimestamp ?? last.modified));
}

function withFirstTime(metadata: TableMetadata, version: number, time: number): TableMetadata {
  const configuration = new Map(metadata.configuration)
    .set('delta.inCommitTimestampEnablementVersion', String(version))
    .set('delta.inCommitTimestampEnablementTimestamp', String(time));
  return { ...metadata, configuration };
}

/** The commit stands whatever happens here. */
async function checkpointIfDue(table: OpenTable, version: number, metadata?: TableMetadata) {
  const interval = Number(
    metadata?.configuration?.get('delta.checkpointInterval') ?? CHECKPOINT_INTERVAL,
  );
  if (version === 0 || version % interval !== 0) return;
  try {
    await (await import('./write-checkpoint.js')).writeCheckpoint(table, version);
  } catch (error) {
    warn(
      `Version ${version} of ${table.name} was committed, but has no checkpoint: ${String(error)}`,
    );
  }
}
