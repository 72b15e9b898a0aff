import { checkHeap } from '../../../platform/heap.js';
import type { AggregateCall } from '../../../logical/expression.js';
import { isFloating } from '../../../types/data-type.js';
import type { Value } from '../../../types/value.js';
import type { Reader } from '../../../vector/access.js';
import { createFeed, type Feed } from '../kernels/accumulation.js';

/**
 * Floating-point sums depend on their order. Up to this size a frame is added up from its first
 * row, as Spark does, so that the last digits agree as well.
 */
const MOST_ROWS_IN_ORDER = 32;
/** Groups cannot be emptied, so an accumulator is replaced after this many have been used. */
const GROUPS_PER_ACCUMULATOR = 2 ** 14;
/** Or, if it keeps its groups' values, after they have come to this many. */
const VALUES_PER_ACCUMULATOR = 2 ** 20;
const GROUPS_BETWEEN_HEAP_CHECKS = 32;
const NARROW_FRAME_ROWS = 64;
const NO_GROUP = -1;

/**
 * Aggregates frames that only move forward, in constant time a row for any aggregate that can
 * merge. A frame is split at a pivot. The rows after it are added to one running group as they
 * arrive; for each row before it, a group holds all from that row up to the pivot. When the
 * frame's start passes the pivot, the pivot moves to the frame's end.
 */
export class SlidingAggregate {
  #feed: Feed;
  #groupCount = 0;
  #capacity = 0;
  /** Whether a group's state is an object, which may grow with its rows. Typed arrays do not. */
  readonly #keepsValues: boolean;
  #valueCount = 0;

  #start = -1;
  #pivot = -1;
  #end = -1;
  #running = NO_GROUP;
  /** The group of the row just before the pivot. Those of earlier rows follow it. */
  #firstSuffix = NO_GROUP;
  #result: Value = null;

  constructor(
    private readonly call: AggregateCall,
    private readonly operands: readonly Reader[],
    private readonly filter: Reader | undefined,
  ) {
    this.#feed = createFeed(call);
    this.#keepsValues = Array.isArray(this.#feed.accumulator.state);
  }

  /** The aggregate of the rows from `start` up to `end`. */
  over(start: number, frameEnd: number): Value {
    const end = Math.max(start, frameEnd);
    if (start === this.#start && end === this.#end) return this.#result;

    const inOrder = end - start <= MOST_ROWS_IN_ORDER && isFloating(this.call.type);
    if (start >= this.#end || (inOrder && start !== this.#pivot)) this.#restart(start, start);
    else if (start > this.#pivot) this.#restart(start, end);
    for (; this.#end < end; this.#end++) this.#add(this.#running, this.#end);
    this.#start = start;

    const { accumulator } = this.#feed;
    let group = this.#running;
    if (start < this.#pivot) {
      group = this.#newGroup(end - start);
      accumulator.merge(group, accumulator.state, this.#firstSuffix + this.#pivot - 1 - start);
      accumulator.merge(group, accumulator.state, this.#running);
    }
    return (this.#result = accumulator.result(group));
  }

  #restart(start: number, pivot: number): void {
    if (this.#groupCount > GROUPS_PER_ACCUMULATOR || this.#valueCount > VALUES_PER_ACCUMULATOR) {
      this.#feed = createFeed(this.call);
      this.#groupCount = this.#capacity = this.#valueCount = 0;
    }
    const { accumulator } = this.#feed;
    this.#pivot = this.#end = pivot;
    this.#running = this.#newGroup(0);
    this.#firstSuffix = this.#groupCount;
    for (let row = pivot - 1; row >= start; row--) {
      const group = this.#newGroup(pivot - row);
      this.#add(group, row);
      if (row < pivot - 1) accumulator.merge(group, accumulator.state, group - 1);
    }
  }

  #newGroup(rowCount: number): number {
    if (this.#keepsValues) {
      this.#valueCount += rowCount;
      if ((this.#groupCount + 1) % GROUPS_BETWEEN_HEAP_CHECKS === 0 && rowCount > NARROW_FRAME_ROWS)
        checkHeap(0, 'Use a narrower window frame');
    }
    if (this.#groupCount === this.#capacity) {
      this.#capacity = 2 * this.#capacity + 4;
      this.#feed.accumulator.reserve(this.#capacity);
    }
    return this.#groupCount++;
  }

  #add(group: number, row: number): void {
    if (this.filter && this.filter(row) !== true) return;
    const { accumulator, acceptsNulls } = this.#feed;
    if (this.operands.length === 1) {
      const value = this.operands[0](row);
      if (acceptsNulls || value !== null) accumulator.add(group, value);
      return;
    }
    const values = this.operands.map((read) => read(row));
    if (acceptsNulls || !values.includes(null)) accumulator.add(group, ...values);
  }
}
