/** Stands in for the engine's `platform/index.ts`: a browser's, with files and warnings of our own. */
export * from '../../../src/platform/index.browser.js';
export { fileSystem as localFiles } from './disk/file-system.js';
export { warn } from './task.js';
