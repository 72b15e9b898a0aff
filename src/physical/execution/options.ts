/** How far a query has come. */
export interface Progress {
  /** The rows read from tables so far. */
  readonly rowsRead: number;
  /** Their share of those that it expects to read, from 0 to 1. It is 1 only at the end. */
  readonly fraction: number;
}

export interface RunOptions {
  /** Stops the query, which then fails with `OPERATION_CANCELED`. */
  readonly signal?: AbortSignal;
  /** Called about ten times a second, and when the query ends. */
  readonly onProgress?: (progress: Progress) => void;
}
