import { expect, test } from 'vitest';
import { functions as F } from '../../src/index.js';
import { conditionOf, newSession, valuesOf } from '../session/support.js';

const spark = newSession();
const table = () => spark.sql('SELECT * FROM VALUES (1, 30), (2, 20), (3, 10) t(a, b)');

test('one condition or key reads an added column and one that a select left out', async () => {
  const added = table().select('a').withColumn('c', F.col('a').multiply(10));
  expect(await valuesOf(added.filter('c = b'))).toEqual([2, 20]);
  expect(await valuesOf(added.sort(F.expr('b - c')).select('a'))).toEqual([3, 2, 1]);
});

test('grouping reaches a ROLLUP through later steps, and an aggregate does not', async () => {
  const totals = table().rollup('a').count().withColumn('c', F.lit(1));
  expect(await valuesOf(totals.filter(F.grouping('a').eq(F.col('c'))))).toEqual([null, 3, 1]);
  const sorted = totals.select('a').sort(F.grouping_id().desc(), 'a');
  expect(await valuesOf(sorted)).toEqual([null, 1, 2, 3]);
  expect(await conditionOf(totals.sort(F.sum('b')).count())).toMatch(/^UNRESOLVED_COLUMN/);
});

test("another DataFrame's column is not taken for a grouping key of its name", async () => {
  const [rows, other] = [table(), table()];
  const totals = rows.rollup('a').count().filter(other.col('a').eq(1));
  expect(await conditionOf(other.crossJoin(totals).count())).toMatch(/^MISSING_ATTRIBUTES/);
});
