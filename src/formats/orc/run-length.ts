/** ORC's run-length encodings, each as a function that gives the next value. */
import { addExact, type Exact, negateExact, toExact, wrapInt64 } from '../../types/exact.js';
import type { ByteReader } from '../../codecs/byte-reader.js';

export type Next<Item> = () => Item;

const SHORTEST_REPEAT = 3;
/** The widths that five bits stand for. */
const WIDTHS = [
  ...Array.from({ length: 24 }, (_, code) => code + 1),
  ...[26, 28, 30, 32, 40, 48, 56, 64],
];
/** Up to this width, a value and the byte that it ends in make a safe integer. */
const WIDEST_NARROW = 45;

/** Signed bytes. */
export function byteRuns(input: ByteReader): Next<number> {
  const signedByte = () => (input.byte() << 24) >> 24;
  return runByRun(() => {
    const header = signedByte();
    if (header < 0) return Array.from({ length: -header }, signedByte);
    return new Array<number>(header + SHORTEST_REPEAT).fill(signedByte());
  });
}

export function booleanRuns(input: ByteReader): Next<boolean> {
  const nextByte = byteRuns(input);
  let [byte, unread] = [0, 0];
  return () => {
    if (unread === 0) [byte, unread] = [nextByte(), 8];
    return ((byte >> --unread) & 1) === 1;
  };
}

export function integerRuns(input: ByteReader, isSigned: boolean, version: 1 | 2): Next<Exact> {
  const decode = isSigned ? fromZigzag : wrapInt64;
  return runByRun(() => (version === 1 ? firstVersionRun : secondVersionRun)(input, decode));
}

/** Zigzag numbers alternate in sign: 0, -1, 1, -2 and so on. */
export function fromZigzag(value: Exact): Exact {
  if (typeof value === 'number') return value % 2 === 0 ? value / 2 : -(value + 1) / 2;
  return toExact((value >> 1n) ^ -(value & 1n));
}

type Decode = (stored: Exact) => Exact;

function runByRun<Item>(readRun: () => readonly Item[]): Next<Item> {
  let run: readonly Item[] = [];
  let at = 0;
  return () => {
    if (at === run.length) [run, at] = [readRun(), 0];
    return run[at++];
  };
}

function firstVersionRun(input: ByteReader, decode: Decode): Exact[] {
  const header = input.byte();
  if (header >= 0x80) return Array.from({ length: 0x100 - header }, () => decode(input.varint()));
  const step = (input.byte() << 24) >> 24;
  return progression(decode(input.varint()), header + SHORTEST_REPEAT, () => step);
}

/** The first two bits choose among four encodings. */
function secondVersionRun(input: ByteReader, decode: Decode): Exact[] {
  const header = input.byte();
  if (header >> 6 === 0) {
    const [value] = unpack(input, 1, 8 * ((header >> 3) + 1));
    return new Array<Exact>((header & 7) + SHORTEST_REPEAT).fill(decode(value));
  }
  const widthCode = (header >> 1) & 31;
  const count = (((header & 1) << 8) | input.byte()) + 1;
  if (header >> 6 === 1) return unpack(input, count, WIDTHS[widthCode]).map(decode);
  if (header >> 6 === 2) return patchedRun(input, count, WIDTHS[widthCode]);
  return deltaRun(input, decode(input.varint()), count, widthCode);
}

/** Narrow offsets from a base, and then the high bits of the few that did not fit. */
function patchedRun(input: ByteReader, count: number, width: number): Exact[] {
  const [third, fourth] = [input.byte(), input.byte()];
  const baseWidth = 8 * ((third >> 5) + 1);
  const patchWidth = WIDTHS[third & 31];
  const entryWidth = WIDTHS.find((fixed) => fixed >= patchWidth + (fourth >> 5) + 1);
  if (entryWidth === undefined) throw damaged();

  // The base is a sign and a magnitude.
  const stored = BigInt(unpack(input, 1, baseWidth)[0]);
  const magnitude = BigInt.asUintN(baseWidth - 1, stored);
  const base = toExact(stored === magnitude ? magnitude : -magnitude);
  const offsets = unpack(input, count, width);
  let at = 0;
  for (const entry of unpack(input, fourth & 31, entryWidth).map(BigInt)) {
    at += Number(entry >> BigInt(patchWidth));
    if (at >= count) throw damaged();
    offsets[at] = toExact(
      BigInt(offsets[at]) | (BigInt.asUintN(patchWidth, entry) << BigInt(width)),
    );
  }
  return offsets.map((offset) => wrapInt64(addExact(base, offset)));
}

/** Every step has the sign of the first, and with no width they all have its size too. */
function deltaRun(input: ByteReader, first: Exact, count: number, widthCode: number): Exact[] {
  const firstStep = fromZigzag(input.varint());
  if (widthCode === 0) return progression(first, count, () => firstStep);
  if (count < 2) throw damaged();
  const sizes = unpack(input, count - 2, WIDTHS[widthCode]);
  const steps = [firstStep, ...(firstStep < 0 ? sizes.map(negateExact) : sizes)];
  return progression(first, count, (index) => steps[index]);
}

function progression(first: Exact, count: number, stepAfter: (index: number) => Exact): Exact[] {
  const values = [first];
  for (let index = 0; index < count - 1; index++) {
    values.push(wrapInt64(addExact(values[index], stepAfter(index))));
  }
  return values;
}

/** Unsigned integers of `width` bits, the highest bit first. The last byte is padded. */
function unpack(input: ByteReader, count: number, width: number): Exact[] {
  const values: Exact[] = [];
  if (width > WIDEST_NARROW) {
    const half = (bytes: number) => input.take(bytes).reduce((sum, byte) => sum * 256 + byte, 0);
    while (values.length < count) {
      const [high, low] = [half(width / 8 - 4), half(4)];
      values.push(high < 2 ** 21 ? high * 2 ** 32 + low : (BigInt(high) << 32n) | BigInt(low));
    }
    return values;
  }
  for (let held = 0, heldBits = 0; values.length < count;) {
    for (; heldBits < width; heldBits += 8) held = held * 256 + input.byte();
    const rest = 1 << (heldBits -= width);
    values.push(Math.floor(held / rest));
    held %= rest;
  }
  return values;
}

function damaged(): Error {
  return new Error('a run of integers is damaged');
}
