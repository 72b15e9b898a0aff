import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SparkSession } from '../../src/index.js';
import { KeyIndex } from '../../src/physical/execution/keys/key-index.js';
import { copyRange, viewOf } from '../../src/types/byte-view.js';
import { BIGINT, INT, STRING } from '../../src/types/data-type.js';
import { valuesOf } from '../../src/vector/access.js';
import { batchOf } from '../../src/vector/build.js';

const TYPES = [BIGINT, INT, STRING];
const row = fc.tuple(
  fc.constantFrom(null, 0, -1, 2 ** 32, -(2 ** 32), 2 ** 40 + 1, 2n ** 63n - 1n, -(2n ** 63n)),
  fc.constantFrom(null, 0, -1, 2 ** 31 - 1, -(2 ** 31)),
  fc.constantFrom(null, '', 'a', 'a longer text'),
);
const batches = fc.array(fc.array(row, { minLength: 1 }), { minLength: 1 });
const keyOf = (values) => values.map((value) => `${typeof value} ${value}`).join();

test('keys get ids by their values, whatever form and size the first of them have', () => {
  fc.assert(
    fc.property(batches, batches, (inserted, sought) => {
      const index = new KeyIndex(TYPES);
      const [ids, texts] = [new Map(), []];
      for (const rows of inserted) {
        const expected = rows.map((values) => {
          if (!ids.has(keyOf(values))) ids.set(keyOf(values), texts.push(values[2]) - 1);
          return ids.get(keyOf(values));
        });
        expect([...index.insert(batchOf(TYPES, rows))]).toEqual(expected);
      }
      expect(valuesOf(index.textColumn(2))).toEqual(texts);
      const other = new KeyIndex(TYPES, index.share());
      for (const rows of sought) {
        const expected = rows.map((values) => ids.get(keyOf(values)) ?? -1);
        expect([...other.find(batchOf(TYPES, rows))]).toEqual(expected);
      }
    }),
    { numRuns: 500 },
  );
});

test('a copy keeps every byte, also those that spell a NaN', () => {
  const bytes = fc.array(fc.constantFrom(0, 1, 0x7f, 0xf0, 0xf8, 0xff), { size: 'medium' });
  fc.assert(
    fc.property(bytes, (values) => {
      const target = new Uint8Array(values.length + 2);
      copyRange(viewOf(Uint8Array.from(values)), 0, values.length, viewOf(target), 1);
      expect([...target]).toEqual([0, ...values, 0]);
    }),
    { numRuns: 2000 },
  );
});

test.each([1, 2])(
  'many groups of text and large ids are divided, on %i threads',
  async (threads) => {
    const spark = SparkSession.builder().config('kindling.threads', threads).create();
    const keys = `SELECT id % 200000 * 40000000000003 AS n, nullif(concat('é', id % 200000), 'é7') AS s
    FROM range(600000)`;
    const totals =
      spark.sql(`SELECT count(*), min(c), max(c), count(s), count_if(s = concat('é', n DIV 40000000000003))
    FROM (SELECT n, s, count(*) AS c FROM (${keys}) GROUP BY n, s)`);
    expect(await totals.collectArrays()).toEqual([[200000, 3, 3, 199999, 199999]]);
  },
);
