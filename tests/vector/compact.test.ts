import { expect, test } from 'vitest';
import { BINARY, INT } from '../../src/types/data-type.js';
import { MORSEL_SIZE, sequence } from '../../src/vector/batch.js';
import { compactBatches } from '../../src/vector/compact.js';
import { bytesVector, numberVector } from '../../src/vector/vector.js';

const sizesOf = (vector, copies) =>
  compactBatches(Array(copies).fill({ columns: [vector], rowCount: vector.length })).map(
    ({ rowCount }) => rowCount,
  );

test('rows rest in full morsels', () => {
  const sizes = sizesOf(numberVector(INT, sequence(10_000), null), 7);
  expect(sizes).toEqual([MORSEL_SIZE, MORSEL_SIZE, 70_000 - 2 * MORSEL_SIZE]);
});

test('a morsel of large values ends early', () => {
  const bytes = new Uint8Array(40_000_000);
  const sizes = sizesOf(bytesVector(BINARY, bytes, Int32Array.of(0, bytes.length), null), 3);
  expect(sizes).toEqual([2, 1]);
});
