/** Compression of whole files, which their names announce. */
import { notImplemented } from '../errors/spark-error.js';
import { inflate } from '../platform/index.js';
import { concatenateBytes } from '../types/bytes.js';
import type { FileCompression } from './compressed-names.js';

type Chunks = AsyncIterable<Uint8Array>;

/** Each call gives the next compressed bytes, perhaps none. */
export interface FileCompressor {
  push(bytes: Uint8Array): Promise<Uint8Array>;
  finish(bytes: Uint8Array): Promise<Uint8Array>;
}

/** Small steps keep a file that shrank a thousandfold from filling the memory. */
const ZSTANDARD_STEP_BYTES = 16 * 1024;

export function decompressFile(chunks: Chunks, compression: FileCompression): Chunks {
  if (compression === 'gzip' || compression === 'deflate') return inflate(chunks, compression);
  if (compression === 'zstd') return unpackZstandard(chunks);
  throw notImplemented(`text compressed with ${compression}`);
}

export function fileCompressor(compression: 'gzip' | 'deflate'): FileCompressor {
  const { readable, writable } = new CompressionStream(compression);
  const input = (writable as WritableStream<Uint8Array>).getWriter();
  // A web stream may refuse shared memory.
  const write = (bytes: Uint8Array) => input.write(new Uint8Array(bytes));
  const output: Uint8Array[] = [];
  const drained = readable.pipeTo(
    new WritableStream({ write: (chunk: Uint8Array) => void output.push(chunk) }),
  );
  return {
    async push(bytes) {
      await write(bytes);
      return concatenateBytes(output.splice(0));
    },
    async finish(bytes) {
      await write(bytes);
      await Promise.all([input.close(), drained]);
      return concatenateBytes(output);
    },
  };
}

async function* unpackZstandard(chunks: Chunks): AsyncGenerator<Uint8Array> {
  const { Decompress } = await import('fzstd');
  const output: Uint8Array[] = [];
  const decompressor = new Decompress((chunk) => output.push(chunk.slice()));
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += ZSTANDARD_STEP_BYTES) {
      decompressor.push(chunk.subarray(at, at + ZSTANDARD_STEP_BYTES));
      yield* output.splice(0);
    }
  }
  decompressor.push(new Uint8Array(0), true);
  yield* output;
}
