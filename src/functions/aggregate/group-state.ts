/**
 * The two ways in which an aggregate keeps its state: in typed arrays, or in an object a group.
 *
 * Those that keep typed arrays are classes. Their `add` is then the same function in every run, so
 * a cached loop keeps it inlined; with a new closure each run, the loop takes over twice as long.
 */
import { checkGrowth, claimHeap } from '../../platform/heap.js';
import type { Value } from '../../types/value.js';
import { newFloat64Array } from '../../vector/allocate.js';
import type { Accumulator } from '../declaration.js';
import { checkValueSize, MAX_VALUE_SIZE } from '../size-limit.js';

/** The slots with room for `capacity` groups, of which the new ones hold `initial`. */
export function grown(slots: Float64Array, capacity: number, initial = 0): Float64Array {
  if (capacity <= slots.length) return slots;
  const larger = newFloat64Array(Math.max(capacity, 2 * slots.length));
  larger.set(slots);
  return Object.is(initial, 0) ? larger : larger.fill(initial, slots.length);
}

export const NO_SLOTS: Float64Array = new Float64Array(0);

/** An aggregate over one group, whose state is plain data that `add` and `merge` change in place. */
export interface Fold<State> {
  empty(): State;
  add(state: State, ...values: never[]): void;
  /** Takes in `later`, the state of rows that come after those of `state`. */
  merge(state: State, later: Readonly<State>): void;
  result(state: Readonly<State>): Value;
}

/** Runs a fold for every group. */
export function accumulatorOf<State>(fold: Fold<State>): Accumulator<State[]> {
  const states: State[] = [];
  return {
    state: states,
    reserve(capacity) {
      while (states.length < capacity) states.push(fold.empty());
    },
    add: (group, ...values) => fold.add(states[group], ...values),
    merge: (group, source, sourceGroup) => fold.merge(states[group], source[sourceGroup]),
    result(group) {
      claimHeap(bytesToFinish(states[group]));
      return fold.result(states[group]);
    },
  };
}

/** The values that a group has kept are copied, and often sorted. */
function bytesToFinish(state: unknown): number {
  if (Array.isArray(state)) return 12 * state.length;
  return state instanceof Map ? 96 * state.size : 0;
}

/** Adds to a list of the values that a group keeps. */
export function keepValue<Item>(list: Item[], item: Item): void {
  const length = list.push(item);
  if (length > MAX_VALUE_SIZE.elements) checkValueSize(length, 'elements');
  checkGrowth(length, 'array');
}
