/** Checks for callers whom no compiler has checked. */
import { SparkError } from '../errors/spark-error.js';
import { isMap } from '../platform/realms.js';
import { nearMissOf } from '../errors/suggest.js';
import { describeValue, isRecord } from './values/misfit.js';

export function wrongArgument(subject: string, expected: string, given: unknown): SparkError {
  const message = `${subject} must be ${expected}, not ${describeValue(given)}.`;
  return new SparkError('INVALID_ARGUMENT', message);
}

export function checkText(subject: string, given: unknown): void {
  if (typeof given !== 'string') throw wrongArgument(subject, 'a string', given);
}

export function checkWhole(subject: string, given: unknown, least: number): void {
  if (Number.isSafeInteger(given) && (given as number) >= least) return;
  throw wrongArgument(subject, `a whole number of at least ${least}`, given);
}

export function checkFraction(subject: string, given: unknown): void {
  if (typeof given === 'number' && given >= 0 && given <= 1) return;
  throw wrongArgument(subject, 'a number from 0 to 1', given);
}

/** Names as separate arguments, or in arrays. */
export type NameList = readonly (string | readonly string[])[];

export function namesIn(list: NameList): string[] {
  const names = list.flat();
  for (const name of names) checkText("A column's name", name);
  return names;
}

/** An object or a `Map`. Only a `Map` keeps keys that are not text, or the order of numeric ones. */
export type Mapping<Value, Key = string> =
  Readonly<Record<string, Value>> | ReadonlyMap<Key, Value>;

export function isMapping(given: unknown): given is Mapping<unknown, unknown> {
  if (!isRecord(given)) return isMap(given);
  // Not a Column, nor any other instance of a class.
  const prototype: unknown = Object.getPrototypeOf(given);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

export function entriesOf<Value, Key>(
  subject: string,
  given: Mapping<Value, Key>,
): [Key | string, Value][] {
  if (!isMapping(given)) throw wrongArgument(subject, 'an object or a Map', given);
  return isMap(given) ? [...(given as ReadonlyMap<Key, Value>)] : Object.entries(given);
}

/** With `known`, a name that is nearly one of those is refused. */
export function checkOptions(given: unknown, known?: readonly string[]): void {
  if (!isRecord(given)) throw wrongArgument('The options', 'an object', given);
  if (!known) return;
  for (const name of Object.keys(given)) if (!known.includes(name)) refuseNearMiss(name, known);
}

/** Spark ignores an option that it does not know, and so a slip of the finger changes the result. */
export function refuseNearMiss(name: string, known: readonly string[]): void {
  const meant = nearMissOf(name, known);
  if (meant === undefined) return;
  throw new SparkError(
    'INVALID_OPTIONS',
    `There is no option \`${name}\`. Did you mean \`${meant}\`?`,
  );
}

/** A setting's value as the text that `SET` would give it. */
export function settingValueText(key: string, value: unknown): string {
  checkText("A setting's key", key);
  if (['string', 'number', 'bigint', 'boolean'].includes(typeof value)) return String(value);
  throw wrongArgument(`The value of ${key}`, 'a string, a number or a boolean', value);
}
