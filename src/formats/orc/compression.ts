/** ORC compresses each stream, and its footers, in chunks of a size that the file declares. */
import { notImplemented } from '../../errors/spark-error.js';
import { concatenateBytes } from '../../types/bytes.js';
import { ByteReader } from '../../codecs/byte-reader.js';
import { decodeLz4Block } from '../../codecs/lz4.js';
import { decodeLzo } from '../../codecs/lzo.js';
import { unsnappy } from '../../codecs/snappy.js';
import { CompressionKind } from './generated/orc_proto_pb.js';

export type StreamDecompressor = (stream: Uint8Array) => Uint8Array;

/** A chunk's header has 23 bits for its length. */
const LARGEST_CHUNK = 2 ** 23;

export async function loadStreamDecompressor(
  codec: CompressionKind,
  chunkSize: number,
): Promise<StreamDecompressor> {
  if (codec === CompressionKind.NONE) return (stream) => stream;
  const decodeChunk = await loadChunkDecoder(codec, Math.min(chunkSize, LARGEST_CHUNK));
  return (stream) => {
    const chunks: Uint8Array[] = [];
    for (const input = new ByteReader(stream); !input.isAtEnd;) {
      const header = input.littleEndian(3);
      const chunk = input.take(header >>> 1);
      const isStored = (header & 1) === 1;
      chunks.push(isStored ? chunk : decodeChunk(chunk));
    }
    return concatenateBytes(chunks);
  };
}

async function loadChunkDecoder(
  codec: CompressionKind,
  limit: number,
): Promise<StreamDecompressor> {
  const checked = (size: number): number => {
    if (size <= limit) return size;
    throw new Error('a compressed chunk is larger than the file allows');
  };
  switch (codec) {
    case CompressionKind.ZLIB: {
      const { inflateSync } = await import('fflate');
      // What does not fit is dropped, so one spare byte shows a chunk that is too large.
      const out = new Uint8Array(limit + 1);
      return (chunk) => out.slice(0, checked(inflateSync(chunk, { out }).length));
    }
    case CompressionKind.SNAPPY:
      return (chunk) => unsnappy(chunk, checked(Number(new ByteReader(chunk).varint()))).slice();
    case CompressionKind.LZO:
      return (chunk) => decodeLzo(chunk, limit).slice();
    case CompressionKind.LZ4:
      return (chunk) => decodeLz4Block(chunk, limit).slice();
    case CompressionKind.ZSTD: {
      const { decompress } = await import('fzstd');
      return (chunk) => {
        checked(declaredZstandardSize(chunk));
        return decompress(chunk);
      };
    }
    default:
      throw notImplemented(`ORC compressed with ${CompressionKind[codec]}`);
  }
}

/** What the decoder would allocate on the word of a frame's header, if that is a size of content. */
function declaredZstandardSize(frame: Uint8Array): number {
  const header = new ByteReader(frame.subarray(4));
  const flags = header.byte();
  const isOneSegment = (flags & 0x20) !== 0;
  const window = isOneSegment ? 0 : 2 ** (10 + (header.byte() >> 3));
  if (window > LARGEST_CHUNK) return window;
  header.take([0, 1, 2, 4][flags & 3]);
  return header.littleEndian([Number(isOneSegment), 2, 4, 8][flags >> 6]);
}
