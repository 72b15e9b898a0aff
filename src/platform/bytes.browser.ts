const STRICT_UTF8 = new TextDecoder('utf-8', { fatal: true });
/** A stream inflates all that it is given at once, and a piece may grow a thousandfold. */
const STEP_BYTES = 16 * 1024;

export function isUtf8(bytes: Uint8Array): boolean {
  try {
    STRICT_UTF8.decode(bytes);
    return true;
  } catch {
    return false;
  }
}

export async function* inflate(
  chunks: AsyncIterable<Uint8Array>,
  codec: 'gzip' | 'deflate',
): AsyncGenerator<Uint8Array> {
  const inflated = streamOf(inSteps(chunks)).pipeThrough<Uint8Array>(
    new DecompressionStream(codec),
  );
  // Not every browser can iterate over a stream.
  const reader = inflated.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    await reader.cancel().catch(() => undefined);
  }
}

async function* inSteps(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array, void> {
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += STEP_BYTES) yield chunk.subarray(at, at + STEP_BYTES);
  }
}

function streamOf(pieces: AsyncGenerator<Uint8Array, void>): ReadableStream {
  return new ReadableStream({
    async pull(controller) {
      const next = await pieces.next();
      if (next.done) controller.close();
      else controller.enqueue(next.value);
    },
    cancel: async () => void (await pieces.return()),
  });
}

export async function loadBlockUnpacker(
  codec: 'gzip' | 'brotli',
): Promise<(block: Uint8Array, size: number) => Uint8Array> {
  if (codec === 'brotli')
    return (await import('hyparquet-compressors/src/brotli.js')).decompressBrotli;
  const { gunzip } = await import('hyparquet-compressors/src/gzip.js');
  return (block, size) => gunzip(block, new Uint8Array(size));
}
