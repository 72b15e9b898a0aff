/**
 * Spark lets one value grow to 2 GB. Here that would stall or end the process that hosts the query,
 * so functions that can make a large value from a small one refuse before they allocate it.
 */
import { SparkError } from '../errors/spark-error.js';
import { claimHeap } from '../platform/heap.js';
import type { Body } from './declaration.js';

export const MAX_VALUE_SIZE = { characters: 100_000_000, bytes: 100_000_000, elements: 50_000_000 };

/** A growing array holds its old slots and half as many again beside them. */
const HEAP_BYTES = { characters: 2, bytes: 0, elements: 20 };
/** A piece of a text is a slot in an array, and most often an object of its own. */
const BYTES_PER_PART = 32;
const LONGEST_UNCOUNTED_TEXT = 2 ** 16;

export function checkValueSize(size: number, unit: keyof typeof MAX_VALUE_SIZE): void {
  if (size > MAX_VALUE_SIZE[unit]) {
    throw new SparkError(
      unit === 'elements' ? 'COLLECTION_SIZE_LIMIT_EXCEEDED.FUNCTION' : 'INVALID_ARGUMENT',
      `The result would have ${size} ${unit}, and one value can have at most ${MAX_VALUE_SIZE[unit]}.`,
    );
  }
  if (size > 0) claimHeap(size * HEAP_BYTES[unit]);
}

/** For a body that makes an object or two of each character or byte of its first argument. */
export function claimingRoomForParts(body: Body): Body {
  return (...values) => {
    const text = values[0] as string | Uint8Array | null | undefined;
    claimHeap(2 * BYTES_PER_PART * (text?.length ?? 0));
    return body(...values);
  };
}

/** `text.split(separator)`. Only a long text is searched twice, to count its parts beforehand. */
export function splitText(text: string, separator: string): string[] {
  if (text.length > LONGEST_UNCOUNTED_TEXT) {
    let count = separator === '' ? text.length : 0;
    for (let at = 0; separator && (at = text.indexOf(separator, at)) >= 0; at += separator.length)
      count++;
    claimHeap(BYTES_PER_PART * count);
  }
  return text.split(separator);
}

/** The code points of a text. They take many times its own size. */
export function charactersOf(text: string): string[] {
  claimHeap(BYTES_PER_PART * text.length);
  return [...text];
}
