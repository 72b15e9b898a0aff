import { readVarInt } from 'hyparquet/src/thrift.js';
import { viewOf } from '../../types/byte-view.js';

/** Fills `output` from Parquet's mix of repeated and bit-packed runs of `width`-bit integers. */
export function decodeRuns(bytes: Uint8Array, width: number, output: Int32Array): Int32Array {
  if (width === 0) return output.fill(0);
  const reader = { view: viewOf(bytes), offset: 0 };
  for (let filled = 0; filled < output.length;) {
    const header = readVarInt(reader);
    const isPacked = (header & 1) === 1;
    const runLength = header >>> 1;
    const end = Math.min(output.length, filled + (isPacked ? runLength * 8 : runLength));
    if (isPacked) {
      unpack(reader.view, reader.offset, width, output, filled, end);
      reader.offset += runLength * width;
    } else {
      output.fill(readBits(reader.view, reader.offset, 0, width), filled, end);
      reader.offset += (width + 7) >>> 3;
    }
    filled = end;
  }
  return output;
}

/** Like `decodeRuns`, for only the integers at the ascending positions `picks`. */
export function pickFromRuns(
  bytes: Uint8Array,
  width: number,
  picks: Int32Array,
  output: Int32Array,
): void {
  if (width === 0) return void output.fill(0);
  const view = viewOf(bytes);
  const reader = { view, offset: 0 };
  const mask = (1 << width) - 1;
  const lastLoad = width <= WIDEST_SINGLE_LOAD ? bytes.length - 4 : -1;
  for (let next = 0, first = 0; next < picks.length;) {
    const header = readVarInt(reader);
    const { offset } = reader;
    const isPacked = (header & 1) === 1;
    const end = first + (isPacked ? 8 : 1) * (header >>> 1);
    // Every integer of a repeated run lies at its start.
    const stride = isPacked ? width : 0;
    for (; next < picks.length && picks[next] < end; next++) {
      const bit = (picks[next] - first) * stride;
      const at = offset + (bit >>> 3);
      output[next] =
        at <= lastLoad
          ? (view.getInt32(at, true) >>> (bit & 7)) & mask
          : readBits(view, at, bit & 7, width);
    }
    reader.offset += isPacked ? (header >>> 1) * width : (width + 7) >>> 3;
    first = end;
  }
}

/** Whether the first run repeats `value`, which fits in a byte, at least `count` times. */
export function startsWithRun(bytes: Uint8Array, value: number, count: number): boolean {
  if (bytes.length === 0) return false;
  const reader = { view: viewOf(bytes), offset: 0 };
  const header = readVarInt(reader);
  return (header & 1) === 0 && header >>> 1 >= count && bytes[reader.offset] === value;
}

/** The number of bits that the numbers up to `highest` need. */
export function bitWidthOf(highest: number): number {
  return 32 - Math.clz32(highest);
}

/** Up to this width, a value lies within the four bytes from its first one. */
const WIDEST_SINGLE_LOAD = 25;

/** Unpacks the integers at `offset` into `output`, from `start` up to `end`. */
export function unpack(
  view: DataView,
  offset: number,
  width: number,
  output: Int32Array,
  start: number,
  end: number,
): void {
  // The last groups of the data go a bit at a time, since a load would reach past its end.
  const loadable = width <= WIDEST_SINGLE_LOAD ? (view.byteLength - 4 - offset) / width : 0;
  const groups = Math.max(0, Math.min(end - start, 8 * loadable) >> 3);
  const unpackGroups = width <= 8 ? unpackInFours : width <= 14 ? unpackInPairs : unpackSingly;
  unpackGroups(view, offset, width, output, start, start + 8 * groups);
  for (let index = start + 8 * groups, bit = 8 * groups * width; index < end; index++, bit += width)
    output[index] = readBits(view, offset + (bit >>> 3), bit & 7, width);
}

// Eight integers fill whole bytes. These take as many of them from each load as always fit in it.

const unpackInFours: typeof unpack = (view, offset, width, output, start, end) => {
  const mask = (1 << width) - 1;
  const [twice, thrice] = [2 * width, 3 * width];
  for (let index = start, bit = 0; index < end; index += 4, bit = (bit + 4 * width) | 0) {
    const word = view.getInt32((offset + (bit >>> 3)) | 0, true) >> (bit & 7);
    output[index] = word & mask;
    output[index + 1] = (word >> width) & mask;
    output[index + 2] = (word >> twice) & mask;
    output[index + 3] = (word >> thrice) & mask;
  }
};

const unpackInPairs: typeof unpack = (view, offset, width, output, start, end) => {
  const mask = (1 << width) - 1;
  for (let index = start, bit = 0; index < end; index += 2, bit = (bit + 2 * width) | 0) {
    const word = view.getInt32((offset + (bit >>> 3)) | 0, true) >> (bit & 7);
    output[index] = word & mask;
    output[index + 1] = (word >> width) & mask;
  }
};

const unpackSingly: typeof unpack = (view, offset, width, output, start, end) => {
  const mask = (1 << width) - 1;
  for (let index = start, bit = 0; index < end; index++, bit = (bit + width) | 0)
    output[index] = (view.getInt32((offset + (bit >>> 3)) | 0, true) >> (bit & 7)) & mask;
};

function readBits(view: DataView, at: number, skipped: number, width: number): number {
  let value = view.getUint8(at) >>> skipped;
  for (let read = 8 - skipped; read < width; read += 8) value |= view.getUint8(++at) << read;
  return width === 32 ? value : value & ((1 << width) - 1);
}
