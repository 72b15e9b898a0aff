import fc from 'fast-check';
import { snappyUncompress } from 'hyparquet/src/snappy.js';
import { snappyCompressor } from 'hysnappy';
import { expect, test } from 'vitest';
import { unsnappy } from '../../src/codecs/snappy.js';

const snappy = snappyCompressor();

const stretch = fc.tuple(fc.uint8Array({ maxLength: 300, size: 'max' }), fc.nat(20), fc.nat(40));
const repetitive = fc
  .array(stretch)
  .map((stretches) =>
    Uint8Array.from(
      stretches.flatMap(([bytes, period, times]) => [
        ...bytes,
        ...Array.from({ length: times }, () => [...bytes.subarray(0, period)]).flat(),
      ]),
    ),
  );

test('what was compressed comes back', () => {
  fc.assert(
    fc.property(repetitive, (bytes) => {
      expect(Buffer.compare(unsnappy(snappy(bytes), bytes.length), bytes)).toBe(0);
    }),
  );
});

test('lengths and distances of four bytes, which compressors rarely write', () => {
  const elements = [8, 63 << 2, 2, 0, 0, 0, 7, 8, 9, (4 << 2) | 3, 2, 0, 0, 0];
  expect([...unsnappy(Uint8Array.from(elements), 8)]).toEqual([7, 8, 9, 8, 9, 8, 9, 8]);
});

test('changed data is refused, or read as another decoder reads it', () => {
  fc.assert(
    fc.property(repetitive, fc.nat(), fc.nat(255), (bytes, at, byte) => {
      const changed = snappy(bytes).slice();
      changed[at % changed.length] = byte;
      let ours;
      try {
        ours = unsnappy(changed, bytes.length);
      } catch (error) {
        return void expect(error.message).toMatch(/damaged|ends/);
      }
      const theirs = new Uint8Array(bytes.length);
      snappyUncompress(changed, theirs);
      expect(Buffer.compare(ours, theirs)).toBe(0);
    }),
    { numRuns: 500 },
  );
});
