/** Checks for callers whom no compiler has checked. */
import { SparkError } from '../errors/spark-error.js';
import { describeValue, isRecord } from './values/misfit.js';

export function wrongArgument(subject: string, expected: string, given: unknown): SparkError {
  const message = `${subject} must be ${expected}, not ${describeValue(given)}.`;
  return new SparkError('INVALID_ARGUMENT', message);
}

export function checkText(subject: string, given: unknown): void {
  if (typeof given !== 'string') throw wrongArgument(subject, 'a string', given);
}

export function checkOptions(given: unknown): void {
  if (!isRecord(given)) throw wrongArgument('The options', 'an object', given);
}

/** A setting's value as the text that `SET` would give it. */
export function settingValueText(key: string, value: unknown): string {
  checkText("A setting's key", key);
  if (['string', 'number', 'bigint', 'boolean'].includes(typeof value)) return String(value);
  throw wrongArgument(`The value of ${key}`, 'a string, a number or a boolean', value);
}
