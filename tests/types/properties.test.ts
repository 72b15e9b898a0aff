import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { addMonths, civilOf, daysOf, weekdayOf } from '../../src/types/calendar.js';
import {
  formatDate,
  formatLocalTimestamp,
  parseDate,
  parseTimestampNtz,
} from '../../src/types/datetime-text.js';
import {
  decimalToDouble,
  divideRounded,
  formatDecimal,
  parseDecimal,
  rescale,
} from '../../src/types/decimal.js';
import { addExact, floorDivideExact, multiplyExact, toExact } from '../../src/types/exact.js';
import { zoneOf } from '../../src/types/time-zone.js';

const holds = (property) => fc.assert(property, { seed: 38, numRuns: 500 });
const size = (value) => (value < 0n ? -value : value);

/** Small, near the edge of the safe integers, and of up to 38 digits. */
const integers = fc.oneof(
  fc.bigInt(-1000n, 1000n),
  fc.bigInt(-(2n ** 54n), 2n ** 54n),
  fc.bigInt(1n - 10n ** 38n, 10n ** 38n - 1n),
);
const divisors = integers.filter((value) => value !== 0n);
const scales = fc.nat(38);

describe('exact integers', () => {
  test('add and multiply as bigints do', () =>
    holds(
      fc.property(integers, integers, (a, b) => {
        expect(addExact(toExact(a), toExact(b))).toBe(toExact(a + b));
        expect(multiplyExact(toExact(a), toExact(b))).toBe(toExact(a * b));
      }),
    ));

  test('leave a remainder with the sign of the divisor when they round down', () =>
    holds(
      fc.property(integers, divisors, (a, b) => {
        const rest = a - BigInt(floorDivideExact(toExact(a), toExact(b))) * b;
        return size(rest) < size(b) && rest * b >= 0n;
      }),
    ));
});

describe('decimals', () => {
  test('are read back from their text', () =>
    holds(
      fc.property(integers.map(toExact), scales, (unscaled, scale) => {
        expect(parseDecimal(formatDecimal(unscaled, scale))).toMatchObject({ unscaled, scale });
      }),
    ));

  test('become the nearest double', () =>
    holds(
      fc.property(integers, scales, (unscaled, scale) => {
        expect(decimalToDouble(toExact(unscaled), scale)).toBe(Number(`${unscaled}e-${scale}`));
      }),
    ));

  test('lose nothing in a larger scale', () =>
    holds(
      fc.property(integers.map(toExact), scales, (unscaled, scale) => {
        expect(rescale(rescale(unscaled, 0, scale), scale, 0)).toBe(unscaled);
      }),
    ));

  test('round to the nearest, and a half away from zero', () =>
    holds(
      fc.property(integers, divisors, (a, b) => {
        const nearest = BigInt(divideRounded(toExact(a), toExact(b))) * b;
        const error = 2n * size(nearest - a);
        return error < size(b) || (error === size(b) && size(nearest) > size(a));
      }),
    ));
});

describe('dates and timestamps', () => {
  const javaScriptDays = fc.integer({ min: -1e8, max: 1e8 });

  test("have the fields of JavaScript's calendar", () =>
    holds(
      fc.property(javaScriptDays, (days) => {
        const date = new Date(days * 86_400_000);
        const [year, month, day] = [
          date.getUTCFullYear(),
          date.getUTCMonth() + 1,
          date.getUTCDate(),
        ];
        expect(civilOf(days)).toEqual({ year, month, day });
        expect(daysOf(year, month, day)).toBe(days);
        expect((weekdayOf(days) + 1) % 7).toBe(date.getUTCDay());
      }),
    ));

  test('come back from a move by months, if every month has their day', () =>
    holds(
      fc.property(javaScriptDays, fc.integer({ min: -1e6, max: 1e6 }), (days, months) => {
        fc.pre(civilOf(days).day <= 28);
        expect(addMonths(addMonths(days, months), -months)).toBe(days);
      }),
    ));

  test('are read back from their text', () =>
    holds(
      fc.property(
        fc.integer(),
        fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n).map(toExact),
        (days, micros) => {
          expect(parseDate(formatDate(days))).toBe(days);
          expect(parseTimestampNtz(formatLocalTimestamp(micros))).toBe(micros);
        },
      ),
    ));

  test('are read from a clock as the earliest instant that shows it', () =>
    holds(
      fc.property(
        fc.constantFrom('America/Sao_Paulo', 'Europe/Dublin', 'Pacific/Apia').map(zoneOf),
        fc.integer({ min: -3e9, max: 3e9 }).map((seconds) => seconds * 1e6),
        (zone, instant) => {
          const read = zone.toInstant(zone.toLocal(instant));
          return read <= instant && zone.toLocal(read) === zone.toLocal(instant);
        },
      ),
    ));
});
