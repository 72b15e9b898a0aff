import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MarkPlaces } from '../../src/formats/csv/marks.js';

const piece = fc.constantFrom(
  ',',
  ',,,,,,,,,',
  '"',
  '\\',
  '\n',
  '\r\n',
  'é',
  'word',
  ' '.repeat(40),
);
const pattern = fc.array(piece, { minLength: 1, maxLength: 30 }).map((pieces) => pieces.join(''));
const length = fc
  .tuple(fc.constantFrom(0, 4090, 2 ** 15 - 8, 70_000), fc.nat(20))
  .map(([near, more]) => near + more);

test.each([
  ['with an escape', '\\', 0x5c],
  ['without one', '', -1],
])('every mark is found, in blocks of any length, %s', (_, escapeText, escape) => {
  const found = new MarkPlaces({ separator: 0x2c, quote: 0x22, escape, comment: -1 });
  const marks = new Set(Buffer.from(`,"\r\n${escapeText}`));
  fc.assert(
    fc.property(pattern, length, (pattern, length) => {
      const block = Buffer.alloc(length, pattern);
      const expected = [...block.keys()].filter((at) => marks.has(block[at]));
      found.findIn(block);
      expect(found.places.subarray(0, expected.length).join()).toBe(expected.join());
    }),
  );
});
