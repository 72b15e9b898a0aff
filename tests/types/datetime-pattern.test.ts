import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { SparkError } from '../../src/errors/spark-error.js';
import { MICROS_PER_DAY } from '../../src/types/calendar.js';
import { patternFormatter, patternParser } from '../../src/types/datetime-pattern/index.js';
import { toExact } from '../../src/types/exact.js';
import { zoneOf } from '../../src/types/time-zone.js';

const SEEDED = { seed: 20240229, numRuns: 300 };
const optionsFor = (id = 'UTC', more = {}) => ({
  zone: zoneOf(id),
  policy: 'CORRECTED' as const,
  ...more,
});

const anyMicros = fc.bigInt(-(2n ** 62n), 2n ** 62n).map(toExact);
const recentMicros = fc.integer({ min: -4e9, max: 4e9 }).map((seconds) => seconds * 1e6 + 250);
const zoneIds = fc.constantFrom('UTC', '-09:30', 'America/Los_Angeles', 'Australia/Lord_Howe');

describe('parsing what was formatted gives the value back', () => {
  test.each(['yyyy-MM-dd', 'd MMMM y', 'MMM d, yyyy GGGG', "y'#'D", 'yyyy[/MM[/dd]]', 'g'])(
    'a date as %s',
    (pattern) => {
      const format = patternFormatter(pattern, 'date', optionsFor());
      const parse = patternParser(pattern, 'date', optionsFor());
      const dates = fc.integer();
      fc.assert(
        fc.property(dates, (days) => parse(format(days)) === days),
        SEEDED,
      );
    },
  );

  test.each(['HH:mm:ss.SSSSSS', 'h:m:s.SSSSSSSSS a', 'kkmmss.SSSSSS', 'aK mm ss SSSSSS'])(
    'a time as %s',
    (pattern) => {
      const format = patternFormatter(pattern, 'time', optionsFor());
      const parse = patternParser(pattern, 'time', optionsFor());
      const times = fc.integer({ min: 0, max: MICROS_PER_DAY - 1 });
      fc.assert(
        fc.property(times, (time) => parse(format(time)) === time),
        SEEDED,
      );
    },
  );

  test.each(['XXXXX', 'XXXX', 'ZZZZ', 'O'])('an instant in another zone, by %s', (offset) => {
    const pattern = `yyyy-MM-dd'T'HH:mm:ss.SSSSSS${offset}`;
    const parse = patternParser(pattern, 'timestamp', optionsFor('Asia/Tokyo'));
    fc.assert(
      fc.property(fc.oneof(anyMicros, recentMicros), zoneIds, (instant, id) => {
        const text = patternFormatter(pattern, 'timestamp', optionsFor(id))(instant);
        expect(parse(text)).toBe(instant);
      }),
      SEEDED,
    );
  });
});

test("formatting agrees with JavaScript's ISO text", () => {
  const format = patternFormatter("yyyy-MM-dd'T'HH:mm:ss.SSSX", 'timestamp', optionsFor());
  const range = { min: new Date('0000-01-01'), max: new Date('9999-12-31'), noInvalidDate: true };
  fc.assert(
    fc.property(fc.date(range), (date) => {
      expect(format(toExact(BigInt(date.getTime()) * 1000n))).toBe(date.toISOString());
    }),
    SEEDED,
  );
});

test('a TIMESTAMP_NTZ ignores a zone in its text, unless told to reject it', () => {
  const parse = (more) => patternParser('HH X', 'timestamp_ntz', optionsFor('UTC', more))('01 +05');
  expect(parse({})).toBe(3600e6);
  expect(parse({ rejectsZone: true })).toBeUndefined();
});

test('a damaged pattern or text gives a value, no value, or a named error', () => {
  const samples = fc.constantFrom(
    ["yyyy-MM-dd'T'HH:mm[:ss][.SSS][XXX]", '2024-02-29T13:45:30.25+01:00'],
    ['yyyyMMddHHmmss VV', '20240229134530 Europe/Paris'],
    ["d MMMM y G, h 'o''clock' a z", "9 March 44 BC, 1 o'clock PM PST"],
    ['D/yy kk O', '60/24 24 GMT-1:30'],
  );
  const characters = [..."yMdDHhkKmsSaGEFgQVvzOXxZ'[]{#+-:09 \n😀"];
  const edits = fc.array(
    fc.tuple(fc.nat(40), fc.nat(2), fc.constantFrom('', ...characters), fc.nat(20)),
    { maxLength: 3 },
  );
  const damaged = (text, changes) =>
    changes.reduce(
      (result, [at, cut, added, count]) =>
        result.slice(0, at) + added.repeat(count > 15 ? count : 1) + result.slice(at + cut),
      text,
    );
  const kinds = fc.constantFrom('date', 'timestamp', 'timestamp_ntz', 'time');
  const outcomes = new Set();
  const attempt = (work, isSound) => {
    try {
      const result = work();
      expect(result).toSatisfy(isSound);
      outcomes.add(typeof result);
    } catch (error) {
      if (!(error instanceof SparkError)) throw error;
      expect(error.condition).not.toBe('INTERNAL_ERROR');
      outcomes.add('error');
    }
  };
  const options = optionsFor('Europe/Paris');
  fc.assert(
    fc.property(samples, edits, edits, kinds, ([sample, text], inPattern, inText, kind) => {
      const pattern = damaged(sample, inPattern);
      attempt(
        () => patternParser(pattern, kind, options)(damaged(text, inText)),
        (value) => typeof value !== 'number' || Number.isSafeInteger(value),
      );
      attempt(
        () => patternFormatter(pattern, kind, options)(19_782),
        (shown) => !/undefined|NaN/.test(shown),
      );
    }),
    { ...SEEDED, numRuns: 3000 },
  );
  expect([...outcomes]).toEqual(expect.arrayContaining(['number', 'undefined', 'string', 'error']));
});
