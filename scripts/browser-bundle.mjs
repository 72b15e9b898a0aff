// How the sources become a bundle for browsers.
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';

/**
 * A module that needs Node has a twin beside it: `index.browser.ts` stands in for `index.ts`.
 * @type {import('esbuild').Plugin}
 */
const browserTwins = {
  name: 'browser-twins',
  setup(build) {
    build.onResolve({ filter: /^\..*\.js$/ }, ({ path, resolveDir }) => {
      const twin = resolve(resolveDir, path.replace(/\.js$/, '.browser.ts'));
      return existsSync(twin) ? { path: twin } : undefined;
    });
  },
};

/**
 * Options for esbuild. An import of one of Node's modules fails the build.
 * @satisfies {import('esbuild').BuildOptions}
 */
export const FOR_BROWSERS = {
  bundle: true,
  format: 'esm',
  platform: 'browser',
  target: 'es2023',
  plugins: [browserTwins],
  logLevel: 'warning',
};
