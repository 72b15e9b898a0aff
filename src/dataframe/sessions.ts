/** Between the `SparkSession` that users hold and its back end. */
import type { Backend, Work } from '../session/backend.js';
import type { RunOptions } from '../physical/execution/options.js';
import { newId } from '../syntax/ids.js';
import type { SparkSession } from './spark-session.js';

let shared: SparkSession | undefined;

export function sparkSessionOf(session: Backend): SparkSession {
  return session.owner as SparkSession;
}

/** An action that belongs to no DataFrame. It runs after the commands that were called before. */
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
