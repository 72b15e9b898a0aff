import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RankIndex } from '../../src/physical/execution/keys/rank-index.js';
import { BIGINT } from '../../src/types/data-type.js';
import { batchOf } from '../../src/vector/build.js';

const column = (values) =>
  batchOf(
    [BIGINT],
    values.map((value) => [value]),
  );
const SPAN = 20_000;

test('a key has its rank among the distinct keys, and anything else has -1', () => {
  const lowest = fc.constantFrom(-(2 ** 31), -SPAN / 2, 0, 2 ** 31 - 1 - SPAN);
  const offsets = fc.array(fc.nat(SPAN), { minLength: 1024, maxLength: 1500 });
  fc.assert(
    fc.property(lowest, offsets, (start, drawn) => {
      const keys = [0, SPAN, ...drawn].map((offset) => start + offset);
      const index = RankIndex.of(column(keys));
      const ranks = new Map([...new Set(keys)].sort((a, b) => a - b).map((key, at) => [key, at]));
      expect(index.size).toBe(ranks.size);
      const near = [...keys.map((key) => (key + 1) | 0), -(2 ** 31), 2 ** 31 - 1];
      for (const others of [[], [null], [keys[0] + 2 ** 32], [2n ** 60n + BigInt(keys[0])]]) {
        const probes = [...keys, ...near, ...others];
        expect([...index.find(column(probes))]).toEqual(probes.map((key) => ranks.get(key) ?? -1));
      }
    }),
    { numRuns: 20 },
  );
});
