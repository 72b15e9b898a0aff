/** Values that files hold in a form for which Spark SQL has no type, or too narrow a one. */
import { SparkError } from '../errors/spark-error.js';
import { formatBytes } from './binary-text.js';
import { type Exact, fitsInt64, multiplyExact } from './exact.js';

export function formatUuid(bytes: Uint8Array): string {
  const digits = formatBytes(bytes, 'HEX').toLowerCase();
  return digits.replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

/** A count of seconds or milliseconds as microseconds, of which 64 bits hold 292,000 years. */
export function checkedMicroseconds(count: Exact, microsPerUnit: number): Exact {
  const micros = multiplyExact(count, microsPerUnit);
  if (fitsInt64(micros)) return micros;
  throw new SparkError(
    'DATETIME_OVERFLOW',
    `A time or a duration of ${micros} microseconds is out of range.`,
  );
}
