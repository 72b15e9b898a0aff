import { describe, expect, it } from 'vitest';
import { bindCast } from '../../src/functions/cast/cast.js';
import { settingsOf } from '../../src/settings/settings.js';
import { BIGINT, decimalType, DOUBLE, TIMESTAMP, typeName } from '../../src/types/data-type.js';

const settings = settingsOf([['spark.sql.session.timeZone', 'UTC']]);
const bothSigns = (values) => [0, ...values, ...values.map((value) => -value)];
const INTEGERS = bothSigns([1, 4, 5, 49, 50, 149, 150, 99949, 99950, 1e15 + 5, 2 ** 53 - 1]);
const DOUBLES = bothSigns([0.001, 0.125, 0.285, 1.005, 2.675, 999.995, 1e15, 1e300, NaN]);

describe('the narrow form of a cast agrees with its body wherever it answers', () => {
  const casts = [
    [BIGINT, decimalType(5, 2), INTEGERS],
    [BIGINT, decimalType(38, 10), INTEGERS],
    [BIGINT, TIMESTAMP, INTEGERS],
    [decimalType(20, 2), decimalType(3, 0), INTEGERS],
    [decimalType(20, 2), decimalType(20, 1), INTEGERS],
    [decimalType(20, 2), BIGINT, INTEGERS],
    [DOUBLE, decimalType(5, 2), DOUBLES],
    [DOUBLE, decimalType(38, 2), DOUBLES],
    [DOUBLE, BIGINT, DOUBLES],
  ];
  for (const [from, to, values] of casts) {
    it(`from ${typeName(from)} to ${typeName(to)}`, () => {
      const { body, narrow, narrowLimit } = bindCast(from, to, 'ansi', settings);
      const limit = narrowLimit ?? Number.MAX_SAFE_INTEGER;
      const answered = values.filter((value) => Math.abs(narrow(value)) <= limit);
      expect(answered.length).toBeGreaterThan(2);
      expect(answered.map((value) => narrow(value))).toEqual(answered.map((value) => body(value)));
    });
  }
});
