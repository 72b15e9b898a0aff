import { describe, expect, it } from 'vitest';
import { addMonths, civilOf, daysOf, joinMicros, splitMicros } from '../../src/types/calendar.js';

describe('the calendar', () => {
  it("agrees with JavaScript's on every day of the 800 years around year zero", () => {
    const wrong = [];
    for (let days = daysOf(-400, 1, 1); days < daysOf(400, 1, 1); days++) {
      const { year, month, day } = civilOf(days);
      const expected = new Date(0).setUTCFullYear(year, month - 1, day) / 86_400_000;
      if (expected !== days || daysOf(year, month, day) !== days) wrong.push(days);
    }
    expect(wrong).toEqual([]);
  });

  it('reaches both ends of DATE', () => {
    expect(civilOf(2 ** 31 - 1)).toEqual({ year: 5881580, month: 7, day: 11 });
    expect(civilOf(-(2 ** 31))).toEqual({ year: -5877641, month: 6, day: 23 });
  });

  it('adds months, stopping at the end of a short one', () => {
    expect(addMonths(daysOf(2024, 1, 31), 1)).toBe(daysOf(2024, 2, 29));
    expect(addMonths(daysOf(2024, 2, 29), -14)).toBe(daysOf(2022, 12, 29));
  });

  it('splits a time before the epoch into a day and a positive rest', () => {
    expect(splitMicros(-1)).toEqual({ days: -1, microOfDay: 86_399_999_999 });
    const { days, microOfDay } = splitMicros(-(2n ** 63n));
    expect(joinMicros(days, microOfDay)).toBe(-(2n ** 63n));
  });
});
