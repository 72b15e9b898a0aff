import { compressionRegistry, CompressionType } from 'apache-arrow';
import { decompress } from 'fzstd';
import { alignedBytes } from '../types/byte-view.js';
import { decodeLz4Frame } from './lz4.js';

const DECODERS = new Map([
  [CompressionType.LZ4_FRAME, decodeLz4Frame],
  [CompressionType.ZSTD, decodeZstandard],
]);

/**
 * Lets Arrow's readers take compressed record batches. The registry is the library's own, so a
 * codec that the program has put there stays.
 */
export function registerArrowDecoders(): void {
  for (const [type, decodeFrame] of DECODERS) {
    // Arrow's Java writer gives an empty buffer its length, and no frame.
    const decode = (buffer: Uint8Array) => (buffer.length === 0 ? buffer : decodeFrame(buffer));
    const registered = compressionRegistry.get(type);
    if (!registered?.decode) compressionRegistry.set(type, { ...registered, decode });
  }
}

/** The library views what it is given as wider numbers, wherever that starts. */
function decodeZstandard(buffer: Uint8Array): Uint8Array {
  const bytes = decompress(buffer);
  return alignedBytes(bytes, bytes.length);
}
