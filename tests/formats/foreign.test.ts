/** Files with what Spark never writes. `record.py` has the values that pyarrow was given. */
import { readFileSync } from 'node:fs';
import * as arrow from 'apache-arrow';
import { describe, expect, test } from 'vitest';
import { registerArrowDecoders } from '../../src/codecs/arrow-ipc.js';
import { gregorianInstant } from '../../src/formats/julian.js';
import { zoneOf } from '../../src/types/time-zone.js';
import { failureOf, linesOf, spark } from '../sources/reading.js';
import { fixture } from './fixtures.js';

const UUID = '00010203-0405-0607-0809-0a0b0c0d0e0f';

const read = (format, source = fixture(`foreign.${format}`)) =>
  spark.read.format(format).load(source);

test.each([
  ['parquet', 'id', 'string', UUID, 'NULL'],
  ['parquet', 'half', 'float', '1.5', '-65504.0'],
  ['parquet', 'wide', 'string', `-${'9'.repeat(45)}.25`, 'NULL'],
  ['arrow', 'id', 'string', UUID, 'NULL'],
  ['arrow', 'half', 'float', '1.5', '-65504.0'],
  ['arrow', 'ids', 'array<string>', `["${UUID}",null]`, '[]'],
  ['arrow', 'flag', 'boolean', 'true', 'false'],
  ['arrow', 'lists', 'array<string>', '["b"]', '["b",null,"a"]'],
  ['arrow', 'structs', 'struct<word:string>', '{"word":"a"}', 'NULL'],
])('%s: %s is read as %s', async (format, column, type, ...values) => {
  const lines = await linesOf(read(format).select(column));
  expect(lines).toEqual([`struct<${column}:${type}>`, ...values]);
});

test.each([
  ['parquet', 'late', 'DATETIME_OVERFLOW'],
  ['arrow', 'late', 'DATETIME_OVERFLOW'],
  ['arrow', 'span', 'DATETIME_OVERFLOW'],
  ['arrow', 'day', 'DATETIME_OVERFLOW'],
  ['arrow', 'wide', 'UNSUPPORTED_ARROWTYPE'],
  ['arrow', 'either', 'UNSUPPORTED_ARROWTYPE'],
])('%s: %s fails the queries that read it', async (format, column, condition) => {
  expect((await failureOf(read(format).select(column))).condition).toBe(condition);
});

describe('Arrow streams', () => {
  const streamOf = (columns) => arrow.tableToIPC(arrow.tableFromArrays(columns), 'stream');

  test('that follow each other are all read', async () => {
    const first = streamOf({ a: Int32Array.of(1), b: ['x'] });
    const second = streamOf({ b: ['y', 'z'], a: Int32Array.of(2, 3) });
    const rows = await read('arrow', Buffer.concat([first, second])).collectStrings();
    expect(rows.map((row) => row.join(''))).toEqual(['1x', '2y', '3z']);
  });

  test('with no end marker are refused for that', async () => {
    const open = readFileSync(fixture('zstd.arrows')).subarray(0, -8);
    expect((await failureOf(read('arrow', open))).message).toContain('no end marker');
  });
});

test.each(['LZ4_FRAME', 'ZSTD'])('an empty %s buffer may have no frame, as from Java', (codec) => {
  registerArrowDecoders();
  const { decode } = arrow.compressionRegistry.get(arrow.CompressionType[codec]);
  expect(decode(new Uint8Array())).toHaveLength(0);
});

describe('big-endian Arrow is refused', () => {
  /** A FlatBuffer whose root table has one field, a schema that says only `endianness: Big`. */
  function rootWithSchema(field) {
    const offsets = [0, 1, 2].map((at) => (at === field ? 4 : 0));
    const root = [16, 0, 10, 8, ...offsets, 0, 12, 0, 12, 0];
    const schema = [6, 8, 4, 0, 8, 0, 1, 0];
    return Buffer.from(Uint16Array.from([...root, ...schema]).buffer);
  }
  const words = (...values) => Buffer.from(Int32Array.from(values).buffer);

  test.each([
    ['stream', [words(-1, 40), rootWithSchema(2), words(-1, 0)]],
    ['file', [Buffer.from('ARROW1\0\0'), rootWithSchema(1), words(40), Buffer.from('ARROW1')]],
  ])('as a %s', async (_, parts) => {
    const { message } = await failureOf(read('arrow', Buffer.concat(parts)));
    expect(message).toMatch(/NOT_IMPLEMENTED.*big-endian/);
  });
});

// What Spark's `RebaseDateTime.rebaseJulianToGregorianMicros` gives for -5,000,000,000 seconds.
test.each([
  ['Africa/Casablanca', -4_999_998_180_000_000],
  ['Africa/El_Aaiun', -4_999_996_832_000_000],
  ['Africa/Windhoek', -4_999_996_904_000_000],
  ['America/Asuncion', -5_000_000_560_000_000],
  ['America/Nuuk', -4_999_998_384_000_000],
  ['Asia/Almaty', -4_999_996_868_000_000],
  ['Asia/Amman', -5_000_001_424_000_000],
  ['Europe/Dublin', -4_999_998_479_000_000],
])('an old timestamp is rebased in %s', (zone, expected) => {
  expect(gregorianInstant(-5e15, zoneOf(zone))).toBe(expected);
});
