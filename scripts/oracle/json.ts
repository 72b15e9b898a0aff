import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { installPySpark } from './install.js';

/** Runs a PySpark program that writes JSON to the file named by its argument, and gives that JSON. */
export function jsonFromPySpark(program: string, input = ''): Record<string, unknown> {
  const folder = mkdtempSync(join(tmpdir(), 'kindling-'));
  try {
    const run = spawnSync(installPySpark(), [program, 'result.json'], {
      cwd: folder,
      input,
      encoding: 'utf8',
      maxBuffer: Infinity,
    });
    if (run.status !== 0) throw new Error(`PySpark failed.\n${run.stderr.slice(-4000)}`);
    return JSON.parse(readFileSync(join(folder, 'result.json'), 'utf8')) as Record<string, unknown>;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** JSON in the project's style, to be written to `file`. */
export async function formattedJson(value: unknown, file: URL): Promise<string> {
  const style = await resolveConfig(file);
  return format(JSON.stringify(value, null, 2), { ...style, parser: 'json' });
}
