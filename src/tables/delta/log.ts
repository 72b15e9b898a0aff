/** The folder `_delta_log`: which versions it has, and which of its files make up each. */
import { SparkError } from '../../errors/spark-error.js';
import { shownPath } from '../../errors/secrets.js';
import type { FileStatus } from '../../platform/file-system.js';
import { decodeUtf8 } from '../../types/utf8.js';
import { reading } from '../../formats/read-failure.js';
import type { Files } from '../../storage/files.js';
import { joinPath, schemeOf } from '../../storage/path.js';

export interface Log {
  /** The table's folder. */
  readonly root: string;
  readonly folder: string;
  /** By version, from the oldest. */
  readonly commits: ReadonlyMap<number, FileStatus>;
  /** Only those that have all their parts, from the oldest. */
  readonly checkpoints: readonly Checkpoint[];
  readonly latestVersion: number;
}

export interface Checkpoint {
  readonly version: number;
  readonly partCount: number;
  readonly parts: FileStatus[];
  /** The data files that it must list, if `_last_checkpoint` says. */
  readonly fileCount?: number;
}

interface LastCheckpoint {
  readonly version?: unknown;
  readonly numOfAddFiles?: unknown;
}

const COMMIT = /^(\d{20})\.json$/;
/** In one file, in numbered parts, or named by a UUID. */
const CHECKPOINT =
  /^(\d{20})\.checkpoint\.(?:parquet|\d{10}\.(\d{10})\.parquet|[^.]+\.(?:json|parquet))$/;

/** `undefined` for a folder that is no Delta table. */
export async function listLog(root: string, files: Files): Promise<Log | undefined> {
  const folder = joinPath(root, '_delta_log');
  const listed = await reading(folder, () => files.list(folder));
  const last = await readLastCheckpoint(listed, files);
  const commits = new Map<number, FileStatus>();
  const started = new Map<string, Checkpoint>();
  for (const file of listed.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    const commit = COMMIT.exec(file.name);
    if (commit) commits.set(Number(commit[1]), file);
    const match = CHECKPOINT.exec(file.name);
    // An empty file is what a failed writer of checkpoints leaves.
    if (!match || file.size === 0) continue;
    const [version, partCount] = [Number(match[1]), Number(match.at(2) ?? 1)];
    const key = partCount === 1 ? file.name : `${version} in ${partCount}`;
    const isCounted = last.version === version && typeof last.numOfAddFiles === 'number';
    const fileCount = isCounted ? last.numOfAddFiles : undefined;
    const checkpoint = started.get(key) ?? { version, partCount, parts: [], fileCount };
    checkpoint.parts.push(file);
    started.set(key, checkpoint);
  }
  const checkpoints = [...started.values()].filter((it) => it.parts.length === it.partCount);
  // An incomplete checkpoint counts for nothing, unless its writer says that it was once whole.
  const onceWhole = [...started.values()].find(({ version }) => version === last.version);
  const latestVersion = Math.max(
    [...commits.keys()].at(-1) ?? -1,
    checkpoints.at(-1)?.version ?? -1,
    onceWhole?.version ?? -1,
  );
  return latestVersion < 0 ? undefined : { root, folder, commits, checkpoints, latestVersion };
}

/** The file is only a hint, and is rewritten in place, so one that cannot be read says nothing. */
async function readLastCheckpoint(
  listed: readonly FileStatus[],
  files: Files,
): Promise<LastCheckpoint> {
  const file = listed.find(({ name }) => name === '_last_checkpoint');
  if (!file) return {};
  try {
    return (JSON.parse(decodeUtf8(await files.readAll(file))) as LastCheckpoint | null) ?? {};
  } catch {
    return {};
  }
}

export function hasCommits({ commits }: Log, first: number, last: number): boolean {
  for (let version = first; version <= last; version++) if (!commits.has(version)) return false;
  return true;
}

export function commitsBetween(log: Log, first: number, last: number): FileStatus[] {
  const commits: FileStatus[] = [];
  for (let version = first; version <= last; version++) {
    const commit = log.commits.get(version);
    if (!commit) {
      throw new SparkError(
        version === 0 ? 'DELTA_TRUNCATED_TRANSACTION_LOG' : 'DELTA_VERSIONS_NOT_CONTIGUOUS',
        `Version ${last} of ${shownPath(log.root)} needs commit ${version}, which its log lacks.`,
      );
    }
    commits.push(commit);
  }
  return commits;
}

/** The log names files by URI: mostly relative to a folder, but in a shallow clone absolute. */
export function locate(uri: string, folder: string, files: Files): string {
  if (uri.startsWith('file:') || schemeOf(uri)?.startsWith('http')) return files.resolve(uri);
  const path = decodeURIComponent(uri);
  const isAbsolute = schemeOf(uri) !== undefined || uri.startsWith('/');
  return files.resolve(isAbsolute ? path : joinPath(folder, path));
}

/** The inverse of `locate`, for a relative path or an absolute one. */
export function uriOf(path: string): string {
  const escaped = (text: string) => encodeURI(text).replace(/[#?]/g, encodeURIComponent);
  if (path.startsWith('/')) return `file:${escaped(path)}`;
  return /^[a-z]:\//i.test(path) ? `file:/${escaped(path)}` : escaped(path);
}

export function logFile(root: string, version: number, extension: string): string {
  return joinPath(root, '_delta_log', `${String(version).padStart(20, '0')}.${extension}`);
}

export function notADeltaTable(root: string): SparkError {
  const message = `${shownPath(root)} is not a Delta table: it has no commits in _delta_log.`;
  return new SparkError('DELTA_MISSING_DELTA_TABLE', message);
}
