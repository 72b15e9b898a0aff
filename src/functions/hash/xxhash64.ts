/** XXH64. Integers are hashed as their little-endian bytes. */
import type { Exact } from '../../types/exact.js';
import { highHalf, intAt, lowHalf, Word } from './word.js';

export const SEED = new Word(0, 42);

const PRIME_1 = new Word(0x9e3779b1, 0x85ebca87);
const PRIME_2 = new Word(0xc2b2ae3d, 0x27d4eb4f);
const PRIME_3 = new Word(0x165667b1, 0x9e3779f9);
const PRIME_4 = new Word(0x85ebca77, 0xc2b2ae63);
const PRIME_5 = new Word(0x27d4eb2f, 0x165667c5);
const STRIPE = 32;

/** What each of the four lanes adds to the seed, and how far it turns when they join. */
const LANES = [
  { start: PRIME_1.copy().add(PRIME_2), turn: 1 },
  { start: PRIME_2, turn: 7 },
  { start: new Word(0, 0), turn: 12 },
  { start: new Word(-1, -1).multiply(PRIME_1), turn: 18 },
];

/** Holds each piece of input in turn. */
const input = new Word(0, 0);

function longAt(data: Uint8Array, at: number): Word {
  return input.set(intAt(data, at + 4), intAt(data, at));
}

function scramble(word: Word): Word {
  return word.multiply(PRIME_2).rotateLeft(31).multiply(PRIME_1);
}

function begin(seed: Word, length: number): Word {
  return new Word(0, length).add(seed).add(PRIME_5);
}

function mixLong(hash: Word, word: Word): Word {
  return hash.xor(scramble(word)).rotateLeft(27).multiply(PRIME_1).add(PRIME_4);
}

function mixInt(hash: Word, value: number): Word {
  hash.xor(input.set(0, value).multiply(PRIME_1));
  return hash.rotateLeft(23).multiply(PRIME_2).add(PRIME_3);
}

function finish(hash: Word): Word {
  return hash.foldRight(33).multiply(PRIME_2).foldRight(29).multiply(PRIME_3).foldRight(32);
}

function mixStripes(data: Uint8Array, end: number, seed: Word): Word {
  const lanes = LANES.map(({ start }) => seed.copy().add(start));
  for (let at = 0; at < end; at += 8) {
    lanes[(at / 8) % 4].add(longAt(data, at).multiply(PRIME_2)).rotateLeft(31).multiply(PRIME_1);
  }
  const hash = new Word(0, 0);
  lanes.forEach((lane, index) => hash.add(lane.copy().rotateLeft(LANES[index].turn)));
  for (const lane of lanes) hash.xor(scramble(lane)).multiply(PRIME_1).add(PRIME_4);
  return hash.add(input.set(0, data.length));
}

export function int(value: number, seed: Word): Word {
  return finish(mixInt(begin(seed, 4), value));
}

export function long(value: Exact, seed: Word): Word {
  return finish(mixLong(begin(seed, 8), input.set(highHalf(value), lowHalf(value))));
}

export function bytes(data: Uint8Array, seed: Word): Word {
  const { length } = data;
  let at = length - (length % STRIPE);
  const hash = at > 0 ? mixStripes(data, at, seed) : begin(seed, length);
  for (; at + 8 <= length; at += 8) mixLong(hash, longAt(data, at));
  for (; at + 4 <= length; at += 4) mixInt(hash, intAt(data, at));
  for (; at < length; at++) {
    hash.xor(input.set(0, data[at]).multiply(PRIME_5)).rotateLeft(11).multiply(PRIME_1);
  }
  return finish(hash);
}
