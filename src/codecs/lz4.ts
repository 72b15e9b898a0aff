/** LZ4 blocks, in the three wrappings that files give them. */
import lz4 from 'lz4js';
import { viewOf } from '../types/byte-view.js';
import { ByteReader } from './byte-reader.js';

const FRAME_MAGIC = 0x184d2204;
const FRAME_FLAGS = { blockChecksums: 0x10, contentSize: 0x08, dictionary: 0x01 };
const STORED_BLOCK = 2 ** 31;
/** No byte of a block stands for more bytes than this. */
const BEST_RATIO = 255;

interface Block {
  readonly bytes: Uint8Array;
  readonly isStored?: boolean;
}

/** A bare block that holds at most `limit` bytes. */
export function decodeLz4Block(block: Uint8Array, limit: number): Uint8Array {
  return decodeBlocks([{ bytes: block }], limit);
}

/** Blocks that each follow their two sizes. Some writers meant a bare block by the same name. */
export function decodeHadoopLz4(input: Uint8Array, size: number): Uint8Array {
  const view = viewOf(input);
  const blocks: Block[] = [];
  let [at, declared] = [0, 0];
  while (at + 8 <= input.length) {
    declared += view.getUint32(at);
    blocks.push({ bytes: input.subarray(at + 8, (at += 8 + view.getUint32(at + 4))) });
  }
  return decodeBlocks(at === input.length && declared === size ? blocks : [{ bytes: input }], size);
}

/**
 * The format of `.lz4` files, and of Arrow's buffers. The library's own reader of frames takes one
 * that is cut short as whole, and looks for a block's checksum on the wrong side of it.
 */
export function decodeLz4Frame(frame: Uint8Array): Uint8Array {
  const input = new ByteReader(frame);
  if (input.littleEndian(4) !== FRAME_MAGIC) throw damaged();
  const flags = input.byte();
  if (flags & FRAME_FLAGS.dictionary) throw damaged();
  const largestBlock = 256 * 4 ** ((input.byte() >> 4) & 7);
  // Perhaps the size of the whole, and then a checksum.
  input.take(flags & FRAME_FLAGS.contentSize ? 9 : 1);
  const blocks: Block[] = [];
  for (let header; (header = input.littleEndian(4)) !== 0;) {
    blocks.push({ bytes: input.take(header % STORED_BLOCK), isStored: header >= STORED_BLOCK });
    if (flags & FRAME_FLAGS.blockChecksums) input.take(4);
  }
  return decodeBlocks(blocks, blocks.length * largestBlock);
}

/** The blocks share one output, since a match may copy from the block before. */
function decodeBlocks(blocks: readonly Block[], limit: number): Uint8Array {
  const inputLength = blocks.reduce((sum, { bytes }) => sum + bytes.length, 0);
  const output = new Uint8Array(Math.min(limit, inputLength * BEST_RATIO));
  let end = 0;
  for (const { bytes, isStored } of blocks) {
    if (isStored) output.set(bytes, end);
    end = isStored ? end + bytes.length : lz4.decompressBlock(bytes, output, 0, bytes.length, end);
    if (end > output.length) throw damaged();
  }
  return output.subarray(0, end);
}

function damaged(): Error {
  return new Error('its LZ4 data is damaged');
}
