/** The theta sketch of Apache DataSketches: of a set's 63-bit hashes, those below a bound. */
import { SketchReader, SketchWriter } from './bytes.js';

export interface Theta {
  bound: bigint;
  hashes: Set<bigint>;
}

const NO_BOUND = 2n ** 63n - 1n;
const COMPACT_FAMILY = 3;
const SEED_HASH = 0x93cc;
/** Read-only, compact and ordered. */
const FLAGS = 0x1a;
const [EMPTY, SINGLE] = [4, 32];

export function emptyTheta(): Theta {
  return { bound: NO_BOUND, hashes: new Set() };
}

function isEmpty({ bound, hashes }: Theta): boolean {
  return hashes.size === 0 && bound === NO_BOUND;
}

function sorted({ bound, hashes }: Theta): BigUint64Array {
  return BigUint64Array.from(hashes)
    .filter((hash) => hash < bound)
    .sort();
}

/** Keeps the `size` least hashes. */
export function trimmedTheta(sketch: Theta, size: number): Theta {
  const hashes = sorted(sketch);
  return { bound: hashes.at(size) ?? sketch.bound, hashes: new Set(hashes.subarray(0, size)) };
}

export function addHash(sketch: Theta, hash: bigint, size: number): void {
  if (hash === 0n || hash >= sketch.bound) return;
  if (sketch.hashes.add(hash).size > 2 * size) Object.assign(sketch, trimmedTheta(sketch, size));
}

export function addTheta(sketch: Theta, other: Theta, size: number): void {
  if (other.bound < sketch.bound) sketch.bound = other.bound;
  for (const hash of other.hashes) addHash(sketch, hash, size);
}

/** The hashes of the first that the second has too, or else those that it lacks. */
export function filteredTheta(first: Theta, second: Theta, areShared: boolean): Theta {
  if (isEmpty(first) || (areShared && isEmpty(second))) return emptyTheta();
  const bound = first.bound < second.bound ? first.bound : second.bound;
  const kept = [...first.hashes].filter(
    (hash) => hash < bound && second.hashes.has(hash) === areShared,
  );
  return { bound, hashes: new Set(kept) };
}

export function estimateTheta({ bound, hashes }: Theta): number {
  return hashes.size / (Number(bound) / Number(NO_BOUND));
}

/** Version 4 packs the gaps between hashes. It has no form for an empty sketch, or for one value. */
export function writeTheta(sketch: Theta): Uint8Array {
  const writer = new SketchWriter();
  const hashes = sorted(sketch);
  const isExact = sketch.bound === NO_BOUND;
  if (isEmpty(sketch))
    return writer.bytes([1, 3, COMPACT_FAMILY, 0, 0, FLAGS | EMPTY, 0, 0]).finish();
  if (hashes.length === 0 || (hashes.length === 1 && isExact)) {
    writer
      .bytes([isExact ? 1 : 3, 3, COMPACT_FAMILY, 0, 0, isExact ? FLAGS | SINGLE : FLAGS])
      .integer(SEED_HASH, 2);
    return (
      isExact
        ? writer.integer(hashes[0], 8)
        : writer.integer(0, 4).float(1, 4).integer(sketch.bound, 8)
    ).finish();
  }
  const gaps = hashes.map((hash, at) => hash - (at > 0 ? hashes[at - 1] : 0n));
  const width = gaps.reduce((all, gap) => all | gap).toString(2).length;
  const countSize = Math.ceil(hashes.length.toString(2).length / 8);
  writer.bytes([isExact ? 1 : 2, 4, COMPACT_FAMILY, width, countSize, FLAGS]).integer(SEED_HASH, 2);
  if (!isExact) writer.integer(sketch.bound, 8);
  writer.integer(hashes.length, countSize);
  let [pending, bits] = [0n, 0];
  for (const gap of gaps) {
    pending = (BigInt.asUintN(bits, pending) << BigInt(width)) | gap;
    for (bits += width; bits >= 8; bits -= 8) writer.integer(pending >> BigInt(bits - 8), 1);
  }
  return (bits > 0 ? writer.integer(pending << BigInt(8 - bits), 1) : writer).finish();
}

export function readTheta(bytes: Uint8Array): Theta {
  const reader = new SketchReader(bytes, 'THETA_INVALID_INPUT_SKETCH_BUFFER');
  const [words, version, family, width, countSize, flags] = reader.bytes(6);
  const seedHash = reader.integer(2);
  reader.require(family === COMPACT_FAMILY && (version === 3 || version === 4));
  if (flags & EMPTY) return emptyTheta();
  reader.require(seedHash === SEED_HASH);
  if (version === 3) {
    const count = words > 1 ? Number(BigInt.asUintN(32, reader.long())) : 1;
    const bound = words > 2 ? reader.long() : NO_BOUND;
    reader.require(bound > 0n);
    return { bound, hashes: new Set(reader.list(count, () => reader.long())) };
  }
  const bound = words > 1 ? reader.long() : NO_BOUND;
  reader.require(bound > 0n);
  let [hash, pending, bits] = [0n, 0n, 0];
  const hashes = reader.list(reader.integer(countSize), () => {
    for (; bits < width; bits += 8) pending = (pending << 8n) | BigInt(reader.integer(1));
    bits -= width;
    hash += pending >> BigInt(bits);
    pending = BigInt.asUintN(bits, pending);
    return hash;
  });
  return { bound, hashes: new Set(hashes) };
}
