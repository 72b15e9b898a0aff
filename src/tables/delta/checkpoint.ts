/** Reads a checkpoint whole, and passes over one that a failed writer or copy left incomplete. */
import { SparkError } from '../../errors/spark-error.js';
import type { ReadContext } from '../../formats/format.js';
import { joinPath } from '../../storage/path.js';
import { type Action, damagedLog, trustingLog } from './actions.js';
import { readInOrder } from './log-files.js';
import { type Checkpoint, hasCommits, locate, type Log } from './log.js';

/** A table's state, as the actions that build it, and the first commit that it does not include. */
export interface StartingState {
  readonly actions: readonly Action[];
  readonly nextVersion: number;
}

const DAMAGE = /^(FAILED_READ_FILE|DELTA_STATE_RECOVER_ERROR)/;

/**
 * The newest sound checkpoint that is not after the version, or else the empty table. A checkpoint
 * only sums up commits, so damage to it is an error only when some of those are gone.
 */
export async function startingState(
  log: Log,
  version: number,
  context: ReadContext,
): Promise<StartingState> {
  const candidates = log.checkpoints.filter((it) => it.version <= version).reverse();
  for (const [index, checkpoint] of candidates.entries()) {
    try {
      const actions = await readCheckpoint(checkpoint, log, context);
      return { actions, nextVersion: checkpoint.version + 1 };
    } catch (error) {
      const isDamage = error instanceof SparkError && DAMAGE.test(error.condition);
      const earlier = candidates.at(index + 1)?.version ?? -1;
      if (!isDamage || !hasCommits(log, earlier + 1, checkpoint.version)) throw error;
    }
  }
  return { actions: [], nextVersion: 0 };
}

async function readCheckpoint(checkpoint: Checkpoint, log: Log, context: ReadContext) {
  const own = await allActions(checkpoint.parts, context);
  const folder = joinPath(log.folder, '_sidecars');
  const sidecars = own
    .flatMap(({ sidecar }) => sidecar ?? [])
    .map(({ path, sizeInBytes: size }) => ({
      path: trustingLog(log.folder, () => locate(path, folder, context.files)),
      size,
    }));
  const actions = [...own, ...(await allActions(sidecars, context))];
  const lacking = lackingPart(checkpoint, actions);
  if (lacking) throw damagedLog(checkpoint.parts[0].path, `the checkpoint lacks ${lacking}`);
  return actions;
}

async function allActions(...given: Parameters<typeof readInOrder>): Promise<Action[]> {
  const lists: Action[][] = [];
  for await (const actions of readInOrder(...given)) lists.push(actions);
  return lists.flat();
}

/** Parquet that is cut short has no footer, but JSON that is cut between two lines looks whole. */
function lackingPart({ parts, fileCount }: Checkpoint, actions: readonly Action[]) {
  if (!actions.some(({ protocol }) => protocol)) return 'the protocol';
  if (!actions.some(({ metaData }) => metaData)) return "the table's metadata";
  if (!parts[0].name.endsWith('.json')) return undefined;
  const description = actions.find((it) => it.checkpointMetadata)?.checkpointMetadata;
  if (!description) return 'its own metadata';
  const promised = fileCount ?? Number(description.tags?.get('numOfAddFiles') ?? 0);
  return actions.filter(({ add }) => add).length < promised ? 'some of its files' : undefined;
}
