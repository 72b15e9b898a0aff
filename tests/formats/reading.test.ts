import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { StructType } from '../../src/index.js';
import { failureOf, folderOf, linesOf, sessionWith, spark } from '../sources/reading.js';
import { fixture } from './fixtures.js';

test.each(['lz4.arrow', 'zstd.arrows'])(
  '%s has the values that pyarrow was given',
  async (name) => {
    const frame = spark.read.format('arrow').load(readFileSync(fixture(name)));
    const rows = await frame.collectStrings();
    const columns = (await frame.schema()).fields.map(({ dataType }, at) => [
      dataType.catalogString(),
      ...rows.map((row) => row[at]),
    ]);
    expect(columns).toEqual([
      ['bigint', '9223372036854775807', 'NULL', '-5'],
      ['decimal(20,0)', '18446744073709551615', '0', 'NULL'],
      ['string', '\ufeffé', 'NULL', ''],
      ['string', 'longer than twelve bytes', 'short', 'NULL'],
      ['string', 'a', 'NULL', 'b'],
      ['decimal(38,2)', '-1.50', 'NULL', `1${'0'.repeat(30)}.00`],
      ['date', '0001-01-01', 'NULL', '9999-12-31'],
      ['timestamp', '1969-12-31 23:59:59.999999', 'NULL', '1970-01-01 00:00:00.000001'],
      ['time(6)', '23:59:59', 'NULL', '00:00:00'],
      ['interval day to second', '-1 00:00:00.000000000', 'NULL', '0 00:00:01.000000000'],
      ['array<tinyint>', '[1,null]', 'NULL', '[]'],
      ['map<string,struct<x:float>>', '{"k":{"x":1.5}}', '{}', 'NULL'],
    ]);
  },
);

test('an ORC file is read as the tutorials read it', async () => {
  const path = fixture('runs-zstd.orc');
  await spark.sql(`CREATE TEMP VIEW runs USING orc OPTIONS (path '${path}')`);
  for (const frame of [
    spark.read.orc(path),
    spark.read.format('orc').load(path),
    spark.sql(`SELECT * FROM orc.\`${path}\``),
    spark.table('runs'),
  ]) {
    const rows = await frame.filter('id BETWEEN 7 AND 8').select('many', 'few').collect();
    expect(rows).toEqual([
      { many: 'row 7', few: null },
      { many: 'row 8', few: 'é3' },
    ]);
  }
});

test('ORC files in key=value folders are partitions', async () => {
  const contents = readFileSync(fixture('runs-lz4.orc'));
  const folder = folderOf({ 'year=2023/a.orc': contents, 'year=2024/a.orc': contents });
  const counts = spark.read.orc(folder).filter('year > 2023').groupBy('year').count();
  expect(await counts.collectArrays()).toEqual([[2024, 600]]);
});

test.each(['pyarrow.orc', 'instants.orc'])(
  '%s has the times that pyarrow was given',
  async (name) => {
    vi.stubEnv('TZ', 'UTC');
    const rows = await spark.read.orc(fixture(name)).select('t').collectStrings();
    expect(rows.flat()).toEqual([
      '1969-12-31 23:59:58.25',
      '1969-12-31 23:59:59.5',
      '2021-07-01 00:00:00',
    ]);
  },
);

test.each(['bytes string', 'instant timestamp_ntz'])(
  'ORC read as `%s` is refused',
  async (schema) => {
    const { condition } = await failureOf(spark.read.schema(schema).orc(fixture('every-type.orc')));
    expect(condition).toBe('FAILED_READ_FILE.COLUMN_DATA_TYPE_MISMATCH');
  },
);

test('writing ORC is not built', async () => {
  const written = spark.range(1).write.orc(join(folderOf(), 'table'));
  await expect(written).rejects.toMatchObject({ condition: 'NOT_IMPLEMENTED' });
});

test('Parquet fields match by id, at any depth, when the setting says so', async () => {
  const field = (name: string, type: unknown, id: number) => ({
    name,
    type,
    metadata: { 'parquet.field.id': id },
  });
  const inner = {
    type: 'struct',
    fields: [field('inner', 'integer', 9), field('y', 'integer', 2)],
  };
  const schema = StructType.fromJson({ type: 'struct', fields: [field('x', inner, 1)] });
  const byId = sessionWith({ 'spark.sql.parquet.fieldId.read.enabled': true });
  const read = (session: typeof spark) =>
    session.read.schema(schema).parquet(fixture('ids.parquet'));
  expect(await read(byId).collect()).toEqual([{ x: { inner: null, y: 7 } }]);
  expect(await read(spark).collect()).toEqual([{ x: null }]);
  const unnumbered = byId.read.schema(schema).parquet(fixture('variants.parquet'));
  expect((await failureOf(unnumbered)).message).toMatch(/no field ids/);
});

test('INT and BIGINT do not merge, but a given schema reads both', async () => {
  const path = join(folderOf(), 'table');
  await spark.sql('SELECT array(1) AS a').write.parquet(path);
  await spark.sql('SELECT array(1L) AS a').write.mode('append').parquet(path);
  const { condition } = await failureOf(spark.read.parquet(path, { mergeSchema: true }));
  expect(condition).toBe('CANNOT_MERGE_SCHEMAS');
  const lines = await linesOf(spark.read.schema('a array<bigint>').parquet(path));
  expect(lines).toEqual(['struct<a:array<bigint>>', '[1]', '[1]']);
});
