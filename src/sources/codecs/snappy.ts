/** Snappy in WebAssembly, or in JavaScript where a page's security policy forbids that. */
import { snappyUncompress } from 'hyparquet/src/snappy.js';
import { snappyCompressor, snappyUncompressor } from 'hysnappy';
import { ByteSink } from './byte-sink.js';

/** The tag of a literal whose length, less one, is in the next four bytes. */
const LONG_LITERAL = 63 << 2;

export const unsnappy = compiledOr(snappyUncompressor, (input, size) => {
  const output = new Uint8Array(size);
  snappyUncompress(input, output);
  return output;
});

/** Without WebAssembly the result is valid Snappy, but no smaller. */
export const snappy = compiledOr(snappyCompressor, (input) => {
  const sink = new ByteSink();
  sink.varint(input.length);
  if (input.length > 0) {
    sink.byte(LONG_LITERAL);
    sink.uint32(input.length - 1);
    sink.append(input);
  }
  return sink.finish();
});

function compiledOr<Codec>(compile: () => Codec, fallback: NoInfer<Codec>): Codec {
  try {
    return compile();
  } catch {
    return fallback;
  }
}
