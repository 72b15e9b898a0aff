import { runtime } from '../platform/index.js';
import { freeSpentArrays } from '../platform/spent-arrays.js';
import { workersForThreads, WorkerThread } from '../platform/workers.js';
import { setting, type Settings } from '../settings/settings.js';
import { claimTask, type TaskName, type TaskRequest } from './tasks.js';

/** One that it works on, and one more, so that it need not wait for this thread. */
const TASKS_PER_WORKER = 2;

export interface TaskKind<Input, Result> {
  readonly name: TaskName;
  /** The function that `name` stands for. */
  run(input: Input): Result | Promise<Result>;
  /** Fewer tasks than this do not repay a thread. */
  readonly leastToShare: number;
  /** Makes an input cheap to copy. */
  prepare?(input: Input): Input;
}

interface Slot<Input, Result> {
  /** Until there is an outcome. */
  input?: Input;
  outcome?: { readonly result: Result };
  sent?: {
    readonly claim: Int32Array;
    readonly worker: WorkerThread;
    readonly ended: Promise<void>;
  };
}

/**
 * Runs tasks on workers that have room for them, and else on this thread. Results come in the order
 * of their inputs. A task that fails on a worker is done again here, which raises its error.
 */
export class TaskQueue<Input, Result> {
  readonly #slots: Slot<Input, Result>[] = [];
  readonly #threads: number;
  readonly #isForced: boolean;
  #count = 0;

  constructor(
    private readonly kind: TaskKind<Input, Result>,
    settings: Settings,
  ) {
    this.#threads = setting(settings, 'kindling.threads');
    this.#isForced = setting(settings, 'kindling.parallel') !== 'auto';
  }

  /** Gives the results that are ready, of this task and of earlier ones. */
  async add(input: Input): Promise<Result[]> {
    const slot: Slot<Input, Result> = { input };
    this.#slots.push(slot);
    const worker = await this.#freeWorker();
    if (worker) this.#send(slot, worker);
    else await this.#run(slot);
    if (this.#slots.length > 2 * TASKS_PER_WORKER * this.#threads)
      await this.#settle(this.#slots[0]);
    return this.#takeReady();
  }

  /** Gives the rest. It first takes back the tasks that no worker has begun. */
  async finish(): Promise<Result[]> {
    for (const slot of this.#isForced ? [] : this.#slots.toReversed())
      if (slot.sent && claimTask(slot.sent.claim)) await this.#run(slot);
    for (const slot of this.#slots) await this.#settle(slot);
    return this.#takeReady();
  }

  async #freeWorker(): Promise<WorkerThread | undefined> {
    if (++this.#count < this.kind.leastToShare && !this.#isForced) return undefined;
    const workers = workersForThreads(this.#threads);
    if (workers.length === 0) return undefined;
    // Either wait lets the workers' messages arrive.
    await (this.#isForced ? workers[0].whenStarted() : runtime.nextTurn());
    const free = workers.filter(({ isReady, load }) => isReady && load < TASKS_PER_WORKER);
    return free.sort((a, b) => a.load - b.load).at(0);
  }

  #send(slot: Slot<Input, Result>, worker: WorkerThread): void {
    const claim = new Int32Array(new SharedArrayBuffer(4));
    const input = this.kind.prepare?.(slot.input as Input) ?? slot.input;
    const request: TaskRequest = { kind: 'task', name: this.kind.name, input, claim };
    const ended = new Promise<void>((resolve) =>
      worker.request(request, {
        message: (result: Result) => Object.assign(slot, { outcome: { result }, input: undefined }),
        done: () => resolve(),
      }),
    );
    slot.sent = { claim, worker, ended };
  }

  async #settle(slot: Slot<Input, Result>): Promise<void> {
    const { sent } = slot;
    const mustWait = !slot.outcome && sent && (this.#isForced || !claimTask(sent.claim));
    if (mustWait) await sent.worker.keepAliveFor(sent.ended);
    if (!slot.outcome) await this.#run(slot);
  }

  async #run(slot: Slot<Input, Result>): Promise<void> {
    slot.outcome = { result: await this.kind.run(slot.input as Input) };
    slot.input = undefined;
    if (this.#count > 1) freeSpentArrays();
  }

  #takeReady(): Result[] {
    const results: Result[] = [];
    for (let outcome; (outcome = this.#slots.at(0)?.outcome); this.#slots.shift())
      results.push(outcome.result);
    return results;
  }
}
