/** The clients' sessions. They share the catalog's permanent objects and nothing else. */
import { randomUUID } from 'node:crypto';
import type { DataFrame } from '../../dataframe/data-frame.js';
import { SparkError } from '../../errors/spark-error.js';
import { EmbeddedSession } from '../../session/embedded.js';
import { SessionState } from '../../session/session-state.js';
import { StatementOrder } from '../../session/statement-order.js';
import type { Settings } from '../../settings/settings.js';
import type { StorageLevel } from '../protocol/generated/spark/connect/common_pb.js';
import type { RelationMessage } from '../protocol/messages.js';
import { Artifacts } from './artifacts.js';
import type { Execution } from './execution.js';
import type { FailureReport } from './failures.js';
import type { PythonPool } from './udf/pool.js';

const MOST_KEPT_FAILURES = 20;
const MOST_REMEMBERED_CLOSED = 10_000;
const MOST_REMEMBERED_RELEASED = 1000;
const LONGEST_SWEEP_MILLISECONDS = 30_000;
const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;

/** What every request says of its session. */
export interface SessionRequest {
  readonly sessionId: string;
  readonly userContext?: { readonly userId: string };
  readonly clientObservedServerSideSessionId?: string;
}

/** A DataFrame that the client has cached. Its rows belong to this very tree. */
export interface PersistedFrame {
  readonly message: RelationMessage;
  readonly frame: DataFrame;
  readonly level: StorageLevel | undefined;
  /** The ids that the DataFrames in the tree have, by the client's ids for them. */
  readonly frameIds: ReadonlyMap<bigint, number>;
}

export class ClientSession {
  readonly serverSideId = randomUUID();
  readonly executions = new Map<string, Execution>();
  readonly checkpoints = new Map<string, DataFrame>();
  readonly persisted = new Map<bigint | undefined, PersistedFrame>();
  readonly artifacts = new Artifacts();
  readonly failures = new Map<string, FailureReport>();
  /** A client that finds no trace of its operation sends it again, which must not run twice. */
  readonly #released = new Set<string>();
  lastUsed = Date.now();

  constructor(
    readonly id: string,
    readonly engine: EmbeddedSession,
    /** Those of the server, to which a setting returns when it is unset. */
    readonly initialSettings: Settings,
    readonly python: PythonPool,
  ) {}

  execution(id: string): Execution {
    const execution = this.executions.get(id);
    if (execution) return execution;
    throw this.#released.has(id)
      ? new SparkError('INVALID_HANDLE.OPERATION_ABANDONED', `The operation ${id} was released.`)
      : new SparkError('INVALID_HANDLE.OPERATION_NOT_FOUND', `There is no operation ${id}.`);
  }

  releaseExecution(id: string): void {
    this.executions.delete(id);
    dropOldest(this.#released.add(id), MOST_REMEMBERED_RELEASED);
    this.lastUsed = Date.now();
  }

  keepFailure(report: FailureReport): string {
    const id = randomUUID();
    dropOldest(this.failures.set(id, report), MOST_KEPT_FAILURES);
    return id;
  }

  async close(): Promise<void> {
    for (const execution of this.executions.values()) execution.release();
    await Promise.allSettled([this.engine.stop(), this.artifacts.remove()]);
  }
}

export class Sessions {
  readonly #open = new Map<string, ClientSession>();
  readonly #closed = new Set<string>();
  readonly #state = new SessionState();
  readonly #order = new StatementOrder();
  readonly #sweeper: NodeJS.Timeout;

  constructor(
    private readonly settings: Settings,
    private readonly python: PythonPool,
    private readonly idleMilliseconds: number,
  ) {
    const interval = Math.min(idleMilliseconds, LONGEST_SWEEP_MILLISECONDS);
    this.#sweeper = setInterval(() => this.#expire(), interval).unref();
  }

  find(request: SessionRequest): ClientSession | undefined {
    return this.#open.get(keyOf(request));
  }

  /** A session begins with the first request that names it. */
  open(request: SessionRequest): ClientSession {
    const { sessionId, clientObservedServerSideSessionId: observed } = request;
    let session = this.find(request);
    if (!session && this.#closed.has(keyOf(request))) {
      const message = `The session ${sessionId} was closed, or was idle for too long.`;
      throw new SparkError('INVALID_HANDLE.SESSION_CLOSED', message);
    }
    if (observed && observed !== session?.serverSideId) {
      const message =
        'The server no longer has the session that this client began. Make a new one.';
      throw new SparkError('INVALID_HANDLE.SESSION_CHANGED', message);
    }
    if (!session) {
      checkUuid(sessionId);
      const order = new StatementOrder(this.#order, { isOwnClient: true });
      const engine = new EmbeddedSession(this.settings, new SessionState(this.#state), order);
      session = new ClientSession(sessionId, engine, this.settings, this.python);
      this.#open.set(keyOf(request), session);
    }
    session.lastUsed = Date.now();
    return session;
  }

  async release(request: SessionRequest, allowReconnect: boolean): Promise<void> {
    await this.#close(keyOf(request));
    if (allowReconnect) this.#closed.delete(keyOf(request));
  }

  async close(): Promise<void> {
    clearInterval(this.#sweeper);
    await Promise.all([...this.#open.keys()].map((key) => this.#close(key)));
  }

  async #close(key: string): Promise<void> {
    const session = this.#open.get(key);
    if (!this.#open.delete(key)) return;
    dropOldest(this.#closed.add(key), MOST_REMEMBERED_CLOSED);
    await session?.close();
  }

  #expire(): void {
    for (const [key, session] of this.#open) {
      if (session.executions.size > 0) session.lastUsed = Date.now();
      else if (Date.now() - session.lastUsed >= this.idleMilliseconds) void this.#close(key);
    }
  }
}

export function checkUuid(id: string): void {
  if (!UUID.test(id)) throw new SparkError('INVALID_HANDLE.FORMAT', 'An id must be a UUID.');
}

function keyOf({ sessionId, userContext }: SessionRequest): string {
  return JSON.stringify([userContext?.userId ?? '', sessionId]);
}

function dropOldest(items: Map<string, unknown> | Set<string>, most: number): void {
  for (const key of items.keys()) {
    if (items.size <= most) return;
    items.delete(key);
  }
}
