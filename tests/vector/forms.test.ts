import { describe, expect, test } from 'vitest';
import {
  BIGINT,
  BINARY,
  BOOLEAN,
  decimalType,
  DOUBLE,
  INT,
  STRING,
} from '../../src/types/data-type.js';
import { rowsOf, valuesOf } from '../../src/vector/access.js';
import { batchOf, vectorOf } from '../../src/vector/build.js';
import { compactBatches } from '../../src/vector/compact.js';
import { concatenate } from '../../src/vector/concatenate.js';
import { slice, take, takeOrNull } from '../../src/vector/reshape.js';
import { constantVector } from '../../src/vector/vector.js';

const SAMPLES = [
  ['booleans', BOOLEAN, [true, null, false, true]],
  ['integers', INT, [-(2 ** 31), 0, null, 2 ** 31 - 1]],
  ['doubles', DOUBLE, [NaN, -0, null, -Infinity]],
  ['safe bigints', BIGINT, [1, null, 2 ** 31, -Number.MAX_SAFE_INTEGER]],
  ['wide bigints', BIGINT, [-1, 2n ** 53n, null, -(2n ** 63n)]],
  ['wide decimals', decimalType(38, 0), [-5, null, 10n ** 38n - 1n, -(2n ** 64n)]],
  ['strings', STRING, ['', '\uFEFFa', null, 'é😀']],
  ['binaries', BINARY, [Uint8Array.of(255, 0), null, Uint8Array.of(), Uint8Array.of(1)]],
];

describe.each(SAMPLES)('%s', (_, type, values) => {
  const vector = vectorOf(type, values);

  test('survive slicing and picking', () => {
    expect(valuesOf(vector)).toEqual(values);
    expect(valuesOf(slice(vector, 1, 3))).toEqual(values.slice(1, 3));
    expect(valuesOf(take(vector, Int32Array.of(3, 1, 1)))).toEqual(
      [3, 1, 1].map((at) => values[at]),
    );
    expect(valuesOf(takeOrNull(vector, Int32Array.of(-1, 3)))).toEqual([null, values[3]]);
  });

  test('join across forms', () => {
    const parts = [
      vectorOf(type, [values[0]]),
      take(vector, Int32Array.of(3, 2)),
      constantVector(type, values[3], 2),
      constantVector(type, null, 1),
      slice(vector, 1, 4),
    ];
    expect(valuesOf(concatenate(type, parts))).toEqual(parts.flatMap(valuesOf));
  });

  test('survive compaction', () => {
    const rows = Array.from({ length: 3000 }, (_, at) => [values[at % values.length]]);
    const batch = batchOf([type], rows);
    expect(compactBatches([batch, batch, batch]).flatMap(rowsOf)).toEqual([
      ...rows,
      ...rows,
      ...rows,
    ]);
  });
});
