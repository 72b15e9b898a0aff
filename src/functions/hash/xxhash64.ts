/** XXH64, over unsigned 64-bit words. Integers are hashed as their little-endian bytes. */
import type { Exact } from '../../types/exact.js';

const PRIME_1 = 0x9e3779b185ebca87n;
const PRIME_2 = 0xc2b2ae3d27d4eb4fn;
const PRIME_3 = 0x165667b19e3779f9n;
const PRIME_4 = 0x85ebca77c2b2ae63n;
const PRIME_5 = 0x27d4eb2f165667c5n;
const STRIPE = 32;

function wrap(value: bigint): bigint {
  return BigInt.asUintN(64, value);
}

function rotateLeft(word: bigint, bits: bigint): bigint {
  return wrap(word << bits) | (word >> (64n - bits));
}

function round(lane: bigint, word: bigint): bigint {
  return wrap(rotateLeft(wrap(lane + word * PRIME_2), 31n) * PRIME_1);
}

function mixLong(hash: bigint, word: bigint): bigint {
  return wrap(rotateLeft(hash ^ round(0n, word), 27n) * PRIME_1 + PRIME_4);
}

function mixInt(hash: bigint, word: number): bigint {
  return wrap(rotateLeft(hash ^ wrap(BigInt(word >>> 0) * PRIME_1), 23n) * PRIME_2 + PRIME_3);
}

function finish(mixed: bigint): bigint {
  let hash = wrap((mixed ^ (mixed >> 33n)) * PRIME_2);
  hash = wrap((hash ^ (hash >> 29n)) * PRIME_3);
  return hash ^ (hash >> 32n);
}

function mixStripes(view: DataView, end: number, seed: bigint): bigint {
  const lanes = [seed + PRIME_1 + PRIME_2, seed + PRIME_2, seed, seed - PRIME_1];
  for (let at = 0; at < end; at += 8) {
    lanes[(at / 8) % 4] = round(lanes[(at / 8) % 4], view.getBigUint64(at, true));
  }
  const sum = [1n, 7n, 12n, 18n].reduce((total, bits, n) => total + rotateLeft(lanes[n], bits), 0n);
  return lanes.reduce((hash, lane) => wrap((hash ^ round(0n, lane)) * PRIME_1 + PRIME_4), sum);
}

export function int(value: number, seed: bigint): bigint {
  return finish(mixInt(wrap(seed + PRIME_5 + 4n), value));
}

export function long(value: Exact, seed: bigint): bigint {
  return finish(mixLong(wrap(seed + PRIME_5 + 8n), BigInt(value)));
}

export function bytes(data: Uint8Array, seed: bigint): bigint {
  const { length } = data;
  const view = new DataView(data.buffer, data.byteOffset, length);
  let at = length - (length % STRIPE);
  let hash = wrap((at > 0 ? mixStripes(view, at, seed) : seed + PRIME_5) + BigInt(length));
  for (; at + 8 <= length; at += 8) hash = mixLong(hash, view.getBigUint64(at, true));
  for (; at + 4 <= length; at += 4) hash = mixInt(hash, view.getUint32(at, true));
  for (; at < length; at++) {
    hash = wrap(rotateLeft(hash ^ wrap(BigInt(data[at]) * PRIME_5), 11n) * PRIME_1);
  }
  return finish(hash);
}
