import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bitmapOf, selectMembers } from '../../src/physical/execution/operators/key-bitmap.js';
import { selectMembersFast } from '../../src/physical/execution/operators/select-members.js';
import { MORSEL_SIZE, sequence } from '../../src/vector/batch.js';

const least = fc.constantFrom(-(2 ** 31), -500, 0, 2 ** 31 - 4000);
const length = fc.oneof(fc.integer({ min: 2048, max: 2060 }), fc.constant(MORSEL_SIZE));

function kept(select, rowCount) {
  const rows = new Int32Array(rowCount);
  const count = select(rows);
  expect(count).toBeDefined();
  return [...rows.subarray(0, count)];
}

test('both ways keep exactly the rows whose key is in a narrow set', () => {
  const offsets = fc.array(fc.nat(3000), { minLength: 1, maxLength: 2000, size: 'max' });
  fc.assert(
    fc.property(least, offsets, length, fc.boolean(), (least, offsets, length, isPartial) => {
      const keys = new Set(offsets.map((offset) => least + offset));
      const bitmap = bitmapOf(Int32Array.from(keys));
      const values = sequence(length).map((row) => least - 300 + ((row * 7919) % 9000));
      const rows = sequence(length).filter((row) => !isPartial || row % 3 > 0);
      const selection = isPartial ? rows : undefined;
      const expected = [...rows].filter((row) => keys.has(values[row]));
      const plain = (target) => selectMembers(bitmap, values, rows, target);
      const fast = (target) => selectMembersFast(bitmap, values, selection, target);
      expect(kept(plain, rows.length)).toEqual(expected);
      expect(kept(fast, rows.length)).toEqual(expected);
    }),
  );
});

test('bitmaps that have pushed each other out of the memory are loaded again', () => {
  const values = sequence(2048);
  const bitmaps = Array.from({ length: 20 }, (_, key) => bitmapOf(Int32Array.of(key, 8_000_000)));
  for (const round of [bitmaps, bitmaps.toReversed()]) {
    for (const bitmap of round) {
      const select = (target) => selectMembersFast(bitmap, values, undefined, target);
      expect(kept(select, values.length)).toEqual([bitmap.minimum]);
    }
  }
});

test('keys that span more than 32 bits lose no row', () => {
  const bitmap = bitmapOf(Float64Array.of(-(2 ** 40), -7, 5, 2 ** 40));
  const values = sequence(2048).map((row) => row - 1000);
  const select = (target) => selectMembersFast(bitmap, values, undefined, target);
  expect(kept(select, values.length)).toEqual(expect.arrayContaining([993, 1005]));
});
