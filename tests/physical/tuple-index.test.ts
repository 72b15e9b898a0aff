import { expect, test } from 'vitest';
import { TupleIndex } from '../../src/physical/execution/keys/tuple-index.js';

const WORDS = {
  rising: (at) => at >> 1,
  'rising in leaps': (at) => (at >> 2) * 100_003 - 2 ** 30,
  'rising, then again': (at) => (at % 1250) >> 1,
  falling: (at) => -at,
  dense: (at) => (at * 7) % 50,
  scattered: (at) => Math.imul(at % 700, 0x7feb352d),
  'dense, then scattered': (at) => (at < 900 ? at % 10 : Math.imul(at, 0x7feb352d)),
  'near the greatest': (at) => 2 ** 31 - 3000 + (at % 3000),
  'near the least': (at) => -(2 ** 31) + 2999 - (at % 3000),
  'at both ends': (at) => (at % 2 ? 2 ** 31 - 1 : -(2 ** 31)),
};
const CASES = Object.keys(WORDS).flatMap((name) => [0, 1, 2, 3].map((width) => [name, width]));

test.each(CASES)('ids follow first appearance: %s words, %i to a tuple', (name, width) => {
  const index = new TupleIndex(width);
  const model = new Map();
  const tuplesFrom = (first, count) =>
    Array.from({ length: count }, (_, row) =>
      Array.from({ length: width }, (_, word) => WORDS[name]((first + row) * width + word) | 0),
    );

  for (let first = 0; first < 3000; first += 100) {
    const tuples = tuplesFrom(first, 100);
    for (const tuple of tuples) if (!model.has(`${tuple}`)) model.set(`${tuple}`, model.size);
    const ids = new Int32Array(tuples.length);
    index.insert(Int32Array.from(tuples.flat()), ids);
    expect([...ids]).toEqual(tuples.map((tuple) => model.get(`${tuple}`)));
  }
  const probes = tuplesFrom(2900, 200);
  const ids = new Int32Array(probes.length);
  index.find(Int32Array.from(probes.flat()), ids);
  expect([...ids]).toEqual(probes.map((tuple) => model.get(`${tuple}`) ?? -1));
});

test.each([0, 1, 2])('an empty index of width %i finds nothing', (width) => {
  const ids = new Int32Array(2);
  new TupleIndex(width).find(new Int32Array(2 * width), ids);
  expect([...ids]).toEqual([-1, -1]);
});
