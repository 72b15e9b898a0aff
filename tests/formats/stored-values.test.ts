/** Parquet's times and decimals, against the same arithmetic in BigInt. */
import { expect, test } from 'vitest';
import { storedVector } from '../../src/formats/parquet/stored-vector.js';
import { decimalType, TIMESTAMP } from '../../src/types/data-type.js';
import { valuesOf } from '../../src/vector/access.js';

const around = (...centres) => centres.flatMap((it) => [it - 1n, it, it + 1n, -it, -it - 1n]);
const read = (bytes, count, element, type) =>
  valuesOf(storedVector({ count, bytes }, element, type)).map(BigInt);

function readTimes(counts, unit) {
  const logical_type = { type: 'TIMESTAMP', unit, isAdjustedToUTC: true };
  const bytes = new Uint8Array(BigInt64Array.from(counts).buffer);
  return read(bytes, counts.length, { type: 'INT64', logical_type }, TIMESTAMP);
}

test.each([
  [around(0n, 1000n, 2n ** 32n, 1000n * 2n ** 32n, 1_700_000_000_123_456_000n)],
  [around(1000n, 1000n * 2n ** 53n, 2n ** 63n - 2n)],
])('nanoseconds are cut towards the past', (nanos) => {
  const floored = nanos.map((it) => (it - (((it % 1000n) + 1000n) % 1000n)) / 1000n);
  expect(readTimes(nanos, 'NANOS')).toEqual(floored);
});

test('milliseconds stay exact past 2^53 microseconds', () => {
  const millis = around(0n, 2n ** 53n / 1000n, 253_402_300_799_999n);
  expect(readTimes(millis, 'MILLIS')).toEqual(millis.map((it) => 1000n * it));
});

test('INT96 stays exact past 2^53 microseconds', () => {
  const days = around(0n, 104_249n, 719_162n);
  const bytes = Buffer.alloc(12 * days.length);
  days.forEach((day, row) => {
    bytes.writeBigInt64LE(86_399_999_999_999n, 12 * row);
    bytes.writeInt32LE(Number(day) + 2_440_588, 12 * row + 8);
  });
  expect(read(bytes, days.length, { type: 'INT96' }, TIMESTAMP)).toEqual(
    days.map((day) => (day + 1n) * 86_400_000_000n - 1n),
  );
});

test.each([1, 3, 4, 5, 7, 8, 9, 12, 13, 16])('decimals of %i bytes', (size) => {
  const values = around(0n, 2n ** BigInt(8 * size - 2), 2n ** BigInt(4 * size) - 5n);
  const hex = values.map((it) =>
    BigInt.asUintN(8 * size, it)
      .toString(16)
      .padStart(2 * size, '0'),
  );
  const element = { type: 'FIXED_LEN_BYTE_ARRAY', type_length: size };
  const bytes = Buffer.from(hex.join(''), 'hex');
  expect(read(bytes, values.length, element, decimalType(38, 0))).toEqual(values);
});
