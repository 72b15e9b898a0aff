/** What `index.ts` is in the bundle for browsers. */
import { notImplemented } from '../errors/spark-error.js';

export function runSltFile(): Promise<never> {
  return Promise.reject(notImplemented('sqllogictest files in a browser'));
}
