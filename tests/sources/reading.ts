import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, afterEach, expect, vi } from 'vitest';
import { type DataFrame, SparkError, SparkSession } from '../../src/index.js';
import { localFiles } from '../../src/platform/index.js';

export function sessionWith(settings: Record<string, string | number | boolean> = {}) {
  const builder = SparkSession.builder().config('spark.sql.session.timeZone', 'UTC');
  for (const [key, value] of Object.entries(settings)) builder.config(key, value);
  return builder.create();
}

export const spark = sessionWith();

/** The warnings of the test so far. */
export const warnings: string[] = [];
process.emitWarning = (warning) => void warnings.push(String(warning));

const root = mkdtempSync(join(tmpdir(), 'kindling-sources-'));
let folders = 0;

// The first read of a format loads its libraries.
vi.setConfig({ testTimeout: 30_000 });
afterAll(() => rmSync(root, { recursive: true }));
afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
  warnings.length = 0;
});

/** A new folder that holds the files. */
export function folderOf(files: Record<string, string | Uint8Array> = {}): string {
  const folder = join(root, String(++folders));
  mkdirSync(folder);
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), contents);
  }
  return folder;
}

export function fileOf(name: string, contents: string | Uint8Array): string {
  return join(folderOf({ [name]: contents }), name);
}

/** Until the test ends, files arrive in chunks of at most this many bytes. */
export function useChunksOf(size: number): void {
  vi.restoreAllMocks();
  const stream = localFiles.stream.bind(localFiles);
  vi.spyOn(localFiles, 'stream').mockImplementation(async function* (path, start) {
    for await (const chunk of stream(path, start)) {
      for (let at = 0; at < chunk.length; at += size) yield chunk.subarray(at, at + size);
    }
  });
}

/** The schema, then a line a row. */
export async function linesOf(frame: DataFrame): Promise<string[]> {
  const schema = (await frame.schema()).catalogString();
  return [schema, ...(await frame.collectStrings()).map((row) => row.join('\t'))];
}

export async function failureOf(frame: DataFrame): Promise<SparkError> {
  const outcome = await frame.collectStrings().catch((error: unknown) => error);
  expect(outcome).toBeInstanceOf(SparkError);
  return outcome as SparkError;
}
