/** Distinct counts of integers: each number has a bucket, and a bit in that bucket's bitmap. */
import { SparkError } from '../../errors/spark-error.js';
import type { Expression } from '../../logical/expression.js';
import { BIGINT, BINARY } from '../../types/data-type.js';
import { magnitudeOf } from '../../types/decimal.js';
import {
  addExact,
  divideExact,
  type Exact,
  remainderExact,
  subtractExact,
} from '../../types/exact.js';
import { accumulatorOf } from '../aggregate/group-state.js';
import type { Behavior } from '../behavior.js';
import {
  aggregate,
  type AggregateFunction,
  type Parameter,
  scalar,
  type CallSite,
} from '../declaration.js';
import { unexpectedType } from '../coercion/implicit.js';

const BYTES = 4096;
const BITS = 8 * BYTES;

const NUMBER: Parameter = { name: 'child', type: BIGINT };
const BITMAP: Parameter = { name: 'child', type: BINARY, strict: true };

/** Unlike most functions, those of a bitmap take no untyped NULL. */
function typedBitmap(call: CallSite): readonly Expression[] {
  if (call.types[0].kind === 'void') throw unexpectedType(call, 0, BINARY);
  return call.arguments;
}

function unite(bitmap: Uint8Array, other: Readonly<Uint8Array>): void {
  for (let at = 0; at < Math.min(other.length, BYTES); at++) bitmap[at] |= other[at];
}

function intersect(bitmap: Uint8Array, other: Readonly<Uint8Array>): void {
  for (let at = 0; at < BYTES; at++) bitmap[at] &= other[at] ?? 0;
}

function setBit(bitmap: Uint8Array, position: Exact): void {
  if (position < 0 || position >= BITS) {
    const message = `A bitmap has the positions 0 to ${BITS - 1}, and not ${position}.`;
    throw new SparkError('INVALID_BITMAP_POSITION', message);
  }
  bitmap[Number(position) >> 3] |= 1 << (Number(position) & 7);
}

function building(
  parameter: Parameter,
  add: (bitmap: Uint8Array, value: never) => void,
  merge: typeof unite,
): Behavior<AggregateFunction> {
  const empty = (): Uint8Array => new Uint8Array(BYTES).fill(merge === intersect ? 0xff : 0);
  return {
    parameters: [parameter],
    coerce: parameter === BITMAP ? typedBitmap : undefined,
    returns: BINARY,
    nullable: false,
    bind: () => accumulatorOf({ empty, add, merge, result: (bitmap) => bitmap.slice() }),
  };
}

function countBits(bitmap: Uint8Array): number {
  let count = 0;
  for (const byte of bitmap) for (let rest = byte; rest !== 0; rest &= rest - 1) count++;
  return count;
}

const BITMAPS = "FROM VALUES (X'03'), (X'06') t(b)";

export const bitmapFunctions = [
  scalar({
    names: ['bitmap_bucket_number'],
    parameters: [NUMBER],
    returns: BIGINT,
    doc: 'The bucket of a number. Bucket 1 holds 1 to 32768.',
    examples: [['bitmap_bucket_number(32769)', '2']],
    bind: () => (value: Exact) =>
      value > 0
        ? addExact(divideExact(subtractExact(value, 1), BITS), 1)
        : divideExact(value, BITS),
  }),
  scalar({
    names: ['bitmap_bit_position'],
    parameters: [NUMBER],
    returns: BIGINT,
    doc: 'The position of a number in its bucket, from 0.',
    examples: [['bitmap_bit_position(32770)', '1']],
    bind: () => (value: Exact) =>
      magnitudeOf(remainderExact(value > 0 ? subtractExact(value, 1) : value, BITS)),
  }),
  scalar({
    names: ['bitmap_count'],
    parameters: [BITMAP],
    coerce: typedBitmap,
    returns: BIGINT,
    doc: 'The number of bits that are set.',
    examples: [["bitmap_count(X'0107')", '4']],
    bind: () => countBits,
  }),
  aggregate({
    names: ['bitmap_construct_agg'],
    doc: 'A bitmap with the bits at the positions set.',
    examples: [['SELECT bitmap_count(bitmap_construct_agg(id % 3)) FROM range(9)', '3']],
    ...building(NUMBER, setBit, unite),
  }),
  aggregate({
    names: ['bitmap_or_agg'],
    doc: 'The union of the bitmaps.',
    examples: [[`SELECT bitmap_count(bitmap_or_agg(b)) ${BITMAPS}`, '3']],
    ...building(BITMAP, unite, unite),
  }),
  aggregate({
    names: ['bitmap_and_agg'],
    doc: 'The intersection of the bitmaps.',
    examples: [[`SELECT bitmap_count(bitmap_and_agg(b)) ${BITMAPS}`, '1']],
    ...building(BITMAP, intersect, intersect),
  }),
];
