/** The tables that `generate.py` wrote, and copies of them to change. */
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { DataFrame } from '../../../src/index.js';
import { folderOf, spark } from '../reading.js';

export const pathOf = (name: string) => fileURLToPath(new URL(`tables/${name}`, import.meta.url));

/** What Spark reads, by table and version. */
export const expected = JSON.parse(readFileSync(pathOf('../expected.json'), 'utf8')) as Record<
  string,
  { schema: unknown; rows: string[] }[]
>;

export function copyOf(name: string): string {
  const folder = folderOf();
  cpSync(pathOf(name), folder, { recursive: true });
  return folder;
}

export function logFile(table: string, version: number, ending = 'json'): string {
  return join(table, '_delta_log', `${String(version).padStart(20, '0')}.${ending}`);
}

export function addCommit(table: string, version: number, ...actions: object[]): void {
  writeFileSync(logFile(table, version), actions.map((it) => JSON.stringify(it)).join('\n'));
}

export function read(path: string, options: Record<string, string | number | boolean> = {}) {
  return spark.read.format('delta').options(options).load(path);
}

export async function rowsOf(frame: DataFrame): Promise<string[]> {
  return (await frame.selectExpr('to_json(struct(*))').collectStrings()).flat().sort();
}
