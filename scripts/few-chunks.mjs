import { resolve } from 'node:path';

/**
 * esbuild makes a chunk for each set of entry points that share some code, and every `import()` is
 * an entry point. That scatters what all programs need over dozens of files, and Node takes longer
 * to find and link them than to compile them. With this plugin each module that is loaded on first
 * use also imports `core`, which is loaded by then anyway, and so that stays in one chunk.
 * @param {string} core
 * @returns {import('esbuild').Plugin}
 */
export function fewChunks(core) {
  const path = resolve(core);
  return {
    name: 'few-chunks',
    setup(build) {
      build.onResolve({ filter: /^\./ }, ({ kind, path: target, resolveDir }) =>
        kind === 'dynamic-import'
          ? { path: resolve(resolveDir, target.replace(/\.js$/, '.ts')), namespace: 'lazy' }
          : undefined,
      );
      build.onLoad({ filter: /./, namespace: 'lazy' }, ({ path: target }) => ({
        contents: `import ${JSON.stringify(path)}; export * from ${JSON.stringify(target)};`,
        resolveDir: '.',
      }));
    },
  };
}
