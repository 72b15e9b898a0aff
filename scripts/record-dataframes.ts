/** Runs the programs of tests/dataframe/programs in real PySpark, and records what they give. */

import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import { PROGRAMS, withTables } from '../tests/dataframe/programs/index.js';
import { installPySpark } from './oracle/install.js';
import { pythonOf } from './record-dataframes/python.js';

const RUNNER = fileURLToPath(new URL('record-dataframes/run.py', import.meta.url));
const RECORD = new URL('../tests/dataframe/programs/recorded.json', import.meta.url);

/** With `--new`, a program that has a record keeps it. */
const known = process.argv.includes('--new') ? JSON.parse(readFileSync(RECORD, 'utf8')) : {};
const sources: Record<string, string> = {};
for (const [name, program] of Object.entries(PROGRAMS)) {
  if (!(name in known)) sources[name] = await pythonOf((api) => program(withTables(api)));
}

const folder = mkdtempSync(join(tmpdir(), 'kindling-'));
try {
  const run = spawnSync(installPySpark(), [RUNNER, 'outcomes.json'], {
    cwd: folder,
    input: JSON.stringify(sources),
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  if (run.status !== 0) throw new Error(`PySpark failed.\n${run.stderr.slice(-4000)}`);
  const found = { ...known, ...JSON.parse(readFileSync(join(folder, 'outcomes.json'), 'utf8')) };
  const record = Object.fromEntries(Object.keys(PROGRAMS).map((name) => [name, found[name]]));
  const style = await resolveConfig(RECORD);
  writeFileSync(
    RECORD,
    await format(JSON.stringify(record, null, 2), { ...style, parser: 'json' }),
  );
  console.log(`Recorded ${Object.keys(sources).length} programs.`);
} finally {
  rmSync(folder, { recursive: true });
}
