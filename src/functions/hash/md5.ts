/**
 * MD5, by RFC 1321, from bytes to hexadecimal bytes. Pipelines hash a short key in every row, where a
 * library's set-up for each call costs several times what the hash does.
 */
import { copyRange, viewOf } from '../../types/byte-view.js';
import { decodeUtf8, encodeUtf8 } from '../../types/utf8.js';
import { type TextBody, TextBuilder } from '../../vector/text-builder.js';

const BLOCK_BYTES = 64;
const SINES = new Int32Array(64).map((_, step) =>
  Math.floor(Math.abs(Math.sin(step + 1)) * 2 ** 32),
);
/** Each of the four rounds repeats four of these. */
const SHIFTS = Int32Array.of(7, 12, 17, 22, 5, 9, 14, 20, 4, 11, 16, 23, 6, 10, 15, 21);
const HEX_DIGITS = encodeUtf8('0123456789abcdef');

const state = new Int32Array(4);
const block = new Int32Array(16);
const blockView = new DataView(block.buffer);

export const writeMd5: TextBody = (out, view, start, end) => {
  state[0] = 0x67452301;
  state[1] = 0xefcdab89;
  state[2] = 0x98badcfe;
  state[3] = 0x10325476;
  let at = start;
  for (; at + BLOCK_BYTES <= end; at += BLOCK_BYTES) {
    copyRange(view, at, at + BLOCK_BYTES, blockView, 0);
    compress();
  }
  clearBlock();
  copyRange(view, at, end, blockView, 0);
  blockView.setUint8(end - at, 0x80);
  if (end - at >= BLOCK_BYTES - 8) {
    compress();
    clearBlock();
  }
  block[14] = (end - start) << 3;
  block[15] = (end - start) >>> 29;
  compress();

  out.reserve(32);
  const { bytes, length } = out;
  for (let index = 0; index < 16; index++) {
    const byte = state[index >> 2] >>> (8 * (index & 3));
    bytes[length + 2 * index] = HEX_DIGITS[(byte >> 4) & 15];
    bytes[length + 2 * index + 1] = HEX_DIGITS[byte & 15];
  }
  out.length += 32;
};

function clearBlock(): void {
  for (let word = 0; word < 16; word++) block[word] = 0;
}

function compress(): void {
  let a = state[0];
  let b = state[1];
  let c = state[2];
  let d = state[3];
  for (let step = 0; step < 64; step++) {
    let sum: number;
    if (step < 16) sum = ((d ^ (b & (c ^ d))) + block[step]) | 0;
    else if (step < 32) sum = ((c ^ (d & (b ^ c))) + block[(5 * step + 1) & 15]) | 0;
    else if (step < 48) sum = ((b ^ c ^ d) + block[(3 * step + 5) & 15]) | 0;
    else sum = ((c ^ (b | ~d)) + block[(7 * step) & 15]) | 0;
    const total = (sum + a + SINES[step]) | 0;
    const shift = SHIFTS[((step >> 4) << 2) | (step & 3)];
    a = d;
    d = c;
    c = b;
    b = (b + ((total << shift) | (total >>> (32 - shift)))) | 0;
  }
  state[0] += a;
  state[1] += b;
  state[2] += c;
  state[3] += d;
}

export function md5(bytes: Uint8Array): string {
  const out = new TextBuilder(32);
  writeMd5(out, viewOf(bytes), 0, bytes.length);
  return decodeUtf8(out.finish());
}
