/** Decodes Snappy in WebAssembly, or in JavaScript where a page's security policy forbids that. */
import { snappyUncompress } from 'hyparquet/src/snappy.js';
import { compiledOr, compileModule } from '../platform/web-assembly.js';
import { ByteReader } from './byte-reader.js';
import { UNSNAPPY_CODE } from './unsnappy-code.js';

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
