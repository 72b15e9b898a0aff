/** Compression of whole files, which their names announce. */
import { notImplemented, SparkError } from '../../errors/spark-error.js';
import { inflate } from '../../platform/index.js';
import { concatenateBytes } from '../../types/bytes.js';
import type { Encoder, FileWriter } from '../format.js';
import type { OptionReader } from '../../functions/records/options.js';
import { nameOf } from '../../storage/path.js';

type Chunks = AsyncIterable<Uint8Array>;
type WebCodec = 'gzip' | 'deflate';

const EXTENSION = /\.(gz|gzip|deflate|zst|zstd|bz2|lz4|snappy)$/;
/** Small steps keep a file that shrank a thousandfold from filling the memory. */
const ZSTANDARD_STEP_BYTES = 16 * 1024;

export function isCompressed(path: string): boolean {
  return EXTENSION.test(nameOf(path));
}

export function withoutCompression(name: string): string {
  return name.replace(EXTENSION, '');
}

export function decompressed(path: string, chunks: Chunks): Chunks {
  const extension = EXTENSION.exec(nameOf(path))?.[1];
  if (extension === undefined) return chunks;
  if (extension === 'deflate') return inflate(chunks, 'deflate');
  if (extension.startsWith('gz')) return inflate(chunks, 'gzip');
  if (extension.startsWith('zst')) return unpackZstandard(chunks);
  throw notImplemented(`text compressed as .${extension}`);
}

/** Applies the option `compression` to a format that has none of its own. */
export function compressing(writer: FileWriter, options: OptionReader): FileWriter {
  const codec = (options.text('compression') ?? options.text('codec') ?? 'none').toLowerCase();
  if (codec === 'none' || codec === 'uncompressed') return writer;
  if (['bzip2', 'lz4', 'snappy', 'zstd'].includes(codec)) {
    throw notImplemented(`writing text compressed with ${codec}`);
  }
  if (codec !== 'gzip' && codec !== 'deflate') {
    const message = `There is no compression named '${codec}'. Use none, gzip or deflate.`;
    throw new SparkError('CODEC_NOT_AVAILABLE.WITH_AVAILABLE_CODECS_SUGGESTION', message);
  }
  return {
    extension: `${writer.extension}.${codec === 'gzip' ? 'gz' : codec}`,
    startFile: async () => deflating(await writer.startFile(), codec),
  };
}

function deflating(encoder: Encoder, codec: WebCodec): Encoder {
  const { readable, writable } = new CompressionStream(codec);
  const input = (writable as WritableStream<Uint8Array>).getWriter();
  const output: Uint8Array[] = [];
  const drained = readable.pipeTo(
    new WritableStream({ write: (chunk: Uint8Array) => void output.push(chunk) }),
  );
  return {
    async push(batch) {
      await input.write(await encoder.push(batch));
      return concatenateBytes(output.splice(0));
    },
    async finish() {
      await input.write(await encoder.finish());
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
