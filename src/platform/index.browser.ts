/** What `index.ts` is in the bundle for browsers. */
export { inflate, isUtf8, loadBlockUnpacker } from './bytes.browser.js';
export { browserFileSystem as localFiles } from './browser-files.js';
export { browserRuntime as runtime } from './browser-runtime.js';

export function environmentVariable(_name: string): string | undefined {
  return undefined;
}

export function warn(message: string): void {
  console.warn(`KindlingWarning: ${message}`);
}
