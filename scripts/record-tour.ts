// Runs programs of examples/tour on real PySpark, and keeps what it prints for the tests.
// Usage: npx tsx scripts/record-tour.ts joins windows
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';
import { installPySpark } from './oracle/install.js';

const RECORDINGS = 'tests/examples/printed-by-pyspark';

/** The program's uses of the API, a line of JSON each. */
function callsOf(name: string, folder: string): Buffer {
  const program = join(folder, `${name}.mjs`);
  buildSync({
    entryPoints: [`examples/tour/${name}.ts`],
    outfile: program,
    bundle: true,
    format: 'esm',
    platform: 'node',
    alias: { 'kindling-sql': resolve('scripts/tour/recorder.ts') },
    define: { 'import.meta.url': JSON.stringify(`${pathToFileURL('examples/tour').href}/`) },
  });
  return execFileSync(process.execPath, [program], { env: { ...process.env, TMPDIR: folder } });
}

const names = process.argv.slice(2);
const folder = mkdtempSync(join(tmpdir(), 'kindling-tour-'));
try {
  for (const name of names) writeFileSync(join(folder, name), callsOf(name, folder));
  const replay = [resolve('scripts/tour/replay.py'), ...names];
  execFileSync(installPySpark(), replay, { cwd: folder, stdio: 'inherit' });
  mkdirSync(RECORDINGS, { recursive: true });
  for (const name of names)
    copyFileSync(join(folder, `${name}.txt`), join(RECORDINGS, `${name}.txt`));
} finally {
  rmSync(folder, { recursive: true, force: true });
}
