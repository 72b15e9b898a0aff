/** Each case holds what real Spark read, in a JVM of the case's zone. record.py writes that. */
import { expect, test, vi } from 'vitest';
import { failureOf, linesOf, sessionWith } from '../sources/reading.js';
import { fixture, textBeside, TIME_TYPE } from './fixtures.js';

interface Case {
  name: string;
  file: string;
  zone?: string;
  settings?: Record<string, string>;
  schema?: string;
  options?: Record<string, boolean>;
  select?: string[];
  /** The lines read, or else the error. */
  spark: string[] | string;
}

const lines = textBeside('recorded.jsonl').trim().split('\n');

test.each(lines.map((line) => JSON.parse(line) as Case))('$name', async (given) => {
  const { file, zone = 'UTC', settings, schema, options, select } = given;
  vi.stubEnv('TZ', zone);
  const spark = sessionWith({ ...TIME_TYPE, 'spark.sql.session.timeZone': zone, ...settings });
  const format = file.endsWith('orc') ? 'orc' : 'parquet';
  const table = spark.read.format(format).load(fixture(file), { ...options, schema });
  const frame = select ? table.selectExpr(...select) : table;
  if (typeof given.spark !== 'string') expect(await linesOf(frame)).toEqual(given.spark);
  else expect((await failureOf(frame)).condition).toMatch(/DATA_TYPE_MISMATCH$/);
});
