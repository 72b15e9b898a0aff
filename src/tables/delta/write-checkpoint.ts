/** Sums a version up in one Parquet file, and removes the commits that have expired. */
import { contextOf } from '../../formats/context.js';
import { parquetWriter } from '../../formats/parquet/write/writer.js';
import { DEFAULT_SETTINGS } from '../../settings/default-settings.js';
import { joinPath } from '../../storage/path.js';
import { concatenateBytes } from '../../types/bytes.js';
import { type DataType, structType } from '../../types/data-type.js';
import { encodeUtf8 } from '../../types/utf8.js';
import type { Value } from '../../types/value.js';
import { batchesOf } from '../../vector/build.js';
import type { Action } from './actions.js';
import { featuresOf } from './features.js';
import { CHECKPOINT_SCHEMA } from './log-files.js';
import { type LogState, stateAt } from './log-state.js';
import { listLog, type Log, logFile } from './log.js';
import { durationOf, fileRetention } from './properties.js';
import type { DeltaPlace } from './snapshot.js';

const DAY = 86_400_000;

export async function writeCheckpoint(place: DeltaPlace, version: number): Promise<void> {
  const { root, context } = place;
  const { files } = context;
  const log = await listLog(root, files);
  if (!log) return;
  const state = await stateAt(log, version, context);
  const actions = actionsOf(state);
  const bytes = await encoded(actions);
  // A reader must never meet half a checkpoint.
  if (!(await files.createIfAbsent(logFile(root, version, 'checkpoint.parquet'), bytes))) return;
  const counts = {
    size: actions.length,
    sizeInBytes: bytes.length,
    numOfAddFiles: state.files.length,
  };
  // Readers do without this file, but some fail on half of one.
  const hint = joinPath(log.folder, '_last_checkpoint');
  await files.removeFiles([hint]);
  await files.createIfAbsent(hint, encodeUtf8(`${JSON.stringify({ version, ...counts })}\n`));
  await removeExpired(log, state, place);
}

function actionsOf(state: LogState): Action[] {
  const { version, protocol, metadata } = state;
  const { configuration } = metadata;
  const now = Date.now();
  const oldestRemoval = now - fileRetention(configuration);
  const oldestWrite =
    now - durationOf(configuration, 'delta.setTransactionRetentionDuration', Infinity);
  return [
    ...(featuresOf(protocol).includes('v2Checkpoint') ? [{ checkpointMetadata: { version } }] : []),
    { protocol },
    { metaData: metadata },
    ...[...state.transactions.values()]
      .filter(({ lastUpdated = now }) => lastUpdated > oldestWrite)
      .map((txn) => ({ txn })),
    ...[...state.domains.values()].map((domainMetadata) => ({ domainMetadata })),
    ...state.files.map(({ partitionValues = new Map(), modificationTime = 0, ...file }) => ({
      add: { ...file, partitionValues, modificationTime, dataChange: false },
    })),
    ...state.tombstones
      .filter(({ deletionTimestamp = 0 }) => deletionTimestamp > oldestRemoval)
      .map((file) => ({ remove: { ...file, dataChange: false } })),
  ];
}

async function encoded(actions: readonly Action[]): Promise<Uint8Array> {
  const isV2 = actions[0].checkpointMetadata !== undefined;
  const schema = structType(
    CHECKPOINT_SCHEMA.fields.filter(
      ({ name }) => name !== 'sidecar' && (isV2 || name !== 'checkpointMetadata'),
    ),
  );
  const encoder = await (await parquetWriter(schema, contextOf({}, DEFAULT_SETTINGS))).startFile();
  const rows = actions.map((action) => valueOf(action, schema) as Value[]);
  const chunks: Uint8Array[] = [];
  for (const batch of batchesOf(
    schema.fields.map(({ type }) => type),
    rows,
  )) {
    chunks.push(await encoder.push(batch));
  }
  return concatenateBytes([...chunks, await encoder.finish()]);
}

function valueOf(part: unknown, type: DataType): Value {
  if (part === undefined) return null;
  if (type.kind === 'map') {
    const map = part as ReadonlyMap<string, string | undefined>;
    return { keys: [...map.keys()], values: [...map.values()].map((value) => value ?? null) };
  }
  if (type.kind !== 'struct') return part as Value;
  return type.fields.map((field) =>
    valueOf((part as Record<string, unknown>)[field.name], field.type),
  );
}

/** The oldest version that stays has a checkpoint, so every one that stays can be read. */
async function removeExpired(log: Log, { metadata }: LogState, { context }: DeltaPlace) {
  const { configuration } = metadata;
  if (configuration?.get('delta.enableExpiredLogCleanup')?.toLowerCase() === 'false') return;
  const retention = durationOf(configuration, 'delta.logRetentionDuration', 30);
  // Going back to midnight also keeps a slow writer from taking a version that was removed.
  const cutoff = Math.floor((Date.now() - retention) / DAY) * DAY - DAY;
  const firstYoung = [...log.commits].find(
    ([, { modified }]) => modified === 0 || modified >= cutoff,
  );
  const kept = log.checkpoints.findLast(({ version }) => version <= (firstYoung?.[0] ?? Infinity));
  if (!kept) return;
  const expired = (await context.files.list(log.folder)).filter(
    ({ name }) => /^\d{20}\./.test(name) && Number(name.slice(0, 20)) < kept.version,
  );
  await context.files.removeFiles(expired.map(({ path }) => path));
}
