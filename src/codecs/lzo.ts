/** LZO1X, as ORC stores it: bare blocks, in which runs of literal bytes alternate with matches. */
import { ByteReader } from './byte-reader.js';

/** A match at exactly this distance, in the form for the farthest ones, ends a block. */
const FAR = 16_384;
/** A first byte above this is the length of a run of literals, plus this. */
const FIRST_RUN_BIAS = 17;

interface Match {
  readonly length: number;
  readonly distance: number;
  /** How many literals follow it, from none to three. */
  readonly literals: number;
}

/** One block, which holds at most `limit` bytes. */
export function decodeLzo(block: Uint8Array, limit: number): Uint8Array {
  const input = new ByteReader(block);
  const output = new Uint8Array(limit);
  let size = 0;
  const copyLiterals = (count: number): number => {
    if (size + count > limit) throw damaged();
    output.set(input.take(count), size);
    size += count;
    return count;
  };
  let lastRun = block[0] > FIRST_RUN_BIAS ? copyLiterals(input.byte() - FIRST_RUN_BIAS) : 0;
  for (;;) {
    const code = input.byte();
    if (code < 16 && lastRun === 0) {
      lastRun = copyLiterals(3 + lengthOf(code, 15, input));
      continue;
    }
    const { length, distance, literals } = matchOf(code, lastRun, input);
    if (code >> 4 === 1 && distance === FAR) break;
    if (distance > size || size + length > limit) throw damaged();
    for (const end = size + length; size < end; size++) output[size] = output[size - distance];
    lastRun = copyLiterals(literals);
  }
  if (!input.isAtEnd) throw damaged();
  return output.subarray(0, size);
}

/** The highest set bit of the code chooses the form. Below 16, the run just before it does. */
function matchOf(code: number, lastRun: number, input: ByteReader): Match {
  if (code >= 64) {
    const distance = (input.byte() << 3) + ((code >> 2) & 7) + 1;
    return { length: (code >> 5) + 1, distance, literals: code & 3 };
  }
  if (code >= 16) {
    const isNear = code >= 32;
    const length = 2 + lengthOf(code, isNear ? 31 : 7, input);
    const word = input.byte() | (input.byte() << 8);
    const least = isNear ? 1 : code & 8 ? 2 * FAR : FAR;
    return { length, distance: least + (word >> 2), literals: word & 3 };
  }
  const [length, least] = lastRun < 4 ? [2, 1] : [3, 2049];
  return { length, distance: least + (input.byte() << 2) + (code >> 2), literals: code & 3 };
}

/** A length that the code's own bits cannot hold goes on in bytes, where a zero stands for 255. */
function lengthOf(code: number, mask: number, input: ByteReader): number {
  if ((code & mask) !== 0) return code & mask;
  for (let length = mask; ; length += 255) {
    const more = input.byte();
    if (more !== 0) return length + more;
  }
}

function damaged(): Error {
  return new Error('its LZO data is damaged');
}
