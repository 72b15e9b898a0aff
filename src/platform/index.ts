/** The implementations for Node. `index.browser.ts` has the same names for browsers. */
export { nodeFileSystem as localFiles } from './node-files.js';
export { environmentVariable, warn } from './node-process.js';
export { inflate, isUtf8, loadBlockUnpacker } from './bytes.js';
export { nodeRuntime as runtime } from './node-runtime.js';
