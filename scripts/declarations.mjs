import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

const COMPILER = createRequire(import.meta.url).resolve('typescript/bin/tsc');

/**
 * Writes the declarations that the package's entry points reach. The rest are not public.
 * @param {string} folder
 */
export function writeDeclarations(folder) {
  const all = mkdtempSync(join(tmpdir(), 'kindling-types-'));
  try {
    const options = ['--noEmit', 'false', '--declaration', '--emitDeclarationOnly'];
    execFileSync(process.execPath, [COMPILER, ...options, '--outDir', all], { stdio: 'inherit' });
    const reached = new Set(['index.d.ts', join('testing', 'index.d.ts')]);
    for (const path of reached) {
      const text = readFileSync(join(all, path), 'utf8');
      for (const [, target] of text.matchAll(/(?:from |import[ (])['"](\.[^'"]*)\.js['"]/g)) {
        reached.add(join(dirname(path), `${target}.d.ts`));
      }
      cpSync(join(all, path), join(folder, path));
    }
  } finally {
    rmSync(all, { recursive: true, force: true });
  }
}
