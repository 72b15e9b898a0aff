/** The least and the greatest value. */
import { comparatorFor, compareDoubles, compareStrings } from '../../types/compare.js';
import { BOOLEAN, type DataType } from '../../types/data-type.js';
import type { Exact } from '../../types/exact.js';
import { representationOf, type Value } from '../../types/value.js';
import { nearestDouble, readWide } from '../../vector/wide.js';
import type { Behavior } from '../behavior.js';
import { type Accumulator, aggregate, type AggregateFunction } from '../declaration.js';
import { accumulatorOf, grown, NO_SLOTS } from './group-state.js';

/** Multiplying by it turns the search for either extreme into a search for the greatest. */
type Direction = typeof LEAST | typeof GREATEST;
const LEAST = -1;
const GREATEST = 1;

interface IntegerExtremes {
  /** The greatest of the safe integers times the direction, or -Infinity if there was none. */
  slots: Float64Array;
  /** The same for the integers beyond. */
  readonly wide: Map<number, bigint>;
  /** The same for those that came as words, rounded to a double. */
  nearest: Float64Array;
}

class IntegerExtreme implements Accumulator<IntegerExtremes> {
  readonly state: IntegerExtremes = { slots: NO_SLOTS, wide: new Map(), nearest: NO_SLOTS };

  constructor(private readonly direction: Direction) {}

  reserve(capacity: number): void {
    this.state.slots = grown(this.state.slots, capacity, -Infinity);
  }

  add(group: number, value: Exact): void {
    const { state, direction } = this;
    if (typeof value !== 'number') this.addWide(group, value * BigInt(direction));
    else if (value * direction > state.slots[group]) state.slots[group] = value * direction;
  }

  /** Few values come near enough to the extreme to need all their digits. */
  addWords(group: number, low: number, high: number): void {
    const { state, direction } = this;
    if (group >= state.nearest.length)
      state.nearest = grown(state.nearest, state.slots.length, -Infinity);
    const directed = nearestDouble(low, high) * direction;
    if (directed < state.nearest[group]) return;
    state.nearest[group] = directed;
    this.add(group, readWide(Int32Array.of(low, high), 2, 0));
  }

  private addWide(group: number, directed: bigint): void {
    if (directed > (this.state.wide.get(group) ?? -Infinity)) this.state.wide.set(group, directed);
  }

  merge(group: number, source: IntegerExtremes, sourceGroup: number): void {
    this.state.slots[group] = Math.max(this.state.slots[group], source.slots[sourceGroup]);
    const wide = source.wide.get(sourceGroup);
    if (wide !== undefined) this.addWide(group, wide);
  }

  result(group: number): Exact | null {
    const safe = this.state.slots[group];
    const wide = this.state.wide.get(group);
    if (wide !== undefined && wide > safe) return wide * BigInt(this.direction);
    return safe === -Infinity ? null : safe * this.direction;
  }
}

class DoubleExtreme implements Accumulator<Record<'best' | 'seen', Float64Array>> {
  readonly state = { best: NO_SLOTS, seen: NO_SLOTS };

  constructor(private readonly direction: Direction) {}

  reserve(capacity: number): void {
    this.state.best = grown(this.state.best, capacity);
    this.state.seen = grown(this.state.seen, capacity);
  }

  add(group: number, value: number): void {
    const { best, seen } = this.state;
    if (seen[group] === 0 || compareDoubles(value, best[group]) === this.direction) {
      best[group] = value;
      seen[group] = 1;
    }
  }

  merge(group: number, source: this['state'], sourceGroup: number): void {
    if (source.seen[sourceGroup] === 1) this.add(group, source.best[sourceGroup]);
  }

  result(group: number): number | null {
    return this.state.seen[group] === 1 ? this.state.best[group] : null;
  }
}

class StringExtreme implements Accumulator<(string | null)[]> {
  readonly state: (string | null)[] = [];

  constructor(private readonly direction: Direction) {}

  reserve(capacity: number): void {
    while (this.state.length < capacity) this.state.push(null);
  }

  add(group: number, value: string | null): void {
    const best = this.state[group];
    if (value !== null && (best === null || compareStrings(value, best) * this.direction > 0))
      this.state[group] = value;
  }

  /** Bytes and characters are the same only as far as the text is ASCII. */
  mayNeed(group: number, bytes: Uint8Array, start: number, end: number): boolean {
    const best = this.state[group];
    if (best === null) return true;
    const length = Math.min(end - start, best.length);
    for (let index = 0; index < length; index++) {
      const byte = bytes[start + index];
      const difference = byte - best.charCodeAt(index);
      if (byte >= 0x80) return true;
      if (difference !== 0) return difference * this.direction > 0;
    }
    return (end - start - best.length) * this.direction > 0;
  }

  merge(group: number, source: this['state'], sourceGroup: number): void {
    this.add(group, source[sourceGroup]);
  }

  result(group: number): string | null {
    return this.state[group];
  }
}

function valueExtreme(type: DataType, direction: Direction): Accumulator {
  const compare = comparatorFor(type);
  const add = (best: { value: Value }, value: Value): void => {
    if (value === null) return;
    if (best.value === null || compare(value, best.value) * direction > 0) best.value = value;
  };
  return accumulatorOf<{ value: Value }>({
    empty: () => ({ value: null }),
    add,
    merge: (best, later) => add(best, later.value),
    result: (best) => best.value,
  });
}

function extreme(direction: Direction): Behavior<AggregateFunction> {
  return {
    parameters: [{ name: 'expr', type: 'orderable' }],
    returns: ({ types }) => types[0],
    bind({ type }) {
      const representation = representationOf(type);
      if (representation === 'double') return new DoubleExtreme(direction);
      if (type.kind === 'string') return new StringExtreme(direction);
      const isInteger = representation === 'int32' || representation === 'exact';
      return isInteger ? new IntegerExtreme(direction) : valueExtreme(type, direction);
    },
  };
}

interface Candidate {
  value: Value;
  key: Value;
}

/** Of rows whose keys tie, Spark takes the last. */
function extremeBy(direction: Direction): Behavior<AggregateFunction> {
  return {
    parameters: [
      { name: 'x', type: 'any' },
      { name: 'y', type: 'orderable' },
    ],
    returns: ({ types }) => types[0],
    acceptsNulls: true,
    bind({ types }) {
      const compare = comparatorFor(types[1]);
      const add = (best: Candidate, value: Value, key: Value): void => {
        if (key === null || (best.key !== null && compare(key, best.key) * direction < 0)) return;
        best.value = value;
        best.key = key;
      };
      return accumulatorOf<Candidate>({
        empty: () => ({ value: null, key: null }),
        add,
        merge: (best, later) => add(best, later.value, later.key),
        result: (best) => best.value,
      });
    },
  };
}

export const extremeFunctions = [
  aggregate({
    names: ['min'],
    doc: 'The least value.',
    examples: [['SELECT min(x) FROM VALUES (3), (NULL), (-1) t(x)', '-1']],
    ...extreme(LEAST),
  }),
  aggregate({
    names: ['max'],
    doc: 'The greatest value. NaN is greater than any other number.',
    examples: [["SELECT max(x) FROM VALUES ('pear'), ('fig') t(x)", 'pear']],
    ...extreme(GREATEST),
  }),
  aggregate({
    names: ['min_by'],
    doc: 'The `x` of the row with the least `y`.',
    examples: [["SELECT min_by(x, y) FROM VALUES ('a', 2), ('b', 1), ('c', NULL) t(x, y)", 'b']],
    ...extremeBy(LEAST),
  }),
  aggregate({
    names: ['max_by'],
    doc: 'The `x` of the row with the greatest `y`.',
    examples: [["SELECT max_by(x, y) FROM VALUES ('a', 2), ('b', 1), ('c', NULL) t(x, y)", 'a']],
    ...extremeBy(GREATEST),
  }),
  aggregate({
    names: ['bool_and', 'every'],
    doc: 'Whether all the values are true.',
    examples: [['SELECT bool_and(x) FROM VALUES (true), (NULL), (false) t(x)', 'false']],
    ...extreme(LEAST),
    parameters: [{ name: 'expr', type: BOOLEAN }],
  }),
  aggregate({
    names: ['bool_or', 'some', 'any'],
    doc: 'Whether any of the values is true.',
    examples: [['SELECT bool_or(x) FROM VALUES (true), (NULL), (false) t(x)', 'true']],
    ...extreme(GREATEST),
    parameters: [{ name: 'expr', type: BOOLEAN }],
  }),
];
