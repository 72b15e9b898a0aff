import type { Vector } from './vector.js';

/** The rows that sources put in a batch: enough to hide per-batch work, few enough for the cache. */
export const BATCH_SIZE = 8192;

/** Some rows of a relation. Only batches inside a pipeline have a selection. */
export interface Batch {
  readonly columns: readonly Vector[];
  readonly rowCount: number;
  /** The positions of the batch's rows in its vectors, where a filter has dropped some. */
  readonly selection?: Int32Array;
}
