import { newId } from '../syntax/ids.js';
import { asSparkError } from './failures.js';

/** A step in the queue. Nobody has to handle the rejection of its result. */
export interface Step<Result> {
  /** Known at once, so that `df.col(name)` can refer to a tree that is not yet built. */
  readonly id: number;
  readonly result: Promise<Result>;
}

type Work<Result> = () => Result | Promise<Result>;

/**
 * Runs a session's steps one at a time, in the order in which they were added. It keeps the
 * failure of a command until an action has raised it.
 */
export class Queue {
  readonly #line: { last: Promise<unknown> };
  #failures: { readonly step: Step<unknown>; readonly error: unknown }[] = [];
  /** The steps that an action waits on. That action raises their failure, and no other should. */
  readonly #watched = new WeakSet<Step<unknown>>();

  /** Siblings take turns with each other, and each keeps its own failures. */
  constructor(sibling?: Queue) {
    this.#line = sibling ? sibling.#line : { last: Promise.resolve() };
  }

  /** Adds a step whose failure matters only to those who use its result. */
  add<Result>(work: Work<Result>): Step<Result> {
    const result = this.#line.last.then(work).catch((error: unknown) => {
      throw asSparkError(error);
    });
    this.#line.last = result.catch(() => undefined);
    return { id: newId(), result };
  }

  /** Adds a step whose failure must be raised even if nobody waits for it. */
  addCommand<Result>(work: Work<Result>): Step<Result> {
    const step = this.add(work);
    this.#line.last = step.result.catch((error: unknown) => this.#failures.push({ step, error }));
    return step;
  }

  /** Uses the result of an earlier step, unless the failure of a command is still to be raised. */
  addAction<Input, Result>(
    input: Step<Input>,
    work: (input: Input) => Result | Promise<Result>,
  ): Promise<Result> {
    this.#watched.add(input);
    return this.add(async () => {
      const first = this.#failures.find(({ step }) => step === input || !this.#watched.has(step));
      if (!first) return work(await input.result);
      // One error fails all the commands that depend on it, and is raised once for them all.
      this.#failures = this.#failures.filter(({ error }) => error !== first.error);
      this.#watched.delete(input);
      throw first.error;
    }).result;
  }
}
