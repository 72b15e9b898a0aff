/** Between the `SparkSession` that users hold and its back end. */
import type { Backend, Work } from '../session/backend.js';
import { internalError } from '../errors/spark-error.js';
import type { RunOptions } from '../physical/execution/options.js';
import { newId } from '../syntax/ids.js';
import type { SparkSession } from './spark-session.js';

const owners = new WeakMap<Backend, SparkSession>();
let shared: SparkSession | undefined;

export function noteOwner(session: Backend, owner: SparkSession): void {
  owners.set(session, owner);
}

export function sparkSessionOf(session: Backend): SparkSession {
  const owner = owners.get(session);
  if (!owner) throw internalError('A session has no owner.');
  return owner;
}

/** An action that belongs to no DataFrame. It runs after all that was called before. */
export function inTurn<Result>(
  session: Backend,
  work: Work<Result>,
  options?: RunOptions,
): Promise<Result> {
  return session.action(
    { id: newId(), result: Promise.resolve() },
    (_, turn) => work(turn),
    options,
  );
}

/** The session that `getOrCreate` last gave, unless it has stopped. */
export function sharedSession(): SparkSession | undefined {
  return shared?.isStopped ? undefined : shared;
}

export function shareSession(session: SparkSession): SparkSession {
  return (shared = session);
}
