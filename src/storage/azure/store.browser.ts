/** What `store.ts` is in the bundle for browsers. */
import { notImplemented } from '../../errors/spark-error.js';

export function azureFileSystem(): never {
  throw notImplemented('Azure storage in a browser');
}
