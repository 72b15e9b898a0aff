/** Parquet's Bloom filters, which tell that a column chunk lacks a value. */
import { deserializeTCompactProtocol } from 'hyparquet/src/thrift.js';
import type { ColumnMetaData } from 'hyparquet';
import * as xxhash64 from '../../functions/hash/xxhash64.js';
import { Word } from '../../functions/hash/word.js';
import { viewOf } from '../../types/byte-view.js';
import type { Exact } from '../../types/exact.js';
import { encodeUtf8 } from '../../types/utf8.js';
import type { Value } from '../../types/value.js';
import { annotationOf } from './leaf-type.js';
import type { Leaf } from './shape.js';

/** A value sets one bit in each word of one block. These choose the bits. */
const SALTS = [
  0x47b6137b, 0x44974d91, 0x8824ad5b, 0xa2b7289d, 0x705495c7, 0x2df1424b, 0x9efc4947, 0x5c6bfb31,
];
const BLOCK_BYTES = 4 * SALTS.length;
const HEADER_BYTES = 32;
/** Each costs a read. */
const MOST_VALUES = 8;

/** `BloomFilterHeader`: the size, and then three unions whose first members are the only ones defined. */
type Header = { readonly field_1: number } & Record<
  `field_${2 | 3 | 4}`,
  { readonly field_1?: object }
>;

/** False only if the chunk has a filter that rules out all the values, which are of the leaf's type. */
export async function mayHoldAny(
  values: readonly Value[],
  leaf: Leaf,
  { bloom_filter_offset: offset }: ColumnMetaData,
  read: (start: number, end: number) => Promise<Uint8Array>,
): Promise<boolean> {
  const hash = hasherOf(leaf);
  if (!offset || !hash || values.length > MOST_VALUES) return true;
  const reader = {
    view: viewOf(await read(Number(offset), Number(offset) + HEADER_BYTES)),
    offset: 0,
  };
  const header = deserializeTCompactProtocol(reader) as unknown as Header;
  if (![header.field_2, header.field_3, header.field_4].every(({ field_1 }) => field_1))
    return true;
  for (const value of values) {
    const { high, low } = hash(value);
    const block = (BigInt(high >>> 0) * BigInt(header.field_1 / BLOCK_BYTES)) >> 32n;
    const start = Number(offset) + reader.offset + Number(block) * BLOCK_BYTES;
    const words = viewOf(await read(start, start + BLOCK_BYTES));
    if (
      SALTS.every((salt, at) => (words.getInt32(4 * at, true) >> (Math.imul(low, salt) >>> 27)) & 1)
    )
      return true;
  }
  return false;
}

/** For the types whose values are what the file stores. */
function hasherOf({ type: { kind }, element }: Leaf): ((value: Value) => Word) | undefined {
  const annotation = annotationOf(element);
  if (annotation?.type === 'INTEGER' && !annotation.isSigned) return undefined;
  if (element.type === 'INT32' && ['tinyint', 'smallint', 'int'].includes(kind))
    return (value) => xxhash64.int(value as number, new Word(0, 0));
  if (element.type === 'INT64' && kind === 'bigint')
    return (value) => xxhash64.long(value as Exact, new Word(0, 0));
  if (element.type !== 'BYTE_ARRAY' || annotation?.type !== 'STRING') return undefined;
  return (value) => xxhash64.bytes(encodeUtf8(value as string), new Word(0, 0));
}
