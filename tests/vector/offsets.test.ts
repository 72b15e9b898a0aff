import { expect, test } from 'vitest';
import { offsetsOf } from '../../src/types/bytes.js';
import { STRING } from '../../src/types/data-type.js';
import { valueAt } from '../../src/vector/access.js';
import { vectorOf } from '../../src/vector/build.js';
import { decodeDictionary, take } from '../../src/vector/reshape.js';

test('offsets reach 2 GB, and never wrap around', () => {
  expect([...offsetsOf([{ length: 2 ** 31 - 2 }, { length: 1 }])].at(-1)).toBe(2 ** 31 - 1);
  expect(() => offsetsOf([{ length: 2 ** 31 - 1 }, { length: 1 }])).toThrow(/more than 2 GB/);
});

test('a dictionary whose rows would take 4 GB is not decoded', () => {
  const repeated = take(vectorOf(STRING, ['x'.repeat(2 ** 20), 'y']), new Int32Array(2 ** 12));
  expect(() => decodeDictionary(repeated)).toThrow(/more than 2 GB/);
});

test('long strings are encoded one at a time', () => {
  const values = ['x'.repeat(2 ** 24), null, 'é'];
  const vector = vectorOf(STRING, values);
  expect(values.map((value, row) => valueAt(vector, row) === value)).toEqual([true, true, true]);
});
