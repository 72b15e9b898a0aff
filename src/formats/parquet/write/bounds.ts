import { comparatorFor } from '../../../types/compare.js';
import { isFloating } from '../../../types/data-type.js';
import type { Value } from '../../../types/value.js';
import { valueAt, valuesOf } from '../../../vector/access.js';
import { vectorOf } from '../../../vector/build.js';
import type { BytesVector, FlatVector } from '../../../vector/vector.js';
import type { Leaf } from '../shape.js';
import { storedBytes } from './stored-bytes.js';

/** Longer bounds are left out, to keep the footer small. */
const LONGEST_BOUND = 1024;

/** The least and the greatest of a column chunk's values. */
export class Bounds {
  /** In ascending order, and at most two. */
  #extremes: Value[] = [];

  constructor(private readonly leaf: Leaf) {}

  /** `stored` holds the same values as `vector`, and neither has a NULL. */
  add(vector: FlatVector, stored: BytesVector): void {
    if (vector.length === 0) return;
    const candidates = [...this.#extremes, ...extremesOf(vector, stored)];
    candidates.sort(comparatorFor(this.leaf.type));
    this.#extremes = [candidates[0], candidates[candidates.length - 1]];
  }

  /** Both as Parquet stores them, or none where readers could be misled: NaN and INT96 have no order. */
  finish(): Uint8Array[] {
    const { type, element } = this.leaf;
    if (element.type === 'INT96' || this.#extremes.some(Number.isNaN)) return [];
    const bounds = this.#extremes.map((value, at) => {
      const bound = isFloating(type) && value === 0 ? [-0, 0][at] : value;
      return storedBytes(vectorOf(type, [bound]), element).bytes;
    });
    return bounds.some(({ length }) => length > LONGEST_BOUND) ? [] : bounds;
  }
}

/** Values among which are the least and the greatest. */
function extremesOf(vector: FlatVector, stored: BytesVector): Value[] {
  if (vector.form === 'numbers') {
    const { values, length, type } = vector;
    let [least, greatest] = [Infinity, -Infinity];
    for (let row = 0; row < length; row++) {
      least = Math.min(least, values[row]);
      greatest = Math.max(greatest, values[row]);
    }
    return type.kind === 'boolean' ? [least === 1, greatest === 1] : [least, greatest];
  }
  if (vector.form === 'wide') {
    const values = valuesOf(vector) as (number | bigint)[];
    return [values.reduce((a, b) => (b < a ? b : a)), values.reduce((a, b) => (b > a ? b : a))];
  }
  let [least, greatest] = [0, 0];
  for (let row = 1; row < stored.length; row++) {
    if (isBefore(stored, row, least)) least = row;
    else if (isBefore(stored, greatest, row)) greatest = row;
  }
  return [valueAt(stored, least), valueAt(stored, greatest)];
}

function isBefore({ bytes, offsets }: BytesVector, a: number, b: number): boolean {
  const [aEnd, bEnd] = [offsets[a + 1], offsets[b + 1]];
  let left = offsets[a];
  let right = offsets[b];
  for (; left < aEnd && right < bEnd; left++, right++) {
    if (bytes[left] !== bytes[right]) return bytes[left] < bytes[right];
  }
  return right < bEnd;
}
