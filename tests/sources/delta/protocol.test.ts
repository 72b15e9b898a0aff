/** Logs as the Delta protocol allows them, though Spark would write them otherwise. */
import { mkdirSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { failureOf, folderOf, spark } from '../reading.js';
import { addCommit, read } from './tables.js';

const PLAIN = { protocol: { minReaderVersion: 1 } };
const featuring = (...readerFeatures) => ({ protocol: { minReaderVersion: 3, readerFeatures } });

const field = (name, type, metadata = {}) => ({ name, type, nullable: true, metadata });

function metadataOf(fields, more = {}) {
  const schemaString = fields && JSON.stringify({ type: 'struct', fields });
  return {
    metaData: { format: { provider: 'parquet' }, schemaString, partitionColumns: [], ...more },
  };
}

/** A table whose first commit has these actions, and adds one file with the query's rows. */
async function tableOf(query, actions, added = {}) {
  const table = folderOf();
  mkdirSync(join(table, '_delta_log'));
  await spark.sql(query).write.parquet(join(table, 'data'));
  const path = `data/${readdirSync(join(table, 'data')).find((name) => name.endsWith('.parquet'))}`;
  const { size } = statSync(join(table, path));
  addCommit(table, 0, ...actions, { add: { path, size, ...added } });
  return table;
}

test('the schema may come in a later commit', async () => {
  const table = await tableOf('SELECT 1 AS a', [PLAIN, metadataOf(undefined)]);
  expect((await failureOf(read(table))).message).toContain('has no schema');
  addCommit(table, 1, metadataOf([field('a', 'integer')]));
  expect(await read(table).collectStrings()).toEqual([['1']]);
});

describe('type widening', () => {
  const changed = (fromType, toType, type = toType) =>
    metadataOf([field('a', type, { 'delta.typeChanges': [{ fromType, toType }] })]);

  test.each([
    ['-128Y', 'byte', 'short', '-128'],
    ['-128Y', 'byte', 'long', '-128'],
    ['-128Y', 'byte', 'double', '-128.0'],
    ['-128Y', 'byte', 'decimal(4,1)', '-128.0'],
    ['32767S', 'short', 'integer', '32767'],
    ['32767S', 'short', 'double', '32767.0'],
    ['32767S', 'short', 'decimal(6,1)', '32767.0'],
    ['2147483647', 'integer', 'long', '2147483647'],
    ['2147483647', 'integer', 'double', '2.147483647E9'],
    ['2147483647', 'integer', 'decimal(12, 2)', '2147483647.00'],
    ['9223372036854775807', 'long', 'decimal(21,1)', '9223372036854775807.0'],
    ['0.1F', 'float', 'double', '0.10000000149011612'],
    ['99.9', 'decimal(3,1)', 'decimal(30,20)', '99.90000000000000000000'],
    ["DATE'1500-02-28'", 'date', 'timestamp_ntz', '1500-02-28 00:00:00'],
  ])('%s from %s to %s', async (value, from, to, shown) => {
    const protocol = featuring('typeWidening');
    const flat = await tableOf(`SELECT ${value} AS a`, [protocol, changed(from, to)]);
    expect(await read(flat).where(`a >= '${shown}'`).collectStrings()).toEqual([[shown]]);
    const map = { type: 'map', keyType: to, valueType: to, valueContainsNull: true };
    const query = `SELECT map(${value}, ${value}) AS a`;
    const nested = read(await tableOf(query, [protocol, changed(from, to, map)]));
    const parts = nested.selectExpr('map_keys(a)[0]', 'map_values(a)[0]');
    expect(await parts.collectStrings()).toEqual([[shown, shown]]);
  });

  test('another change is refused, though no file is opened', async () => {
    const table = await tableOf('SELECT 1L AS a', [PLAIN, changed('long', 'double')]);
    await expect(read(table).schema()).rejects.toThrow('from BIGINT to DOUBLE');
  });
});

test.each([
  [PLAIN, 'logical'],
  [featuring('timestampNtz'), 'logical'],
  [{ protocol: { minReaderVersion: 2 } }, 'physical'],
  [featuring('columnMapping'), 'physical'],
])('under %j a column is found by its %s name', async (protocol, found) => {
  const mapping = { 'delta.columnMapping.physicalName': 'b', 'delta.columnMapping.id': 1 };
  const configuration = { 'delta.columnMapping.mode': 'name' };
  const metadata = metadataOf([field('a', 'string', mapping)], { configuration });
  const table = await tableOf("SELECT 'logical' AS a, 'physical' AS b", [protocol, metadata]);
  expect(await read(table).collectStrings()).toEqual([[found]]);
});

test.each(['', 'a', 'ab', 'ab\x7f', 'ab\ufffd', 'ab?\ufffd', 'ab\ud83d', 'ab\u{10ffff}', 'ac'])(
  'text bounds that were cut to %j lose no row',
  async (most) => {
    const stats = JSON.stringify({ minValues: { a: 'ab\ud83d' }, maxValues: { a: most } });
    const actions = [PLAIN, metadataOf([field('a', 'string')])];
    const frame = read(await tableOf("SELECT 'ab😀z' AS a", actions, { stats }));
    for (const condition of ["a = 'ab😀z'", "a > 'ab😀'", "a >= 'ab😀z'", "a < 'ab😁'"]) {
      expect(await frame.where(condition).count(), condition).toBe(1);
    }
  },
);

describe('partition values', () => {
  const fields = [field('a', 'integer'), field('p', 'integer'), field('q', 'date')];
  const actions = [PLAIN, metadataOf(fields, { partitionColumns: ['p', 'q'] })];

  test.each([undefined, {}, { p: null }, { p: '', q: '' }])('%j are NULL', async (values) => {
    const table = await tableOf('SELECT 1 AS a', actions, { partitionValues: values });
    expect(await read(table).where('p IS NULL').collect()).toEqual([{ a: 1, p: null, q: null }]);
  });

  test('one under an unknown name does not become NULL', async () => {
    const table = await tableOf('SELECT 1 AS a', actions, { partitionValues: { other: '1' } });
    expect((await failureOf(read(table))).condition).toBe('DELTA_STATE_RECOVER_ERROR');
  });
});
