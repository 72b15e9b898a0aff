/**
 * Commands take effect in call order. A query waits for the commands before it, and for nothing
 * else. A command that fails with nobody waiting for it holds back the commands behind it, until
 * someone who does wait has been given its error.
 */
import { runtime } from '../platform/index.js';
import { noteSeen, noteUnseen } from '../platform/unseen-failures.js';
import { newId } from '../syntax/ids.js';
import { asSparkError } from './failures.js';

/** A call's place in the order. Nobody has to handle the rejection of its result. */
export interface Step<Result> {
  /** Known at once, so that `df.col(name)` can refer to a tree that is not yet built. */
  readonly id: number;
  readonly result: Promise<Result>;
  /** Only a command has it: gives the result to a caller, who thereby sees any failure. */
  readonly watch?: () => Promise<Result>;
}

export type CommandStep<Result> = Required<Step<Result>>;

/**
 * Who waits for a command: the session's siblings too, or only the session itself. A change of
 * `settings` is of the session too, and has taken effect by the time of its call.
 */
export type CommandReach = 'siblings' | 'session' | 'settings';

/** A query first takes what it needs of the session's state, and then runs beside later calls. */
export interface Query<State, Result> {
  begin(): State | Promise<State>;
  run(state: State): Result | Promise<Result>;
}

export class StatementOrder {
  /** What this session's next call waits for. It never rejects. */
  #last: Promise<unknown> = Promise.resolve();
  /** The latest command that all siblings wait for. */
  readonly #shared: { last?: Promise<unknown> };
  #awaitedShared: Promise<unknown> | undefined;
  /** The failure of a command that nobody waited for. */
  #unseen: { readonly error: unknown } | undefined;

  readonly #isOwnClient: boolean;

  /** The calls of separate clients have no order, so only their shared changes wait for each other. */
  constructor(sibling?: StatementOrder, { isOwnClient = false } = {}) {
    this.#isOwnClient = isOwnClient;
    this.#shared = sibling ? sibling.#shared : {};
  }

  /** Its failure matters only to those who use its result. */
  query<State, Result>(query: Query<State, Result>): Step<Result> {
    const begun = this.#ready().then(() => query.begin());
    this.#last = begun.catch(ignore);
    const result = begun.then((state) => query.run(state)).catch(raiseAsSparkError);
    result.catch(ignore);
    return { id: newId(), result };
  }

  /**
   * A query whose caller waits, and so is given an unseen failure first. One that reads a command's
   * output is given that command's own outcome alone, since a statement that rejects has not run.
   */
  action<State, Result>(input: Step<unknown>, query: Query<State, Result>): Promise<Result> {
    input.watch?.().catch(ignore);
    const begin = () => {
      if (!input.watch) this.#raiseUnseen();
      return query.begin();
    };
    return this.query({ begin, run: (state: State) => query.run(state) }).result;
  }

  command<Result>(work: () => Result | Promise<Result>, reach: CommandReach): CommandStep<Result> {
    let isWatched = false;
    const result = this.#ready(reach)
      .then(() => {
        if (this.#unseen && reach !== 'settings') throw this.#unseen.error;
        return work();
      })
      .catch(raiseAsSparkError);
    this.#last = result.catch(async (error: unknown) => {
      // `await` asks a thenable for its result a moment after the call, not during it.
      if (!isWatched) await runtime.nextTurn();
      if (isWatched) return this.#see(error);
      this.#unseen ??= { error };
      noteUnseen(error);
    });
    if (reach === 'siblings') this.#awaitedShared = this.#shared.last = this.#last;
    const settled = this.#last;
    const watch = () => {
      isWatched = true;
      return result.catch(async (error: unknown) => {
        await settled;
        this.#see(error);
        throw error;
      });
    };
    return { id: newId(), result, watch };
  }

  /** Runs after all earlier commands, whatever became of them, and then raises an unseen failure. */
  async close(work: () => void | Promise<void>): Promise<void> {
    await this.query({ begin: work, run: ignore }).result;
    this.#raiseUnseen();
  }

  #ready(reach?: CommandReach): Promise<unknown> {
    if (this.#isOwnClient && reach !== 'siblings') return this.#last;
    const { last } = this.#shared;
    if (last === this.#awaitedShared) return this.#last;
    this.#awaitedShared = last;
    return Promise.all([this.#last, last]);
  }

  #raiseUnseen(): void {
    if (!this.#unseen) return;
    const { error } = this.#unseen;
    this.#see(error);
    throw error;
  }

  #see(error: unknown): void {
    if (this.#unseen?.error === error) this.#unseen = undefined;
    noteSeen(error);
  }
}

function ignore(): void {}

function raiseAsSparkError(error: unknown): never {
  throw asSparkError(error);
}
