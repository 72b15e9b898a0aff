import type { SchemaElement } from 'hyparquet';
import { deltaBinaryUnpack, deltaByteArray, deltaLengthByteArray } from 'hyparquet/src/delta.js';
import { notImplemented } from '../../errors/spark-error.js';
import { concatenateBytes, offsetsOf } from '../../types/bytes.js';
import { alignedBytes, copyRange, viewOf } from '../../types/byte-view.js';
import { newBytes, newInt32Array } from '../../vector/allocate.js';
import type { Page } from './pages.js';
import { decodeRuns, unpack } from './run-length.js';

/** Values as Parquet stores them, end to end, with no NULLs. A boolean takes one byte. */
export interface StoredValues {
  readonly count: number;
  readonly bytes: Uint8Array;
  /** Where each value starts, unless all have one width. */
  readonly offsets?: Int32Array;
}

const WIDTHS = { BOOLEAN: 1, INT32: 4, FLOAT: 4, INT64: 8, DOUBLE: 8, INT96: 12 };

type PageValues = Pick<Page, 'encoding' | 'values'>;

/** Of the `count` values of a page that does not refer to a dictionary: those at `picks`, or all. */
export function decodeValues(
  page: PageValues,
  count: number,
  element: SchemaElement,
  picks?: Int32Array,
): StoredValues {
  if (page.encoding === 'PLAIN' && element.type === 'BYTE_ARRAY')
    return picks ? pickByteArrays(page.values, picks) : plainByteArrays(page.values, count);
  const width = storedWidth(element);
  if (!picks) return decodeAll(page, count, element);
  if (page.encoding === 'PLAIN' && element.type !== 'BOOLEAN')
    return pickEvenly(page.values, width, picks);
  const { bytes, offsets } = decodeAll(page, count, element);
  if (!offsets) return pickEvenly(bytes, width, picks);
  return joinByteArrays(Array.from(picks, (at) => bytes.subarray(offsets[at], offsets[at + 1])));
}

function decodeAll(
  { encoding, values }: PageValues,
  count: number,
  element: SchemaElement,
): StoredValues {
  const width = storedWidth(element);
  if (count === 0) return { count, bytes: new Uint8Array(0) };
  switch (encoding) {
    case 'PLAIN':
      if (element.type === 'BOOLEAN') return plainBooleans(values, count);
      return { count, bytes: alignedBytes(values, count * width) };
    case 'RLE': {
      const bits = decodeRuns(values.subarray(4), 1, new Int32Array(count));
      return { count, bytes: new Uint8Array(bits) };
    }
    case 'BYTE_STREAM_SPLIT':
      return interleave(alignedBytes(values, count * width), count, width);
    case 'DELTA_BINARY_PACKED': {
      const integers = width === 4 ? new Int32Array(count) : new BigInt64Array(count);
      deltaBinaryUnpack({ view: viewOf(values), offset: 0 }, count, integers);
      return { count, bytes: new Uint8Array(integers.buffer) };
    }
    case 'DELTA_LENGTH_BYTE_ARRAY':
    case 'DELTA_BYTE_ARRAY': {
      const arrays = new Array<Uint8Array>(count);
      const decode = encoding === 'DELTA_BYTE_ARRAY' ? deltaByteArray : deltaLengthByteArray;
      decode({ view: viewOf(values), offset: 0 }, count, arrays);
      return joinByteArrays(arrays);
    }
    default:
      throw notImplemented(`the Parquet encoding ${encoding}`);
  }
}

function storedWidth({ type, type_length: declared = 0 }: SchemaElement): number {
  const isBytes = type === undefined || type === 'BYTE_ARRAY' || type === 'FIXED_LEN_BYTE_ARRAY';
  return isBytes ? declared : WIDTHS[type];
}

function plainBooleans(packed: Uint8Array, count: number): StoredValues {
  const bits = new Int32Array(count);
  unpack(viewOf(packed), 0, 1, bits, 0, count);
  return { count, bytes: new Uint8Array(bits) };
}

/** Closes the gaps where each value had its length. */
function plainByteArrays(page: Uint8Array, count: number): StoredValues {
  const source = viewOf(page);
  const bytes = newBytes(Math.max(0, page.length - 4 * count));
  const target = viewOf(bytes);
  const offsets = newInt32Array(count + 1);
  let from = 0;
  let to = 0;
  for (let index = 1; index <= count; index++) {
    const start = from + 4;
    from = start + source.getUint32(from, true);
    copyRange(source, start, from, target, to);
    to += from - start;
    offsets[index] = to;
  }
  return { count, bytes: bytes.subarray(0, to), offsets };
}

function pickByteArrays(page: Uint8Array, picks: Int32Array): StoredValues {
  const source = viewOf(page);
  const starts = new Int32Array(picks.length);
  const offsets = new Int32Array(picks.length + 1);
  for (let next = 0, index = 0, from = 0; next < picks.length; index++) {
    const length = source.getUint32(from, true);
    if (index === picks[next]) {
      starts[next] = from + 4;
      offsets[next + 1] = offsets[next++] + length;
    }
    from += 4 + length;
    if (from > page.length) throw new Error('a page ends before its last value');
  }
  const bytes = newBytes(offsets[picks.length]);
  const target = viewOf(bytes);
  for (let at = 0; at < picks.length; at++)
    copyRange(source, starts[at], starts[at] + offsets[at + 1] - offsets[at], target, offsets[at]);
  return { count: picks.length, bytes, offsets };
}

function pickEvenly(values: Uint8Array, width: number, picks: Int32Array): StoredValues {
  const bytes = new Uint8Array(picks.length * width);
  const [source, target] = [viewOf(values), viewOf(bytes)];
  for (let at = 0; at < picks.length; at++)
    copyRange(source, picks[at] * width, (picks[at] + 1) * width, target, at * width);
  return { count: picks.length, bytes };
}

function interleave(streams: Uint8Array, count: number, width: number): StoredValues {
  const bytes = new Uint8Array(streams.length);
  for (let stream = 0; stream < width; stream++) {
    for (let index = 0; index < count; index++) {
      bytes[index * width + stream] = streams[stream * count + index];
    }
  }
  return { count, bytes };
}

function joinByteArrays(arrays: readonly Uint8Array[]): StoredValues {
  return { count: arrays.length, bytes: concatenateBytes(arrays), offsets: offsetsOf(arrays) };
}
