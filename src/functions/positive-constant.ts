import { SparkError } from '../errors/spark-error.js';
import type { CallSite } from './declaration.js';

/** The value of a constant argument that counts something. */
export function positiveConstant(call: CallSite, index: number): number {
  const value = call.constant(index);
  if (typeof value === 'number' && value > 0) return value;
  const message = `Argument ${index + 1} of \`${call.name}\` must be 1 or more.`;
  throw new SparkError('DATATYPE_MISMATCH.VALUE_OUT_OF_RANGE', message);
}
