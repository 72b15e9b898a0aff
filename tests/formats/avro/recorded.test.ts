/** Each case holds what Spark's Avro library read or wrote. record.py describes them. */
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fileOf, folderOf, linesOf, sessionWith, spark } from '../../sources/reading.js';

const path = process.env.KINDLING_TEST_AVRO ?? new URL('cases.jsonl', import.meta.url);
const cases = readFileSync(path, 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));

/** Spark's own conditions for these say nothing of the cause. */
const VAGUE = /^(error|INTERNAL_ERROR|TASK_WRITE_FAILED|STDS_.*)$/;

/** The schema, and the bytes of the one block. */
function contentsOf(file) {
  const text = file.toString('latin1');
  const [header, block] = text.split(text.slice(-16));
  return [/\{"type".*\]\}/s.exec(header)[0], block];
}

async function answerTo({ sql, write, file, options, schema, settings }) {
  const session = settings ? sessionWith(settings) : spark;
  if (sql) return linesOf(session.sql(sql));
  const sparks = file && Buffer.from(file, 'base64');
  const read = (place, given) => linesOf(session.read.format('avro').load(place, given));
  if (!write) return read(fileOf('data.avro', sparks), { ...options, schema });

  const folder = `${folderOf()}/out`;
  await session.sql(write).write.format('avro').save(folder, options);
  const ours = readFileSync(`${folder}/${readdirSync(folder).find((it) => it.endsWith('.avro'))}`);
  // Spark's maps lose their order, and it knows that a cast of a constant is not NULL.
  if (options?.compression === 'uncompressed' && !/^SELECT true/.test(write)) {
    const count = write.includes('map(') ? 1 : 2;
    expect(contentsOf(ours).slice(0, count)).toEqual(contentsOf(sparks).slice(0, count));
  }
  const lines = await read(folder);
  expect(await read(fileOf('data.avro', sparks))).toEqual(lines);
  return lines;
}

test.each(cases)('$name', async (given) => {
  const expected = given.kindling ?? given.spark;
  if (typeof expected !== 'string') return expect(await answerTo(given)).toEqual(expected);
  const { condition } = await answerTo(given).catch((error) => error);
  if (VAGUE.test(expected)) expect(condition).toMatch(/^(?!INTERNAL_ERROR|NOT_IMPLEMENTED)/);
  else expect(condition).toContain(expected.replace('.NO_HINT', ''));
});

test.each(
  cases.filter(({ kindling }) => kindling === 'NOT_IMPLEMENTED').filter(({ file }) => file),
)("$name: Spark's file is read", async ({ file, spark: lines }) => {
  const place = fileOf('data.avro', Buffer.from(file, 'base64'));
  expect(await linesOf(spark.read.format('avro').load(place))).toEqual(lines);
});
