/** The folder `_delta_log`: which versions it has, and which of its files make up each. */
import { SparkError } from '../../errors/spark-error.js';
import { shownPath } from '../../errors/secrets.js';
import type { FileStatus } from '../../platform/file-system.js';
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

interface Checkpoint {
  readonly version: number;
  readonly partCount: number;
  readonly parts: FileStatus[];
}

const COMMIT = /^(\d{20})\.json$/;
/** In one file, in numbered parts, or named by a UUID. */
const CHECKPOINT =
  /^(\d{20})\.checkpoint\.(?:parquet|\d{10}\.(\d{10})\.parquet|[^.]+\.(?:json|parquet))$/;

/** `_last_checkpoint` is only a hint, and tells nothing that the listing does not. */
export async function listLog(root: string, files: Files): Promise<Log> {
  const folder = joinPath(root, '_delta_log');
  const listed = await reading(folder, () => files.list(folder));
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
    const checkpoint = started.get(key) ?? { version, partCount, parts: [] };
    checkpoint.parts.push(file);
    started.set(key, checkpoint);
  }
  const checkpoints = [...started.values()].filter((it) => it.parts.length === it.partCount);
  const latestVersion = Math.max(
    [...commits.keys()].at(-1) ?? -1,
    [...started.values()].at(-1)?.version ?? -1,
  );
  if (latestVersion >= 0) return { root, folder, commits, checkpoints, latestVersion };
  const message = `${shownPath(root)} is not a Delta table: it has no commits in _delta_log.`;
  throw new SparkError('DELTA_MISSING_DELTA_TABLE', message);
}

/** The newest checkpoint that is not after the version, and the commits that lead from it there. */
export function filesOfVersion(
  log: Log,
  version: number,
): { checkpoint: readonly FileStatus[]; commits: readonly FileStatus[] } {
  const checkpoint = log.checkpoints.filter((it) => it.version <= version).at(-1);
  const commits: FileStatus[] = [];
  for (let next = (checkpoint?.version ?? -1) + 1; next <= version; next++) {
    const commit = log.commits.get(next);
    if (!commit) {
      throw new SparkError(
        next === 0 ? 'DELTA_TRUNCATED_TRANSACTION_LOG' : 'DELTA_VERSIONS_NOT_CONTIGUOUS',
        `Version ${version} of ${shownPath(log.root)} needs commit ${next}, which its log lacks.`,
      );
    }
    commits.push(commit);
  }
  return { checkpoint: checkpoint?.parts ?? [], commits };
}

/** The log names files by URI: mostly relative to a folder, but in a shallow clone absolute. */
export function locate(uri: string, folder: string, files: Files): string {
  if (uri.startsWith('file:') || schemeOf(uri)?.startsWith('http')) return files.resolve(uri);
  const path = decodeURIComponent(uri);
  const isAbsolute = schemeOf(uri) !== undefined || uri.startsWith('/');
  return files.resolve(isAbsolute ? path : joinPath(folder, path));
}
