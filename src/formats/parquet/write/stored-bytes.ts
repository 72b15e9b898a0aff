/** From a vector with no NULLs to the bytes of Parquet's physical types. */
import type { SchemaElement } from 'hyparquet';
import { MICROS_PER_DAY } from '../../../types/calendar.js';
import {
  type Exact,
  floorDivideExact,
  multiplyExact,
  subtractExact,
} from '../../../types/exact.js';
import { valuesOf } from '../../../vector/access.js';
import { vectorOf } from '../../../vector/build.js';
import { decodeDictionary } from '../../../vector/reshape.js';
import {
  bytesVector,
  type BytesVector,
  type FlatVector,
  type NumberVector,
  type WideVector,
} from '../../../vector/vector.js';
import { widen, writeNarrow } from '../../../vector/wide.js';
import { widthOf } from '../encodings.js';
import { evenOffsets, JULIAN_DAY_OF_1970 } from '../stored-vector.js';
import type { ByteSink } from '../../../codecs/byte-sink.js';
import { pack } from './run-length.js';

type Integers = NumberVector | WideVector;

/** Each value as a string of bytes. A boolean takes one byte. */
export function storedBytes(vector: FlatVector, element: SchemaElement): BytesVector {
  if (vector.form === 'bytes') return vector;
  if (vector.form === 'dictionary') return decodeDictionary(vector);
  const { type, length } = vector;
  const { buffer, byteOffset, byteLength } = fixedValues(vector as Integers, element);
  const bytes = new Uint8Array(buffer, byteOffset, byteLength);
  const offsets = evenOffsets(length, widthOf(element));
  return bytesVector(type, bytes, offsets, null);
}

/** Adds the values in the PLAIN encoding. */
export function writePlain(sink: ByteSink, values: BytesVector, { type }: SchemaElement): void {
  const { bytes, offsets, length } = values;
  const all = bytes.subarray(offsets[0], offsets[length]);
  if (type === 'BOOLEAN') return pack(sink, all, 0, length, 1);
  if (type !== 'BYTE_ARRAY') return sink.append(all);
  const target = sink.extend(all.length + 4 * length);
  for (let row = 0, to = 0; row < length; row++) {
    const end = offsets[row + 1];
    const size = end - offsets[row];
    for (let shift = 0; shift < 32; shift += 8) target[to++] = size >>> shift;
    for (let from = offsets[row]; from < end;) target[to++] = bytes[from++];
  }
}

function fixedValues(vector: Integers, element: SchemaElement): ArrayBufferView {
  const { length } = vector;
  switch (element.type) {
    case 'BOOLEAN':
      return new Uint8Array((vector as NumberVector).values.subarray(0, length));
    case 'FLOAT':
      return new Float32Array((vector as NumberVector).values.subarray(0, length));
    case 'DOUBLE':
      return (vector as NumberVector).values.subarray(0, length);
    case 'INT32':
      return lowWords(vector, 1);
    case 'INT64':
      return lowWords(element.converted_type === 'TIMESTAMP_MILLIS' ? inMillis(vector) : vector, 2);
    case 'INT96':
      return int96Words(valuesOf(vector) as Exact[]);
    default:
      return bigEndian(lowWords(vector, 4), widthOf(element));
  }
}

/** The lowest `count` words of each integer. */
function lowWords(vector: Integers, count: number): Int32Array {
  const { type, length } = vector;
  if (vector.form === 'numbers' && count === 1) {
    return new Int32Array(vector.values.subarray(0, length));
  }
  const { words, width } = vector.form === 'wide' ? vector : widen(type, vector.values, null);
  if (width === count) return words.subarray(0, length * width);
  const low = new Int32Array(length * count);
  for (let row = 0; row < length; row++) {
    for (let word = 0; word < count; word++) low[row * count + word] = words[row * width + word];
  }
  return low;
}

function inMillis(vector: Integers): Integers {
  const millis = valuesOf(vector).map((micros) => floorDivideExact(micros as Exact, 1000));
  return vectorOf(vector.type, millis) as Integers;
}

function int96Words(timestamps: readonly Exact[]): Int32Array {
  const words = new Int32Array(timestamps.length * 3);
  timestamps.forEach((micros, row) => {
    const day = Number(floorDivideExact(micros, MICROS_PER_DAY));
    const time = Number(subtractExact(micros, multiplyExact(day, MICROS_PER_DAY)));
    writeNarrow(words, 3, row, time * 1000);
    words[row * 3 + 2] = day + JULIAN_DAY_OF_1970;
  });
  return words;
}

/** From little-endian integers of 16 bytes to big-endian ones of `width`. */
function bigEndian(words: Int32Array, width: number): Uint8Array {
  const source = new Uint8Array(words.buffer, words.byteOffset, words.byteLength);
  const bytes = new Uint8Array((words.length / 4) * width);
  for (let from = 0, to = 0; from < source.length; from += 16) {
    for (let at = width - 1; at >= 0; at--) bytes[to++] = source[from + at];
  }
  return bytes;
}
