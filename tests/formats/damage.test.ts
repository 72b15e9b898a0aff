import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SparkError } from '../../src/index.js';
import { failureOf, fileOf, sessionWith } from '../sources/reading.js';
import { fixture, TIME_TYPE } from './fixtures.js';

const spark = sessionWith(TIME_TYPE);

test.each([
  ['orc', 'every-type.orc'],
  ['arrow', 'lz4.arrow'],
  ['arrow', 'zstd.arrows'],
])('%s: empty, cut and foreign files beside %s are named, with the cause', async (format, name) => {
  const whole = readFileSync(fixture(name));
  for (const [contents, cause] of [
    ['', /is empty/],
    [readFileSync(fixture('ids.parquet')), /is not (ORC|Arrow)/],
    [whole.subarray(0, -1), /cut short/],
    [whole.subarray(0, whole.length >> 1), /cut short/],
  ] as const) {
    // To Spark, an empty ORC file is one with no rows.
    if (format === 'orc' && contents === '') continue;
    const path = fileOf(name, contents);
    const { condition, message } = await failureOf(spark.read.format(format).load(path));
    expect(condition).toBe('FAILED_READ_FILE.CANNOT_READ_FILE_FOOTER');
    expect(message).toContain(path);
    expect(message).toMatch(cause);
  }
});

const MUTATIONS = Number(process.env.MUTATIONS ?? 60);
const MOST_GROWTH_BYTES = 256 * 2 ** 20;

// ORC has no checksums, so a damaged file may also just hold other values.
test.each([
  'every-type',
  'runs-none',
  'runs-0.11',
  'runs-zlib',
  'runs-snappy',
  'runs-lz4',
  '../orc/files/lzo',
  'runs-zstd',
])('damage to %s.orc gives rows or a named error, in little memory', async (name) => {
  const whole = readFileSync(fixture(`${name}.orc`));
  const place = fc.oneof(
    fc.nat(whole.length - 1),
    fc.nat(600).map((back) => whole.length - 1 - back),
  );
  const changes = fc.array(fc.tuple(place, fc.nat(255)), { minLength: 1, maxLength: 4 });
  let failures = 0;
  for (const sample of fc.sample(changes, { numRuns: MUTATIONS, seed: 7, unbiased: true })) {
    const bytes = Uint8Array.from(whole);
    for (const [at, byte] of sample) bytes[at] = byte;
    const before = process.memoryUsage().arrayBuffers;
    const outcome = await spark.read
      .orc(bytes)
      .collectStrings()
      .catch((error: unknown) => error);
    expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(MOST_GROWTH_BYTES);
    if (Array.isArray(outcome)) continue;
    failures++;
    expect(outcome).toBeInstanceOf(SparkError);
    const { condition, message, cause } = outcome as SparkError;
    expect(condition, message).not.toBe('INTERNAL_ERROR');
    expect(cause, message).not.toBeInstanceOf(TypeError);
    expect(cause, message).not.toBeInstanceOf(RangeError);
  }
  expect(failures).toBeGreaterThan(0);
});
