/** Replays a log up to one version. */
import { shownPath } from '../../errors/secrets.js';
import { SparkError } from '../../errors/spark-error.js';
import type { ReadContext } from '../../formats/format.js';
import type {
  AddedFile,
  AppTransaction,
  DomainMetadata,
  Protocol,
  RemovedFile,
  TableMetadata,
} from './actions.js';
import { damagedLog, trustingLog } from './actions.js';
import { startingState } from './checkpoint.js';
import { readInOrder } from './log-files.js';
import { commitsBetween, locate, type Log } from './log.js';

/** A file's action, and where its URI leads. */
export type Located<File> = File & { readonly location: string };
export type LiveFile = Located<AddedFile>;

export interface LogState {
  readonly version: number;
  readonly protocol: Protocol;
  readonly metadata: TableMetadata;
  readonly files: readonly LiveFile[];
  /** The files that earlier versions may still need. */
  readonly tombstones: readonly Located<RemovedFile>[];
  /** By the id of the application. */
  readonly transactions: ReadonlyMap<string, AppTransaction>;
  readonly domains: ReadonlyMap<string, DomainMetadata>;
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
  const files = new Map<string, LiveFile>();
  const tombstones = new Map<string, Located<RemovedFile>>();
  const transactions = new Map<string, AppTransaction>();
  const domains = new Map<string, DomainMetadata>();
  for await (const actions of history(log, version, context)) {
    for (const { remove } of actions) {
      if (!remove) continue;
      const file = located(remove, log.root, context);
      files.delete(fileKey(file));
      tombstones.set(fileKey(file), file);
    }
    for (const { add, txn, domainMetadata: domain, ...action } of actions) {
      protocol = action.protocol ?? protocol;
      metadata = action.metaData ?? metadata;
      if (txn) transactions.set(txn.appId, txn);
      if (domain?.removed) domains.delete(domain.domain);
      else if (domain) domains.set(domain.domain, domain);
      if (!add) continue;
      const file = located(add, log.root, context);
      files.set(fileKey(file), file);
      tombstones.delete(fileKey(file));
    }
  }
  if (!protocol) throw damagedLog(log.folder, `version ${version} has no protocol`);
  if (!metadata) throw damagedLog(log.folder, `version ${version} has no metadata`);
  checkProtocol(protocol, log.root);
  const lists = { files: [...files.values()], tombstones: [...tombstones.values()] };
  return { version, protocol, metadata, ...lists, transactions, domains };
}

export function located<File extends RemovedFile>(
  file: File,
  root: string,
  { files }: ReadContext,
): Located<File> {
  return { ...file, location: trustingLog(root, () => locate(file.path, root, files)) };
}

/** A file that loses rows is removed and added again, so its deletion vector is part of its key. */
export function fileKey({ location, deletionVector: vector }: Located<RemovedFile>): string {
  return JSON.stringify([location, vector?.pathOrInlineDv, vector?.offset]);
}

/** The file as the log spells it. */
export function unlocated<File>({ location: _, ...file }: Located<File>): File {
  return file as File;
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
