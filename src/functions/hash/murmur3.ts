/** The 32-bit MurmurHash3, in the pieces from which Spark puts its variants together. */
import type { Exact } from '../../types/exact.js';
import { highHalf, intAt, lowHalf } from './word.js';

export const SEED = 42;

function rotateLeft(word: number, bits: number): number {
  return (word << bits) | (word >>> (32 - bits));
}

function scramble(block: number): number {
  return Math.imul(rotateLeft(Math.imul(block, 0xcc9e2d51), 15), 0x1b873593);
}

function mix(hash: number, block: number): number {
  return (Math.imul(rotateLeft(hash ^ scramble(block), 13), 5) + 0xe6546b64) | 0;
}

function finish(mixed: number, length: number): number {
  let hash = mixed ^ length;
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}

export function int(value: number, seed: number): number {
  return finish(mix(seed, value), 4);
}

export function long(value: Exact, seed: number): number {
  return finish(mix(mix(seed, lowHalf(value)), highHalf(value)), 8);
}

/** Unlike the standard, Spark makes a block of each byte after the last whole word. */
export function bytes(data: Uint8Array, seed: number): number {
  let hash = seed;
  let at = 0;
  for (; at + 4 <= data.length; at += 4) hash = mix(hash, intAt(data, at));
  for (; at < data.length; at++) hash = mix(hash, (data[at] << 24) >> 24);
  return finish(hash, data.length);
}

/** The standard hash, by which Iceberg makes its buckets. */
export function standardBytes(data: Uint8Array, seed: number): number {
  let hash = seed;
  let at = 0;
  for (; at + 4 <= data.length; at += 4) hash = mix(hash, intAt(data, at));
  const tail = data.subarray(at).reduceRight((word, byte) => (word << 8) | byte, 0);
  return finish(hash ^ scramble(tail), data.length);
}
