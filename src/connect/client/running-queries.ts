/**
 * The queries that have been started, and that the cluster still works on. They run side by side,
 * and a change to a table or a setting waits for them, so that it can't reach back into one.
 */
export class RunningQueries {
  readonly #queries = new Set<Promise<unknown>>();

  add<Result>(query: Promise<Result>): Promise<Result> {
    const ended = query.catch(() => undefined).finally(() => this.#queries.delete(ended));
    this.#queries.add(ended);
    return query;
  }

  async settled(): Promise<void> {
    await Promise.all(this.#queries);
  }
}
