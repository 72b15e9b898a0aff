import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SparkSession } from '../../src/index.js';

const text = fc.string({ unit: fc.constantFrom('a', 'b', '\x7f', 'é', 'ｚ', '😀'), maxLength: 4 });
const inByteOrder = (a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b));

test('min and max of strings go by their bytes, in generated loops too', async () => {
  const spark = SparkSession.builder().config('kindling.codegen', 'always').create();
  await fc.assert(
    fc.asyncProperty(fc.array(fc.option(text), { minLength: 1 }), async (texts) => {
      const rows = texts.map((value) => [value]);
      const extremes = spark.createDataFrame(rows, 's STRING').selectExpr('min(s)', 'max(s)');
      const sorted = texts.filter((value) => value !== null).sort(inByteOrder);
      expect(await extremes.collectArrays()).toEqual([[sorted[0] ?? null, sorted.at(-1) ?? null]]);
    }),
    { numRuns: 300 },
  );
});
