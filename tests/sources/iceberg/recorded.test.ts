/** Each case holds what Spark's Iceberg runtime read. generate.py writes that. */
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { linesOf } from '../reading.js';
import { sessionAt, unpack } from './tables.js';

const root = unpack();
const spark = sessionAt(root);
const cases = readFileSync(`${root}/expected.jsonl`, 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line))
  .map((given) => [given.sql ?? `${given.path} where ${given.where}`, given]);

test.each(cases)('%s', async (_, { sql, path, options, where, schema, rows }) => {
  const frame = sql
    ? spark.sql(sql)
    : spark.read.format('iceberg').load(`${root}/${path}`, options).where(where);
  const [seen, ...lines] = await linesOf(frame);
  expect(seen).toBe(schema);
  expect(lines.sort()).toEqual(rows.sort());
});
