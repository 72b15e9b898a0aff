/** Laying values end to end. */
import { SparkError } from '../errors/spark-error.js';

/** Where each value starts, and then where the last ends. A NULL takes no room. */
export function offsetsOf(values: readonly (ArrayLike<unknown> | null)[]): Int32Array {
  const offsets = new Int32Array(values.length + 1);
  let end = 0;
  for (let row = 0; row < values.length; row++) offsets[row + 1] = end += values[row]?.length ?? 0;
  checkTotalBytes(end);
  return offsets;
}

/** An offset is a 32-bit integer, and would wrap around in silence. */
export function checkTotalBytes(total: number): void {
  if (total < 2 ** 31) return;
  throw new SparkError(
    'UNABLE_TO_ACQUIRE_MEMORY',
    'One column holds more than 2 GB of text in one place. Set a smaller kindling.batchSize, ' +
      'or a smaller kindling.memoryLimit so that the query spills sooner.',
  );
}

export function concatenateBytes(
  parts: readonly (Uint8Array | null)[],
  allocate = (length: number): Uint8Array => new Uint8Array(length),
): Uint8Array {
  const whole = allocate(parts.reduce((length, part) => length + (part?.length ?? 0), 0));
  let offset = 0;
  for (const part of parts) {
    if (part === null) continue;
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}
