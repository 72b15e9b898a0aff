import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { orderComparator } from '../../src/physical/execution/sort/order-comparator.js';
import { sortRows } from '../../src/physical/execution/sort/sort-rows.js';
import * as types from '../../src/types/data-type.js';
import { toExact } from '../../src/types/exact.js';
import { vectorOf } from '../../src/vector/build.js';

const near = (...centres) =>
  fc
    .tuple(fc.constantFrom(...centres), fc.bigInt(-2n, 2n), fc.constantFrom(1n, -1n))
    .map(([centre, step, sign]) => toExact((centre + step) * sign));
const upTo = (limit) => fc.bigInt(-limit, limit).map(toExact);
const special = fc.constantFrom(0, -0, NaN, Infinity, -Infinity);
const letters = fc.constantFrom('\0', 'a', 'b', 'é', '\uff5e', '😀');

const DOMAINS = [
  [types.BOOLEAN, fc.boolean()],
  [types.INT, fc.integer()],
  [types.BIGINT, near(0n, 2n ** 31n, 2n ** 32n)],
  [types.BIGINT, upTo(2n ** 53n - 1n)],
  [types.BIGINT, fc.oneof(near(0n, 2n ** 53n, 2n ** 63n - 3n), upTo(2n ** 63n - 1n))],
  [types.decimalType(38, 4), fc.oneof(near(0n, 2n ** 64n, 2n ** 96n), upTo(10n ** 38n - 1n))],
  [types.FLOAT, fc.oneof(special, fc.float())],
  [types.DOUBLE, fc.oneof(special, fc.double())],
  [types.STRING, fc.string({ unit: letters, maxLength: 7 })],
  [types.STRING, fc.string({ unit: letters, maxLength: 2 }).map((end) => `same start ${end}`)],
  [types.BINARY, fc.array(fc.constantFrom(0, 1, 128, 255)).map((bytes) => Uint8Array.from(bytes))],
  [types.arrayType(types.DOUBLE), fc.array(fc.option(special), { maxLength: 3 })],
];

// Rows draw on a pool of values, so that they tie and later keys decide.
const sortKey = fc.constantFrom(...DOMAINS).chain(([type, value]) =>
  fc.record({
    type: fc.constant(type),
    pool: fc.array(fc.option(value), { minLength: 1, maxLength: 30, size: 'max' }),
    ascending: fc.boolean(),
    nullsFirst: fc.boolean(),
    asDictionary: fc.boolean(),
    salt: fc.integer(),
  }),
);

function columnOf({ type, pool, salt, asDictionary }, length) {
  const codes = Int32Array.from(
    { length },
    (_, row) => (Math.imul((row + salt) ^ (row >> 3), 0x9e3779b1) >>> 12) % pool.length,
  );
  const values = Array.from(codes, (code) => pool[code]);
  const flat = vectorOf(type, values);
  if (!asDictionary || flat.form !== 'bytes') return { values, vector: flat };
  const dictionary = { ...vectorOf(type, pool), validity: null };
  const { validity } = flat;
  return { values, vector: { form: 'dictionary', type, length, codes, dictionary, validity } };
}

function checkSort(keys, rowCount) {
  const columns = keys.map((key) => columnOf(key, rowCount));
  const comparators = keys.map((key, at) => {
    const compare = orderComparator(key, key.type);
    return (a, b) => compare(columns[at].values[a], columns[at].values[b]);
  });
  const sharedKeys = (a, b) => {
    const first = comparators.findIndex((compare) => compare(a, b) !== 0);
    return first < 0 ? keys.length : first;
  };
  const expected = Array.from({ length: rowCount }, (_, row) => row).sort(
    (a, b) => comparators[sharedKeys(a, b)]?.(a, b) ?? 0,
  );

  const work = sortRows(
    { columns: columns.map(({ vector }) => vector), rowCount, selection: null },
    keys.map(({ ascending, nullsFirst }, position) => ({ position, ascending, nullsFirst })),
  );
  let step = work.next();
  while (!step.done) step = work.next();

  const shared = expected.map((row, at) => (at === 0 ? -1 : sharedKeys(expected[at - 1], row)));
  expect(expected.findIndex((row, at) => row !== step.value.rows[at])).toBe(-1);
  expect(shared.findIndex((count, at) => count !== step.value.sharedKeys[at])).toBe(-1);
}

describe('sorting by normalized keys agrees with a stable sort by the comparators', () => {
  test.each([
    ['by insertion', 0, 24, 500],
    ['by narrow digits', 25, 300, 300],
    ['by wide digits', 2048, 3000, 30],
    ['after a split by the highest digit', 66_000, 67_000, 3],
  ])('%s', (_, min, max, numRuns) => {
    const keys = fc.array(sortKey, { minLength: 1, maxLength: 3 });
    fc.assert(fc.property(keys, fc.integer({ min, max }), checkSort), { numRuns, seed: 1 });
  });
});
