/** Between the `SparkSession` that users hold and the engine's session. */
import type { Session } from '../engine/session.js';
import type { StatementRun } from '../engine/statement-run.js';
import { internalError } from '../errors/spark-error.js';
import type { SparkSession } from './spark-session.js';

const owners = new WeakMap<Session, SparkSession>();
let shared: SparkSession | undefined;

export function noteOwner(session: Session, owner: SparkSession): void {
  owners.set(session, owner);
}

export function sparkSessionOf(session: Session): SparkSession {
  const owner = owners.get(session);
  if (!owner) throw internalError('A session has no owner.');
  return owner;
}

/** An action that belongs to no DataFrame. It runs after all that was called before. */
export function inTurn<Result>(
  session: Session,
  work: (run: StatementRun) => Result | Promise<Result>,
): Promise<Result> {
  return session.action({ result: Promise.resolve() }, (_, run) => work(run));
}

/** The session that `getOrCreate` last gave, unless it has stopped. */
export function sharedSession(): SparkSession | undefined {
  return shared?.isStopped ? undefined : shared;
}

export function shareSession(session: SparkSession): SparkSession {
  return (shared = session);
}
