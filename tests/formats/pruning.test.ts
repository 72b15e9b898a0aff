import type { SchemaElement, Statistics } from 'hyparquet';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { SparkSession } from '../../src/index.js';
import type { ScanFilter } from '../../src/logical/scan-filter.js';
import { DEFAULT_SETTINGS } from '../../src/settings/default-settings.js';
import { tableAt } from '../../src/tables/kinds.js';
import { leafType } from '../../src/formats/parquet/leaf-type.js';
import { chunkMayMeet } from '../../src/formats/parquet/pruning.js';
import { listSplits } from '../../src/tables/scan.js';
import { decodeFooter, encodeFooter, footerLength } from '../../src/formats/parquet/thrift.js';
import type { Value } from '../../src/types/value.js';
import { folderOf } from '../sources/reading.js';

type Test = ScanFilter['test'];

const path = join(folderOf(), 'table');
// Three row groups, of one batch each.
const written = SparkSession.builder()
  .config('kindling.batchSize', 8192)
  .create()
  .sql(
    `SELECT id, (id / 100)::DECIMAL(9, 2) AS amount, lpad(id, 5, '0') AS text,
      if(id < 8192, NULL, timestamp_seconds(id)) AS late FROM range(24576)`,
  )
  .write.parquet(path, { 'parquet.block.size': 1 });

test.each<[number, Test, Value[], number[]]>([
  [0, '<', [8192], [0]],
  [0, '<=', [8192], [0, 1]],
  [0, '>', [16383], [2]],
  [0, 'in', [-1, 8191, 16384], [0, 2]],
  [0, 'isNull', [], []],
  [1, '>=', [16383], [1, 2]],
  [2, 'in', ['08192'], [1]],
  [3, 'isNull', [], [0]],
  [3, 'isNotNull', [], [1, 2]],
  [3, '<', [9_000_000_000], [1]],
])('column %i %s %j reads the row groups %j', async (ordinal, test, values, expected) => {
  await written;
  const read = { kind: 'read', format: 'parquet', paths: [path], options: {} } as const;
  const snapshot = await (await tableAt(read, DEFAULT_SETTINGS)).snapshot();
  const filters = [{ ordinal, test, values }];
  const splits = await listSplits({ snapshot, ordinals: [], filters, settings: DEFAULT_SETTINGS });
  expect(splits.map(({ part }) => part)).toEqual(expected);
});

const DOUBLE = { type: 'DOUBLE' } as const;
const TEXT = { type: 'BYTE_ARRAY', converted_type: 'UTF8' } as const;
const UNSIGNED = { type: 'INT32', converted_type: 'UINT_32' } as const;
const MILLIS = { type: 'INT64', converted_type: 'TIMESTAMP_MILLIS' } as const;
const DECIMAL = { type: 'INT64', converted_type: 'DECIMAL', precision: 18, scale: 0 } as const;
const WIDE = { ...DECIMAL, type: 'BYTE_ARRAY', precision: 50 } as const;
const SHAPE = { type: 'BYTE_ARRAY', logical_type: { type: 'GEOMETRY' } } as const;
const bytes = (...codes: number[]) => Uint8Array.from(codes);
const between = (least: Statistics['min'], most = least) => ({ min_value: least, max_value: most });

test.each<[string, Omit<SchemaElement, 'name'>, Statistics, Test, Value, boolean]>([
  ['NaN may lie above the bounds', DOUBLE, between(1, 2), '>', 5, true],
  ['NaN may be the value', DOUBLE, between(1, 2), 'in', NaN, true],
  ['NaN lies below nothing', DOUBLE, between(1, 2), '<', 0, false],
  ['a NaN bound says nothing', DOUBLE, between(1, NaN), '<', 0, true],
  ['the zeros are equal', DOUBLE, between(0, 1), '<=', -0, true],
  ['a bound cut inside a character', TEXT, between(bytes(0xc3), bytes(0xc4)), 'in', 'é', true],
  ['text above a cut bound', TEXT, between(bytes(0xc3), bytes(0xc4)), 'in', '한', false],
  ['old bounds of text are signed', TEXT, { min: bytes(97), max: bytes(98) }, 'in', 'é', true],
  ['old bounds of unsigned numbers', UNSIGNED, { min: 1, max: 2 }, 'in', 3e9, true],
  ['old bounds of signed numbers', { type: 'INT32' }, { min: 1, max: 2 }, 'in', 3, false],
  ['milliseconds', MILLIS, between(1n, 2n), 'in', 2000, true],
  ['a decimal that a double rounds', DECIMAL, between(2 ** 53), 'in', 2n ** 53n + 1n, true],
  ['INT96 has no order', { type: 'INT96' }, between(bytes(1)), 'in', 5, true],
  ['a shape has no order', SHAPE, between(bytes(1)), 'in', bytes(2), true],
  ['nor has a wide decimal', WIDE, between(bytes(1)), 'in', '1', true],
  ['no count of NULLs', DOUBLE, between(1, 2), 'isNull', 0, true],
])('%s', (_, description, statistics, test, value, expected) => {
  const element = { name: 'c', ...description };
  const type = leafType(element, DEFAULT_SETTINGS);
  const levels = { definition: 1, repetition: 0 };
  const leaf = { kind: 'leaf', element, type, levels, path: ['c'] } as const;
  const filter = { ordinal: 0, test, values: [value] };
  const chunk = { leaf, statistics, rowCount: 9, hasTypeOrder: true };
  expect(chunkMayMeet(chunk, type, filter, DEFAULT_SETTINGS)).toBe(expected);
});

test.each([
  ['no order', undefined],
  ['an order that is not known', [{ field_9: {} }]],
])('bounds in %s rule nothing out', async (_, orders) => {
  const spark = SparkSession.builder().create();
  const folder = join(folderOf(), 'table');
  await spark.sql("SELECT * FROM VALUES ('a'), ('B') t(s)").coalesce(1).write.parquet(folder);
  const file = readFileSync(
    join(
      folder,
      readdirSync(folder).find((it) => it.startsWith('part')),
    ),
  );
  const footer = decodeFooter(file);
  // As a collation that ignores case would have them.
  const statistics = footer.field_4[0].field_1[0].field_3.field_12;
  Object.assign(statistics, { field_5: 'b', field_6: 'a' });
  const countWith = (field_7) => {
    const pages = file.subarray(0, -footerLength(file));
    const changed = Buffer.concat([pages, encodeFooter({ ...footer, field_7 })]);
    return spark.read.parquet(changed).where("s = 'B'").count();
  };
  expect(await countWith(footer.field_7)).toBe(0);
  expect(await countWith(orders)).toBe(1);
});
