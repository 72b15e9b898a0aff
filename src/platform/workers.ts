/** The worker threads of the process, which all sessions share. They start when first wanted. */
import { internalError } from '../errors/spark-error.js';
import { runtime } from './index.js';
import type { Thread } from './runtime.js';

/** A worker takes its requests one at a time, and answers each with some messages and then an end. */
export interface WorkerRequest<Body = unknown> {
  readonly id: number;
  readonly body: Body;
}

export type Answer =
  | { readonly kind: 'ready' }
  | { readonly kind: 'message'; readonly id: number; readonly message: unknown }
  | { readonly kind: 'done'; readonly id: number };

export interface RequestListener<Message> {
  message(message: Message): void;
  /** The worker will send no more. It has failed if there is an error. */
  done(error?: Error): void;
}

/** Whatever a setting says: more threads only cost memory. */
const MOST_THREADS_PER_CORE = 2;

const workers = new Set<WorkerThread>();
/** Set when a thread could not start, as where a bundler has left its script behind. */
let isUnavailable = !runtime.startThread;
let lastRequestId = 0;

/** Starts the workers that make so many threads with this one, and gives them. Some may not be ready. */
export function workersForThreads(threads: number): WorkerThread[] {
  const count = Math.min(threads, MOST_THREADS_PER_CORE * runtime.parallelism) - 1;
  try {
    while (!isUnavailable && workers.size < count) workers.add(new WorkerThread());
  } catch {
    isUnavailable = true;
  }
  return [...workers].slice(0, Math.max(0, count));
}

export function startedWorkers(): Iterable<WorkerThread> {
  return workers;
}

export class WorkerThread {
  isReady = false;
  readonly #started: Promise<void>;
  readonly #thread: Thread | undefined;
  readonly #listeners = new Map<number, RequestListener<never>>();
  #waiters = 0;

  constructor() {
    let settle = (): void => undefined;
    this.#started = new Promise((resolve) => (settle = resolve));
    this.#thread = runtime.startThread?.({
      message: (message) => (this.#receive(message as Answer), settle()),
      ended: (cause) => (this.#end(cause), settle()),
    });
  }

  /** How many of its requests have not ended. */
  get load(): number {
    return this.#listeners.size;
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

  request<Message>(body: unknown, listener?: RequestListener<Message>): void {
    const request: WorkerRequest = { id: ++lastRequestId, body };
    this.#thread?.send(request);
    if (listener) this.#listeners.set(request.id, listener);
  }

  #receive(answer: Answer): void {
    if (answer.kind === 'ready') {
      this.isReady = true;
    } else if (answer.kind === 'message') {
      this.#listeners.get(answer.id)?.message(answer.message as never);
    } else {
      const listener = this.#listeners.get(answer.id);
      this.#listeners.delete(answer.id);
      listener?.done();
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
