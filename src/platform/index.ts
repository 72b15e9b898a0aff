/** The one place that chooses the implementations for the runtime. */
export { nodeFileSystem as fileSystem } from './node-files.js';
