/** Replays a log up to one version. */
import { SparkError } from '../../errors/spark-error.js';
import { shownPath } from '../../errors/secrets.js';
import type { DataFile } from '../../syntax/table.js';
import type { ReadContext } from '../../formats/format.js';
import { joinPath } from '../../storage/path.js';
import { damagedLog, trustingLog } from './actions.js';
import type { Action, AddedFile, Protocol, TableMetadata } from './actions.js';
import { readActions } from './log-files.js';
import { filesOfVersion, locate, type Log } from './log.js';

export interface Snapshot {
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
const FILES_AT_ONCE = 16;

export async function snapshotAt(
  log: Log,
  version: number,
  context: ReadContext,
): Promise<Snapshot> {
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
  return { metadata, files: [...files.values()] };
}

/** The actions of each file that the version needs, from the oldest. */
async function* history(log: Log, version: number, context: ReadContext) {
  const { checkpoint, commits } = filesOfVersion(log, version);
  const folder = joinPath(log.folder, '_sidecars');
  const sidecars: DataFile[] = [];
  for await (const actions of readInOrder(checkpoint, context)) {
    for (const { sidecar } of actions) {
      if (!sidecar) continue;
      const path = trustingLog(log.folder, () => locate(sidecar.path, folder, context.files));
      sidecars.push({ path, size: sidecar.sizeInBytes });
    }
    yield actions.filter(({ remove }) => !remove);
  }
  yield* readInOrder([...sidecars, ...commits], context);
}

/** Reads several files at once, since an object store is slow to answer for each. */
async function* readInOrder(files: readonly DataFile[], context: ReadContext) {
  for (let start = 0; start < files.length; start += FILES_AT_ONCE) {
    const some = files.slice(start, start + FILES_AT_ONCE);
    yield* await Promise.all(some.map((file) => readActions(file, context)));
  }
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
