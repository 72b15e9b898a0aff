// Tests import the source, but a worker thread needs JavaScript. This builds it once for a run.
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { build } from 'esbuild';

export default async function setup() {
  mkdirSync('node_modules/.cache', { recursive: true });
  const folder = mkdtempSync(resolve('node_modules/.cache/worker-'));
  await build({
    entryPoints: ['src/physical/execution/parallel/worker.ts'],
    outdir: folder,
    outExtension: { '.js': '.mjs' },
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    packages: 'external',
  });
  process.env.KINDLING_TEST_WORKER = resolve(folder, 'worker.mjs');
  return () => rmSync(folder, { recursive: true });
}
