import { type Batch, positionsOf } from '../../../vector/batch.js';
import { flatten } from '../../../vector/reshape.js';
import type { NumberArray, NumberVector } from '../../../vector/vector.js';
import type { JoinRange } from '../../plan.js';

/** With fewer build rows all are tried, and pairs come in the order of a plain nested loop. */
const LEAST_ROWS = 256;

/** For one inequality, over the sorted rows, with its build column negated if that must be below. */
interface Envelope {
  readonly range: JoinRange;
  /** The greatest value up to each row, and from each row on. */
  readonly upTo: Float64Array;
  readonly from: Float64Array;
}

/**
 * For a join on inequalities alone: the build rows in the order of one column, and for a probe row
 * the stretch of them outside which nothing can match. For bands and for intervals that hardly
 * overlap, the stretch is little more than the matches.
 */
export class RangeIndex {
  private constructor(
    readonly rows: Int32Array,
    private readonly envelopes: readonly Envelope[],
  ) {}

  static of(build: Batch, ranges: readonly JoinRange[]): RangeIndex | undefined {
    const usable = ranges.filter((range) => build.columns[range.build].form === 'numbers');
    if (usable.length === 0 || build.rowCount < LEAST_ROWS) return undefined;
    const valuesOf = (range: JoinRange) => (build.columns[range.build] as NumberVector).values;
    const first = valuesOf(usable[0]);
    const rows = positionsOf(build).toSorted((a, b) => first[a] - first[b]);
    return new RangeIndex(
      rows,
      usable.map((range) => envelopeOf(range, valuesOf(range), rows)),
    );
  }

  /** Writes the start and end of each probe row's stretch of `rows`. */
  locate(batch: Batch, starts: Int32Array, ends: Int32Array): void {
    const positions = positionsOf(batch);
    starts.fill(0);
    ends.fill(this.rows.length);
    for (const { range, upTo, from } of this.envelopes) {
      const vector = flatten(batch.columns[range.probe]);
      if (vector.form !== 'numbers') continue;
      const sign = range.buildIsAbove ? 1 : -1;
      for (let index = 0; index < positions.length; index++) {
        const value = sign * vector.values[positions[index]];
        starts[index] = Math.max(starts[index], firstWhere(upTo, value, true));
        ends[index] = Math.max(
          starts[index],
          Math.min(ends[index], firstWhere(from, value, false)),
        );
      }
    }
  }
}

/** The slot of a NULL counts as a value, which can only widen a stretch. */
function envelopeOf(range: JoinRange, values: NumberArray, rows: Int32Array): Envelope {
  const sign = range.buildIsAbove ? 1 : -1;
  const upTo = Float64Array.from(rows, (row) => sign * values[row]);
  const from = upTo.slice();
  for (let at = 1; at < upTo.length; at++) upTo[at] = Math.max(upTo[at], upTo[at - 1]);
  for (let at = from.length - 2; at >= 0; at--) from[at] = Math.max(from[at], from[at + 1]);
  return { range, upTo, from };
}

/** The first place at which `values[place] >= bound` has this truth, which it keeps from there on. */
function firstWhere(values: Float64Array, bound: number, truth: boolean): number {
  let low = 0;
  for (let high = values.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (values[middle] >= bound === truth) high = middle;
    else low = middle + 1;
  }
  return low;
}
