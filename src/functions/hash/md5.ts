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
  for (let step = 0; step < 16; step += 4) {
    a = mix(a + (d ^ (b & (c ^ d))), b, step, step, 7);
    d = mix(d + (c ^ (a & (b ^ c))), a, step + 1, step + 1, 12);
    c = mix(c + (b ^ (d & (a ^ b))), d, step + 2, step + 2, 17);
    b = mix(b + (a ^ (c & (d ^ a))), c, step + 3, step + 3, 22);
  }
  for (let step = 16; step < 32; step += 4) {
    a = mix(a + (c ^ (d & (b ^ c))), b, step, 5 * step + 1, 5);
    d = mix(d + (b ^ (c & (a ^ b))), a, step + 1, 5 * step + 6, 9);
    c = mix(c + (a ^ (b & (d ^ a))), d, step + 2, 5 * step + 11, 14);
    b = mix(b + (d ^ (a & (c ^ d))), c, step + 3, 5 * step, 20);
  }
  for (let step = 32; step < 48; step += 4) {
    a = mix(a + (b ^ c ^ d), b, step, 3 * step + 5, 4);
    d = mix(d + (a ^ b ^ c), a, step + 1, 3 * step + 8, 11);
    c = mix(c + (d ^ a ^ b), d, step + 2, 3 * step + 11, 16);
    b = mix(b + (c ^ d ^ a), c, step + 3, 3 * step + 14, 23);
  }
  for (let step = 48; step < 64; step += 4) {
    a = mix(a + (c ^ (b | ~d)), b, step, 7 * step, 6);
    d = mix(d + (b ^ (a | ~c)), a, step + 1, 7 * step + 7, 10);
    c = mix(c + (a ^ (d | ~b)), d, step + 2, 7 * step + 14, 15);
    b = mix(b + (d ^ (c | ~a)), c, step + 3, 7 * step + 5, 21);
  }
  state[0] += a;
  state[1] += b;
  state[2] += c;
  state[3] += d;
}

function mix(sum: number, last: number, step: number, word: number, shift: number): number {
  const total = (sum + SINES[step] + block[word & 15]) | 0;
  return (last + ((total << shift) | (total >>> (32 - shift)))) | 0;
}

export function md5(bytes: Uint8Array): string {
  const out = new TextBuilder(32);
  writeMd5(out, viewOf(bytes), 0, bytes.length);
  return decodeUtf8(out.finish());
}
