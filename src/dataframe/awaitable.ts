/**
 * Work that takes effect whether or not it is awaited. Unlike a promise, it is safe to ignore: if
 * it fails and nobody awaits it, the session's next action raises the error.
 */
export type Awaitable<Result> = Pick<Promise<Result>, 'then' | 'catch' | 'finally'>;

/**
 * Calls `wait` only when someone waits, so no rejection can go unhandled.
 * @internal
 */
export function awaitable<Result>(wait: () => Promise<Result>): Awaitable<Result> {
  return {
    then: (onFulfilled, onRejected) => wait().then(onFulfilled, onRejected),
    catch: (onRejected) => wait().catch(onRejected),
    finally: (onSettled) => wait().finally(onSettled),
  };
}
