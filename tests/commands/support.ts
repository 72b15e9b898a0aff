import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

export function newFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'kindling-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Each row as one text, in order of those. */
export async function linesOf(spark, sql) {
  return (await spark.sql(sql).collectStrings()).map((row) => row.join(' ')).sort();
}
