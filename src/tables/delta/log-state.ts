/** Replays a log up to one version. */
import { shownPath } from '../../errors/secrets.js';
import { SparkError } from '../../errors/spark-error.js';
import type { ReadContext } from '../../formats/format.js';
import type { Action, AddedFile, Protocol, TableMetadata } from './actions.js';
import { damagedLog, trustingLog } from './actions.js';
import { startingState } from './checkpoint.js';
import { readInOrder } from './log-files.js';
import { commitsBetween, locate, type Log } from './log.js';

export interface LogState {
  readonly protocol: Protocol;
  readonly metadata: TableMetadata;
  /** Their paths are resolved. */
  readonly files: readonly AddedFile[];
}

const NEWEST_READER_VERSION = 3;
const READER_FEATURES = [
  'columnMapping',
  'deletionVectors',
  'timestampNtz',
  'typeWidening',
  'typeWidening-preview',
  'v2Checkpoint',
  'vacuumProtocolCheck',
  'variantType',
  'variantType-preview',
];

export async function stateAt(log: Log, version: number, context: ReadContext): Promise<LogState> {
  let protocol: Protocol | undefined;
  let metadata: TableMetadata | undefined;
  const files = new Map<string, AddedFile>();
  // A file that loses rows is removed and added again, so its deletion vector is part of its key.
  const identify = ({ path: uri, deletionVector: vector }: NonNullable<Action['remove']>) => {
    const path = trustingLog(log.folder, () => locate(uri, log.root, context.files));
    return { path, key: JSON.stringify([path, vector?.pathOrInlineDv, vector?.offset]) };
  };
  for await (const actions of history(log, version, context)) {
    for (const { remove } of actions) if (remove) files.delete(identify(remove).key);
    for (const action of actions) {
      protocol = action.protocol ?? protocol;
      metadata = action.metaData ?? metadata;
      if (!action.add) continue;
      const { key, path } = identify(action.add);
      files.set(key, { ...action.add, path });
    }
  }
  if (!protocol) throw damagedLog(log.folder, `version ${version} has no protocol`);
  if (!metadata) throw damagedLog(log.folder, `version ${version} has no metadata`);
  checkProtocol(protocol, log.root);
  return { protocol, metadata, files: [...files.values()] };
}

/** The actions that build the version, from the oldest, a checkpoint or a commit at a time. */
async function* history(log: Log, version: number, context: ReadContext) {
  const { actions, nextVersion } = await startingState(log, version, context);
  yield actions;
  yield* readInOrder(commitsBetween(log, nextVersion, version), context);
}

function checkProtocol({ minReaderVersion, readerFeatures = [] }: Protocol, root: string): void {
  const table = `The Delta table ${shownPath(root)}`;
  if (minReaderVersion > NEWEST_READER_VERSION) {
    throw new SparkError(
      'DELTA_INVALID_PROTOCOL_VERSION',
      `${table} needs reader version ${minReaderVersion}, and Kindling has ${NEWEST_READER_VERSION}.`,
    );
  }
  const lacking = readerFeatures.filter((feature) => !READER_FEATURES.includes(feature));
  if (lacking.length === 0) return;
  throw new SparkError(
    'DELTA_UNSUPPORTED_FEATURES_FOR_READ',
    `${table} needs reader features that Kindling lacks: ${lacking.join(', ')}.`,
  );
}
