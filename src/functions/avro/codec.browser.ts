/** What `codec.ts` is in the bundle for browsers: `avsc` needs Node's buffers and streams. */
import { notImplemented } from '../../errors/spark-error.js';

export function codecOf(): never {
  throw notImplemented('Avro in a browser');
}

export const codecBytes = codecOf;
