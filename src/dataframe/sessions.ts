/** Between the `SparkSession` that users hold and the `Session` that answers it. */
import type { Session, Work } from '../session/session.js';
import type { RunOptions } from '../physical/execution/options.js';
import { newId } from '../syntax/ids.js';
import type { SparkSession } from './spark-session.js';

let shared: SparkSession | undefined;

export function sparkSessionOf(session: Session): SparkSession {
  return session.owner as SparkSession;
}

/** An action that belongs to no DataFrame. It runs after the commands that were called before. */
export function sessionAction<Result>(
  session: Session,
  work: Work<Result>,
  options?: RunOptions,
): Promise<Result> {
  return session.action(
    { id: newId(), result: Promise.resolve() },
    (_, engine) => work(engine),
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
