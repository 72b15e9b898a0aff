const LONGEST_REST = 32;

/** Spaces out the attempts at an optional step: each that is of no use doubles the rest after it. */
export class Backoff {
  #rest = 0;
  #nextRest = 1;

  /** Each call counts as one turn of the rest. */
  isDue(): boolean {
    return this.#rest-- <= 0;
  }

  record(wasUseful: boolean): void {
    this.#rest = wasUseful ? 0 : this.#nextRest;
    this.#nextRest = wasUseful ? 1 : Math.min(2 * this.#nextRest, LONGEST_REST);
  }
}
