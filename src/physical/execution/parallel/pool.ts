/** The worker threads of the process, which all sessions share. They start when first wanted. */
import { internalError } from '../../../errors/spark-error.js';
import { runtime } from '../../../platform/index.js';
import type { Thread } from '../../../platform/runtime.js';
import type { Batch } from '../../../vector/batch.js';
import type { Morsels } from '../morsels.js';
import type { FromWorker, Job, ResidentMorsels, ToWorker } from './job.js';
import type { Segment } from './segment.js';

export interface JobListener {
  segment(segment: Segment): void;
  /** The worker will send no more. It has failed if there is an error. */
  done(error?: Error): void;
}

const workers = new Set<Worker>();
/** Set when a thread could not start, as where a bundler has left its script behind. */
let isUnavailable = !runtime.startThread;

const tableIds = new WeakMap<readonly Batch[], number>();
let lastTableId = 0;
const droppedTables = new FinalizationRegistry((tableId: number) => {
  for (const worker of workers) worker.forget(tableId);
});

/** Starts workers up to this count, and gives them. Some may not be ready yet. */
export function workersUpTo(count: number): Worker[] {
  try {
    while (!isUnavailable && workers.size < count) workers.add(new Worker());
  } catch {
    isUnavailable = true;
  }
  return [...workers].slice(0, count);
}

export class Worker {
  isReady = false;
  readonly #started: Promise<void>;
  readonly #thread: Thread | undefined;
  readonly #listeners = new Map<number, JobListener>();
  /** The ordinals of the columns that it holds, by table. */
  readonly #tables = new Map<number, Set<number>>();
  #waiters = 0;

  constructor() {
    let settle = (): void => undefined;
    this.#started = new Promise((resolve) => (settle = resolve));
    this.#thread = runtime.startThread?.({
      message: (message) => (this.#receive(message as FromWorker), settle()),
      ended: (cause) => (this.#end(cause), settle()),
    });
  }

  /** Resolves once it is ready, or has failed to start. */
  whenStarted(): Promise<void> {
    return this.keepAliveFor(this.#started);
  }

  /** An idle worker lets the process exit. One that is waited for must not. */
  async keepAliveFor<Result>(promise: Promise<Result>): Promise<Result> {
    if (this.#waiters++ === 0) this.#thread?.keepAlive(true);
    try {
      return await promise;
    } finally {
      if (--this.#waiters === 0) this.#thread?.keepAlive(false);
    }
  }

  run(job: Omit<Job, 'morsels'>, morsels: Morsels, listener: JobListener): void {
    const sent = morsels.kind === 'memory' ? this.#resident(morsels) : morsels;
    this.#send({ kind: 'job', job: { ...job, morsels: sent } });
    this.#listeners.set(job.id, listener);
  }

  forget(tableId: number): void {
    if (this.#tables.delete(tableId)) this.#send({ kind: 'forget', tableId });
  }

  #resident({ pieces, ordinals }: Extract<Morsels, { kind: 'memory' }>): ResidentMorsels {
    if (!tableIds.has(pieces)) {
      tableIds.set(pieces, ++lastTableId);
      droppedTables.register(pieces, lastTableId);
    }
    const tableId = tableIds.get(pieces) as number;
    const known = this.#tables.get(tableId) ?? new Set();
    const fresh = ordinals.filter((ordinal) => !known.has(ordinal));
    this.#tables.set(tableId, new Set([...known, ...fresh]));
    return {
      kind: 'resident',
      tableId,
      ordinals,
      rowCounts: pieces.map(({ rowCount }) => rowCount),
      newColumns: new Map(
        fresh.map((ordinal) => [ordinal, pieces.map(({ columns }) => columns[ordinal])]),
      ),
    };
  }

  #send(message: ToWorker): void {
    this.#thread?.send(message);
  }

  #receive(message: FromWorker): void {
    if (message.kind === 'ready') {
      this.isReady = true;
    } else if (message.kind === 'segment') {
      this.#listeners.get(message.jobId)?.segment(message.segment);
    } else {
      this.#listeners.get(message.jobId)?.done();
      this.#listeners.delete(message.jobId);
    }
  }

  #end(cause: unknown): void {
    if (!workers.delete(this)) return;
    isUnavailable ||= !this.isReady;
    this.isReady = false;
    const error = internalError(`A worker thread ended with ${String(cause)}.`, cause);
    for (const listener of this.#listeners.values()) listener.done(error);
  }
}
