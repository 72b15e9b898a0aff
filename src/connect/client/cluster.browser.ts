/** What `cluster.ts` is in the bundle for browsers, which cannot speak gRPC. */
import { notImplemented } from '../../errors/spark-error.js';

export function connect(): Promise<never> {
  return Promise.reject(notImplemented('Spark Connect in a browser'));
}
