import { join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { decodeRuns, pickFromRuns } from '../../src/formats/parquet/run-length.js';
import { readThrough } from '../../src/formats/runtime-filter.js';
import { INT } from '../../src/types/data-type.js';
import { valuesOf } from '../../src/vector/access.js';
import { vectorOf } from '../../src/vector/build.js';
import { folderOf, sessionWith } from '../sources/reading.js';

const COLUMNS = `id, id % 100 AS bucket, CASE WHEN id % 7 <> 3 THEN id * 7919 % 1000 END AS sparse,
  id * 4294967311 AS wide, id / 4 AS half, 'v' || (id % 13) AS word,
  CASE WHEN id % 5 <> 0 THEN 'text ' || id END AS text, id % 3 = 0 AS flag`;
const ROWS = 30_000;
const spark = sessionWith({ 'spark.sql.ansi.enabled': 'true' });
const expected = `(SELECT ${COLUMNS}, array(id, bucket) AS pair FROM range(${ROWS}))`;
const rowsOf = (sql) => spark.sql(sql).collectArrays();

describe.each(['snappy', 'uncompressed'])(
  'a filter on a %s file skips only rows that fail',
  (codec) => {
    const path = join(folderOf(), 'rows.parquet');
    const stored = `parquet.\`${path}\``;

    beforeAll(async () => {
      const connection = await (await DuckDBInstance.create()).connect();
      await connection.run(`COPY (SELECT ${COLUMNS}, [id, bucket] AS pair FROM range(${ROWS}) t(id))
      TO '${path}' (COMPRESSION ${codec}, ROW_GROUP_SIZE 4096)`);
    });

    test.each([
      'WHERE bucket = 17',
      'WHERE bucket < 30 AND sparse > 800 AND word <> text',
      'WHERE sparse IS NULL',
      'WHERE bucket * 2 = 1',
      'WHERE id % 4096 IN (0, 4095)',
      'WHERE id < 10000 OR bucket = 1',
      'LEFT SEMI JOIN (SELECT id * 31 AS wanted FROM range(9)) ON sparse = wanted WHERE bucket < 50',
    ])('%s', async (clause) => {
      const query = (table) => `SELECT * FROM ${table} ${clause} ORDER BY id`;
      expect(await rowsOf(query(stored))).toEqual(await rowsOf(query(expected)));
    });

    test('and raises the errors that it meets', async () => {
      const sql = `SELECT text FROM ${stored} WHERE 10 DIV (id - 20000) > 0 AND word LIKE '%5x'`;
      await expect(rowsOf(sql)).rejects.toMatchObject({ condition: 'DIVIDE_BY_ZERO' });
    });
  },
);

test('later columns are read only in the rows that passed', async () => {
  const asked = [];
  const source = (ordinal, rows = [0, 1, 2, 3, 4, 5]) => {
    asked.push([ordinal, [...rows]]);
    return Promise.resolve(
      vectorOf(
        INT,
        Array.from(rows, (row) => 10 * ordinal + row),
      ),
    );
  };
  const keeping = (ordinal, kept) => ({
    ordinals: [ordinal],
    isWorthTrying: () => true,
    select: () => Int32Array.from(kept),
  });
  const batch = await readThrough(
    [keeping(2, [1, 3, 4]), keeping(0, [0, 2])],
    [0, 1, 2],
    6,
    source,
  );
  expect(batch.columns.map(valuesOf)).toEqual([
    [1, 4],
    [11, 14],
    [21, 24],
  ]);
  expect(asked).toEqual([
    [2, [0, 1, 2, 3, 4, 5]],
    [0, [1, 3, 4]],
    [1, [1, 4]],
  ]);
});

test('runs of any width give their integers, whole or picked', () => {
  const eight = fc.array(fc.nat(), { minLength: 8, maxLength: 8 });
  const run = fc.record({ repeats: fc.boolean(), groups: fc.array(eight, { minLength: 1 }) });
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 31 }), fc.array(run), fc.nat(9), (width, runs, gap) => {
      const [bytes, integers] = [[], []];
      for (const { repeats, groups } of runs) {
        const values = groups.flat().map((value) => value % 2 ** width);
        const written = repeats ? [values[0]] : values;
        const bits = written.reduceRight(
          (all, value) => (all << BigInt(width)) | BigInt(value),
          0n,
        );
        bytes.push(2 * groups.length + (repeats ? 0 : 1));
        for (let bit = 0; bit < written.length * width; bit += 8)
          bytes.push(Number((bits >> BigInt(bit)) & 255n));
        integers.push(...(repeats ? groups.map(() => values[0]) : values));
      }
      const encoded = Uint8Array.from(bytes);
      expect([...decodeRuns(encoded, width, new Int32Array(integers.length))]).toEqual(integers);
      const picks = Int32Array.from(integers.keys()).filter((at) => at % (gap + 1) === gap);
      const picked = new Int32Array(picks.length);
      pickFromRuns(encoded, width, picks, picked);
      expect([...picked]).toEqual(Array.from(picks, (at) => integers[at]));
    }),
    { numRuns: 500 },
  );
});
