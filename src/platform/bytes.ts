import { streams, zlib } from './node-modules.js';

export { isUtf8 } from 'node:buffer';

const CHUNK_BYTES = 256 * 1024;

/** Unlike `DecompressionStream`, this reads no further ahead than its consumer asks. */
export function inflate(
  chunks: AsyncIterable<Uint8Array>,
  codec: 'gzip' | 'deflate',
): AsyncIterable<Uint8Array> {
  const { createGunzip, createInflate } = zlib();
  const { pipeline, Readable } = streams();
  const inflater = (codec === 'gzip' ? createGunzip : createInflate)({ chunkSize: CHUNK_BYTES });
  // A failure of either stream reaches whoever reads the last.
  return pipeline(Readable.from(chunks, { objectMode: false }), inflater, () => undefined);
}

/** Gives a function that unpacks one whole block, of at most `size` bytes. */
export function loadBlockUnpacker(
  codec: 'gzip' | 'brotli',
): Promise<(block: Uint8Array, size: number) => Uint8Array> {
  const unpack = codec === 'gzip' ? zlib().gunzipSync : zlib().brotliDecompressSync;
  return Promise.resolve((block, size) => {
    const chunkSize = Math.min(size + 64, 64 * CHUNK_BYTES);
    const { buffer, byteOffset, length } = unpack(block, { chunkSize, maxOutputLength: size });
    return new Uint8Array(buffer, byteOffset, length);
  });
}
