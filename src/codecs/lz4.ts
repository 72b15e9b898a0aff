/** LZ4, in the three wrappings that files give it. Only the caller's limit sizes the output. */
import { ByteReader } from './byte-reader.js';
import { ByteSink } from './byte-sink.js';
import { viewOf } from '../types/byte-view.js';

const SHORTEST_MATCH = 4;
const FRAME_MAGIC = 0x184d2204;
const FRAME_FLAGS = { blockChecksums: 0x10, contentSize: 0x08, dictionary: 0x01 };
const LARGEST_FRAME_BLOCK = 4 * 1024 * 1024;
const STORED_BLOCK = 2 ** 31;

/** A bare block that holds at most `limit` bytes. */
export function decodeLz4Block(block: Uint8Array, limit: number): Uint8Array {
  const output = new ByteSink(limit);
  addBlock(output, block, limit);
  return output.finish();
}

/** Blocks that each follow their two sizes. Some writers meant a bare block by the same name. */
export function decodeHadoopLz4(input: Uint8Array, size: number): Uint8Array {
  const view = viewOf(input);
  const blocks: Uint8Array[] = [];
  let [at, declared] = [0, 0];
  while (at + 8 <= input.length) {
    declared += view.getUint32(at);
    blocks.push(input.subarray(at + 8, (at += 8 + view.getUint32(at + 4))));
  }
  if (at !== input.length || declared !== size) return decodeLz4Block(input, size);
  const output = new ByteSink(size);
  for (const block of blocks) addBlock(output, block, size);
  return output.finish();
}

/** The format of `.lz4` files, and of Arrow's buffers. */
export function decodeLz4Frame(frame: Uint8Array): Uint8Array {
  const input = new ByteReader(frame);
  if (input.littleEndian(4) !== FRAME_MAGIC) throw damaged();
  const flags = input.byte();
  if (flags & FRAME_FLAGS.dictionary) throw damaged();
  // The largest size of a block, perhaps the size of the whole, and a checksum.
  input.take(flags & FRAME_FLAGS.contentSize ? 10 : 2);
  const output = new ByteSink();
  for (let header; (header = input.littleEndian(4)) !== 0;) {
    const block = input.take(header % STORED_BLOCK);
    if (header >= STORED_BLOCK) output.append(block);
    else addBlock(output, block, output.length + LARGEST_FRAME_BLOCK);
    if (flags & FRAME_FLAGS.blockChecksums) input.take(4);
  }
  return output.finish();
}

/** A block alternates between literal bytes and matches, which copy earlier output. */
function addBlock(output: ByteSink, block: Uint8Array, limit: number): void {
  const input = new ByteReader(block);
  const lengthFrom = (nibble: number): number => {
    let length = nibble;
    for (let more = nibble === 15 ? 255 : 0; more === 255; length += more) more = input.byte();
    return length;
  };
  while (!input.isAtEnd) {
    const token = input.byte();
    output.append(input.take(lengthFrom(token >> 4)));
    if (input.isAtEnd) break;
    const distance = input.byte() | (input.byte() << 8);
    const length = lengthFrom(token & 15) + SHORTEST_MATCH;
    if (distance === 0 || distance > output.length || output.length + length > limit) {
      throw damaged();
    }
    output.repeat(distance, length);
  }
}

function damaged(): Error {
  return new Error('its LZ4 data is damaged');
}
