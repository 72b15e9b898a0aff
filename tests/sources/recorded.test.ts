/** Each case in cases/ holds what real Spark read. record.py writes that. */
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { failureOf, fileOf, linesOf, sessionWith, spark, useChunksOf } from './reading.js';

interface Case {
  name: string;
  text?: string;
  file?: string;
  schema?: string;
  options?: Record<string, string | boolean | number>;
  select?: string[];
  /** Spark loses data here, so that Kindling reads the same only with detection off. */
  detected?: boolean;
  /** The lines read, or the error's condition, or `error` for one that has none. */
  spark: string[] | string;
  /** The lines read here, where Spark loses rows or gives a whole file for one malformed row. */
  kindling?: string[];
}

const literal = sessionWith({ 'kindling.csv.detect': false });
const beside = (path: string) => fileURLToPath(new URL(path, import.meta.url));

describe.each(['csv', 'json', 'parquet', 'xml'])('%s', (format) => {
  const lines = readFileSync(beside(`cases/${format}.jsonl`), 'utf8')
    .trim()
    .split('\n');
  test.each(lines.map((line) => JSON.parse(line) as Case))('$name', async (given) => {
    const { text, file, schema, options, select } = given;
    const path = text === undefined ? beside(`files/${file}`) : fileOf(`data.${format}`, text);
    for (const size of text === undefined ? [Infinity] : [Infinity, 1, 7]) {
      if (size < Infinity) useChunksOf(size);
      const session = given.detected || size === 7 ? literal : spark;
      const table = session.read.format(format).load(path, { ...options, schema });
      const frame = select ? table.selectExpr(...select) : table;
      if (typeof given.spark !== 'string') {
        expect(await linesOf(frame)).toEqual(given.kindling ?? given.spark);
        continue;
      }
      const { condition } = await failureOf(frame);
      if (given.spark === 'error') expect(condition).not.toMatch(/INTERNAL_ERROR|NOT_IMPLEMENTED/);
      else expect(condition).toBe(given.spark);
    }
  });
});
