// A batch of large values ends early. No row may be lost, repeated or paired with another's values.
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { functions as F, SparkSession } from '../../src/index.js';
import { runtime } from '../../src/platform/index.js';
import { STRING } from '../../src/types/data-type.js';
import { valuesOf } from '../../src/vector/access.js';
import { vectorOf } from '../../src/vector/build.js';
import { takeRows } from '../../src/vector/reshape.js';
import { splitBySize } from '../../src/vector/size.js';

const ids = (count) => Array.from({ length: count }, (_, id) => id);
/** Small at first, so that no early row tells what is to come. */
const LENGTH = 'CASE WHEN id > 200 AND id % 7 = 0 THEN 300000 ELSE id END';
const lengthOf = (id) => (id > 200 && id % 7 === 0 ? 300000 : id);
const TEXT = `repeat('x', ${LENGTH})`;

describe.each(['always', 'false'])('with kindling.codegen = %s', (codegen) => {
  const spark = SparkSession.builder().config('kindling.codegen', codegen).create();
  const rowsOf = async (frame) =>
    (await frame.collectArrays()).map((row) => row.map((cell) => cell?.length ?? cell));

  test('a projection, after a filter and beside numbers that leave the narrow range', async () => {
    const sql = `SELECT id, ${TEXT}, nullif(id % 3, 0), id * 20000000000000, 7
      FROM range(600) WHERE id % 5 <> 1`;
    const exact = (big) => (big > Number.MAX_SAFE_INTEGER ? big : Number(big));
    expect(await rowsOf(spark.sql(sql))).toEqual(
      ids(600)
        .filter((id) => id % 5 !== 1)
        .map((id) => [id, lengthOf(id), id % 3 || null, exact(BigInt(id) * 20000000000000n), 7]),
    );
  });

  test("a user's function is called once for each row", async () => {
    let calls = 0;
    const counted = F.udf(() => calls++, 'int').asNondeterministic();
    const lengths = F.arrow_udf((texts) => Array.from(texts, ({ length }) => length), 'int');
    const frame = spark.range(600).select(counted(), F.expr(TEXT), lengths(F.expr(TEXT)));
    expect(await rowsOf(frame)).toEqual(ids(600).map((id) => [id, lengthOf(id), lengthOf(id)]));
  });

  test('aggregates whose results are large in different rows', async () => {
    const sql = `SELECT id, max(${TEXT}), count(*), min(repeat('y', 30000 + id)),
      count(DISTINCT ${TEXT}) FROM range(600) GROUP BY id ORDER BY id`;
    expect(await rowsOf(spark.sql(sql))).toEqual(
      ids(600).map((id) => [id, lengthOf(id), 1, 30000 + id, 1]),
    );
  });

  test('window functions', async () => {
    const sql = `SELECT lag(${TEXT}) OVER w, row_number() OVER w, lead(repeat('y', 30000 + id)) OVER w
      FROM range(600) WINDOW w AS (ORDER BY id)`;
    expect(await rowsOf(spark.sql(sql))).toEqual(
      ids(600).map((id) => [
        id > 0 ? lengthOf(id - 1) : null,
        id + 1,
        id < 599 ? 30001 + id : null,
      ]),
    );
  });

  test('a generator that is cut inside a row', async () => {
    const sql = `SELECT id, posexplode_outer(array_repeat(repeat('x', 200000 + id), int(id % 2 * 25)))
      FROM range(5)`;
    expect(await rowsOf(spark.sql(sql))).toEqual(
      ids(5).flatMap((id) =>
        id % 2 ? ids(25).map((at) => [id, at, 200000 + id]) : [[id, null, null]],
      ),
    );
  });
});

test('rows that repeat one long entry of a dictionary are cut by their own size', () => {
  const texts = ids(1000).map((id) => 'x'.repeat(id === 5 ? 1000 : 1));
  const rows = new Int32Array(100).fill(5);
  const batch = takeRows({ columns: [vectorOf(STRING, texts)], rowCount: 1000 }, rows);
  const pieces = splitBySize(batch, 10_000);
  expect(pieces.map(({ rowCount }) => rowCount)).toEqual(Array(10).fill(10));
  expect(pieces.flatMap(({ columns }) => valuesOf(columns[0]))).toEqual(Array(100).fill(texts[5]));
});

test("a query fails when the machine's memory is full, and the next one runs", async () => {
  const spark = SparkSession.builder().create();
  for (const measure of ['memoryInUse', 'residentMemory'])
    vi.spyOn(runtime, measure).mockReturnValue(runtime.memory);
  onTestFinished(() => void vi.restoreAllMocks());
  await expect(spark.range(1e15).cache().count()).rejects.toThrow(
    /UNABLE_TO_ACQUIRE_MEMORY.*machine's memory/,
  );
  vi.restoreAllMocks();
  expect(await spark.range(200000).cache().count()).toBe(200000);
});
