import { expect, test } from 'vitest';
import { decodeUtf8, encodeUtf8 } from '../../src/types/utf8.js';

test.each([1, 5000])('invalid bytes around %i valid characters come back as they were', (count) => {
  // The low surrogate of this emoji is also the escape of the byte 0x80.
  const valid = 'é💀'.repeat(count);
  const bytes = new Uint8Array([0x80, ...Buffer.from(valid), 0xff, 0xc3, 0x61, 0xf0]);
  const text = `\udc80${valid}\udcff\udcc3a\udcf0`;
  expect(decodeUtf8(bytes)).toBe(text);
  expect(encodeUtf8(text)).toEqual(bytes);
});
