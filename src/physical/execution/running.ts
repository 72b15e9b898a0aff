/**
 * The state that one run of a plan keeps for each operator and sink. The common ones are classes:
 * V8 drops the optimized code of a closure with its query, and gives each generator that is a
 * closure a hidden class of its own.
 */
import type { Settings } from '../../settings/settings.js';
import type { Batch } from '../../vector/batch.js';
import { adopted } from '../../vector/shared-memory.js';
import type { Memory } from './memory/memory.js';

/** Long work yields this now and then, so that the scheduler can let the event loop have a turn. */
export const PAUSE: Batch = { columns: [], rowCount: 0 };

/** A computation that yields only pauses. */
export type Pausable<Result = void> = Generator<Batch, Result>;

export type Batches = Iterable<Batch> | AsyncIterable<Batch>;

export interface Resources {
  readonly settings: Settings;
  readonly memory: Memory;
}

export interface RunningOperator {
  /**
   * Turns one batch into any number. The next one is asked for only when the last has gone down
   * the pipeline, so a selection may be a buffer that the operator fills again.
   */
  process(batch: Batch): Iterable<Batch>;
  /** The output that it has held back, once a pipeline's source has ended. */
  drain?(): Iterable<Batch>;
  /** Set if it only drops rows, and so can take a whole morsel at once. */
  readonly onlyDropsRows?: boolean;
  /** Set once no further input could give any output. */
  readonly exhausted?: boolean;
}

export interface RunningSink {
  /** Where that starts something long, such as a spill, it gives the work still to be done. */
  add(batch: Batch): Pausable | void;
  /** The result, in batches of any size with no selection. Its memory is freed as it is read. */
  finish(): Iterable<Batch>;
  /** Instead of `finish`: all that was added, for another sink of the same stage to absorb. */
  partial(): PartialResult;
  /** Like adding the rows that made `partial`. Gives `undefined` if it needs the rows themselves. */
  absorb(partial: PartialResult): Pausable | undefined;
  /**
   * Instead of `finish`, where its rows fall into partitions that any thread can finish: all of them.
   * `release` must follow.
   */
  divide?(): Pausable<readonly Piece[] | undefined>;
  release?(): void;
}

/** Plain data that can cross threads. The pieces came first, and then the portions. */
export interface PartialResult {
  readonly pieces?: readonly Piece[];
  readonly portions: readonly Portion[];
}

/** Rows of a sink's input; or with `states`, the keys of groups that an aggregate has made of some. */
export interface Portion {
  readonly rows: Batch;
  /** What each aggregate knows of the groups. */
  readonly states?: readonly unknown[];
  /** Each row's group in those states, unless that is its position. */
  readonly groups?: Int32Array;
}

/** A portion whose rows are in the order of their partitions, or are put in it by `order`. */
export interface Piece extends Portion {
  /** Where each partition starts, and then where the last ends. */
  readonly bounds: Int32Array;
  readonly order?: Int32Array;
}

export function withoutPauses(batches: Iterable<Batch>): Batch[] {
  return [...batches].filter(({ rowCount }) => rowCount > 0);
}

/** A portion that came from another thread, as if this one had made it. */
export function adoptedPortion<Own extends Portion>(portion: Own): Own {
  return { ...portion, rows: adopted(portion.rows) };
}
