/** Snappy in WebAssembly, or in JavaScript where a page's security policy forbids that. */
import { snappyUncompress } from 'hyparquet/src/snappy.js';
import { snappyCompressor } from 'hysnappy';
import { compiledOr, compileModule } from '../platform/web-assembly.js';
import { ByteReader } from './byte-reader.js';
import { ByteSink } from './byte-sink.js';
import { UNSNAPPY_CODE } from './unsnappy-code.js';

/** The tag of a literal whose length, less one, is in the next four bytes. */
const LONG_LITERAL = 63 << 2;

/** What the decoder may read and write past the ends of its input and output. */
const SPARE_BYTES = 128;
/** No element gives more bytes than this for each of its own. */
const BEST_RATIO = 22;

type Decode = (from: number, inputEnd: number, to: number, outputEnd: number) => number;

/** The result is valid until the next call. */
export const unsnappy = compiledOr(compileDecoder, (input, size) => {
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

/** This takes a quarter less time than hysnappy's decoder, and makes no new buffer for each page. */
function compileDecoder(): (input: Uint8Array, size: number) => Uint8Array {
  const startDecoder = compileModule<{ decode: Decode }>(UNSNAPPY_CODE);
  const withRoomFor = (bytes: number) => {
    const { memory, functions } = startDecoder(bytes);
    return { room: new Uint8Array(memory), decode: functions.decode };
  };
  let { room, decode } = withRoomFor(SPARE_BYTES);
  return (input, size) => {
    const header = new ByteReader(input);
    if (Number(header.varint()) !== size || size > BEST_RATIO * input.length) throw damaged();
    const start = Math.ceil(input.length / 8) * 8 + SPARE_BYTES;
    const needed = start + size + SPARE_BYTES;
    if (needed > room.length) ({ room, decode } = withRoomFor(1.5 * needed));
    room.set(input);
    if (!decode(header.offset, input.length, start, start + size)) throw damaged();
    return room.subarray(start, start + size);
  };
}

function damaged(): Error {
  return new Error('its Snappy data is damaged');
}
