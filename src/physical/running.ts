/** The state that one run of a plan keeps for each operator and sink. */
import type { Batch } from '../vector/batch.js';

export interface RunningOperator {
  /**
   * Turns one batch into any number. The next one is asked for only when the last has gone down
   * the pipeline, so a selection may be a buffer that the operator fills again.
   */
  process(batch: Batch): Iterable<Batch>;
  /** Set once no further input could give any output. */
  readonly exhausted?: boolean;
}

export interface RunningSink {
  add(batch: Batch): void;
  /** The result, in batches of any size with no selection. */
  finish(): Batch[];
}
