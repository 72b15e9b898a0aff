import { readdirSync, readFileSync } from 'node:fs';
import avro from 'avsc';
import { expect, test } from 'vitest';
import { failureOf, fileOf, folderOf, sessionWith, spark } from '../../sources/reading.js';

async function written(sql, compression) {
  const folder = `${folderOf()}/out`;
  await sessionWith({ 'kindling.batchSize': 10 })
    .sql(sql)
    .write.format('avro')
    .save(folder, { compression });
  return `${folder}/${readdirSync(folder).find((name) => name.endsWith('.avro'))}`;
}

test.each([7, 100, 1000])('stretches of %i bytes give each row once', async (size) => {
  const path = await written('SELECT id FROM range(300)', 'deflate');
  const rows = sessionWith({ 'kindling.textMorselBytes': size }).read.format('avro').load(path);
  expect((await rows.collectStrings()).flat().map(Number)).toEqual([...Array(300).keys()]);
});

test("avsc's own reader of files reads ours", async () => {
  const path = await written("SELECT id, repeat('x', 100000) s FROM range(25)", 'deflate');
  const rows = await avro.createFileDecoder(path).toArray();
  expect(rows.map(({ id, s }) => [id, s.length])).toEqual(
    [...Array(25).keys()].map((id) => [id, 100000]),
  );
});

test.each(['uncompressed', 'snappy', 'deflate'])(
  'damage to a %s file is reported',
  async (codec) => {
    const bytes = readFileSync(
      await written("SELECT array(id, 7) a, map('k', 'v') m FROM range(3)", codec),
    );
    const read = (contents) =>
      spark.read.format('avro').load(contents, { schema: 'a ARRAY<BIGINT>' });
    const blockStart = bytes.indexOf(bytes.subarray(-16)) + 16;
    for (let length = blockStart + 1; length < bytes.length; length += 3) {
      expect((await failureOf(read(bytes.subarray(0, length)))).condition).toMatch(/^FAILED_READ/);
    }
    for (let at = blockStart; at < bytes.length; at++) {
      const changed = Uint8Array.from(bytes).fill(0xfe, at, at + 4);
      expect((await failureOf(read(changed))).condition).toMatch(/^FAILED_READ/);
    }
  },
);

test('another kind of file is named as such', async () => {
  const { message } = await failureOf(spark.read.format('avro').load(fileOf('a.avro', 'a,b\n')));
  expect(message).toMatch(/a\.avro: it is not an Avro data file/);
});

test('ignoreExtension=false passes over other names', async () => {
  const bytes = readFileSync(await written('SELECT 1 a', 'snappy'));
  const folder = folderOf({ 'a.avro': bytes, b: bytes });
  expect(await spark.read.format('avro').load(folder).count()).toBe(2);
  expect(await spark.read.format('avro').load(folder, { ignoreExtension: false }).count()).toBe(1);
});
