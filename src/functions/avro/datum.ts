/**
 * An Avro value as the codec takes and gives it. Fields have numbers for names, so that no text of
 * a schema reaches the code that `avsc` generates.
 *
 * | Type | Datum |
 * |---|---|
 * | long | An `Exact` |
 * | enum | The position of its symbol |
 * | record | `{ f0, f1, … }` |
 * | array | An array of `{ f0: item }` |
 * | map | An array of `{ f0: key, f1: value }`, which keeps the entries' order |
 * | union | `null`, or the value. With several kinds of value, `{ [branchKey]: { f0: value } }` |
 */
import type { Exact } from '../../types/exact.js';
import { type Union, valueBranches } from './schema.js';

export type Datum = null | boolean | Exact | string | Uint8Array | readonly Datum[] | RecordDatum;

export interface RecordDatum {
  readonly [key: string]: Datum;
}

export function fieldKey(position: number): string {
  return `f${position}`;
}

/** `position` counts among the union's `valueBranches`. */
export function branchKey({ id }: Union, position: number): string {
  return `u${id}b${position}`;
}

/** Hands the value in a union's datum, which is not null, to the reader of its branch. */
export function byBranch<Result>(
  union: Union,
  readers: readonly ((datum: Datum) => Result)[],
): (datum: Datum) => Result {
  if (readers.length === 1) return readers[0];
  const keys = readers.map((_, position) => branchKey(union, position));
  return (datum) => {
    const position = keys.findIndex((key) => key in (datum as RecordDatum));
    return readers[position](((datum as RecordDatum)[keys[position]] as RecordDatum).f0);
  };
}

/** Makes a union's datum from a value of one of its branches. */
export function intoBranch(union: Union, position: number): (datum: Datum) => Datum {
  const key = branchKey(union, position);
  return valueBranches(union).length === 1 ? (datum) => datum : (f0) => ({ [key]: { f0 } });
}

export interface Codec {
  /** Gives a reader of the values that follow one another in the bytes. */
  readonly decoder: (bytes: Uint8Array) => Decoder;
  readonly encode: (datum: Datum) => Uint8Array;
}

export interface Decoder {
  /** Gives `undefined` if the bytes end too soon. */
  next(): Datum | undefined;
  readonly offset: number;
}
