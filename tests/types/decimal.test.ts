import { describe, expect, it } from 'vitest';
import {
  adjustedDecimalType,
  decimalToDouble,
  divideRounded,
  fitsPrecision,
  formatDecimal,
  formatScientificDecimal,
  parseDecimal,
  rescale,
} from '../../src/types/decimal.js';

describe('decimals', () => {
  it.each([
    ['1.50', 150, 2, 3],
    ['-0.0', 0, 1, 1],
    ['.001', 1, 3, 1],
    ['+12e3', 12, -3, 2],
    ['0000000000000000000001', 1, 0, 1],
    ['-9007199254740993', -9007199254740993n, 0, 16],
  ])('reads %s', (text, unscaled, scale, precision) => {
    expect(parseDecimal(text)).toEqual({ unscaled, scale, precision });
  });

  it.each(['', '.', '-', '1e', '1 ', '0x1', '1e9999999999'])('rejects "%s"', (text) => {
    expect(parseDecimal(text)).toBeUndefined();
  });

  it.each([
    ['halfUp', [3, -3, 4, 2, -2]],
    ['halfEven', [2, -2, 4, 2, -2]],
    ['floor', [2, -3, 3, 2, -3]],
    ['ceiling', [3, -2, 4, 3, -2]],
    ['down', [2, -2, 3, 2, -2]],
  ])('rounds %s, in both forms of integer', (rounding, expected) => {
    const tenths = [25, -25, 35, 21, -21];
    const wide = (value) => BigInt(value) * 10n ** 20n;
    expect(tenths.map((value) => divideRounded(value, 10, rounding))).toEqual(expected);
    expect(tenths.map((value) => rescale(wide(value), 21, 0, rounding))).toEqual(expected);
  });

  it('drops a billion digits without computing their power of ten', () => {
    expect(rescale(9, 1e9, 0)).toBe(0);
    expect(rescale(9, 1e9, 0, 'ceiling')).toBe(1);
  });

  it('checks the precision at its edge', () => {
    expect([999, -999, 1000].map((value) => fitsPrecision(value, 3))).toEqual([true, true, false]);
    expect(fitsPrecision(10n ** 38n - 1n, 38)).toBe(true);
    expect(fitsPrecision(-(10n ** 38n), 38)).toBe(false);
  });

  it('prints plain and scientific notation', () => {
    expect(formatDecimal(-5, 3)).toBe('-0.005');
    expect(formatScientificDecimal(1, 6)).toBe('0.000001');
    expect(formatScientificDecimal(-15, 8)).toBe('-1.5E-7');
    expect(formatScientificDecimal(0, 10)).toBe('0E-10');
  });

  it('converts to the nearest double', () => {
    expect(decimalToDouble(3, 1)).toBe(0.3);
    expect(decimalToDouble(3n * 10n ** 30n, 31)).toBe(0.3);
  });

  it('gives up fraction digits beyond 38, down to six', () => {
    expect(adjustedDecimalType(40, 20)).toMatchObject({ precision: 38, scale: 18 });
    expect(adjustedDecimalType(77, 20)).toMatchObject({ precision: 38, scale: 6 });
  });
});
