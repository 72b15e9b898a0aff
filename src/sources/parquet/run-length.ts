import { readVarInt } from 'hyparquet/src/thrift.js';
import { viewOf } from '../codecs/byte-view.js';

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
  const mask = (1 << width) - 1;
  const lastLoad = width <= WIDEST_SINGLE_LOAD ? view.byteLength - 4 : -1;
  let index = start;
  let bit = 0;
  // Two narrow values lie within one load.
  if (2 * width <= WIDEST_SINGLE_LOAD) {
    for (; index + 1 < end && offset + (bit >>> 3) <= lastLoad; index += 2, bit += 2 * width) {
      const pair = view.getInt32(offset + (bit >>> 3), true) >>> (bit & 7);
      output[index] = pair & mask;
      output[index + 1] = (pair >>> width) & mask;
    }
  }
  for (; index < end; index++, bit += width) {
    const at = offset + (bit >>> 3);
    output[index] =
      at <= lastLoad
        ? (view.getInt32(at, true) >>> (bit & 7)) & mask
        : readBits(view, at, bit & 7, width);
  }
}

function readBits(view: DataView, at: number, skipped: number, width: number): number {
  let value = view.getUint8(at) >>> skipped;
  for (let read = 8 - skipped; read < width; read += 8) value |= view.getUint8(++at) << read;
  return width === 32 ? value : value & ((1 << width) - 1);
}
