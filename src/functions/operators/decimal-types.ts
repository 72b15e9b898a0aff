/** Spark's precision and scale for the result of each operator over two decimals. */
import { setting, type Settings } from '../../settings/settings.js';
import { type DecimalType, MAX_DECIMAL_PRECISION } from '../../types/data-type.js';
import { adjustedDecimalType, boundedDecimalType } from '../../types/decimal.js';
import { wholeDigits } from '../coercion/decimal.js';

export type DecimalRule = (a: DecimalType, b: DecimalType, settings: Settings) => DecimalType;

const LEAST_QUOTIENT_SCALE = 6;

function allowsLoss(settings: Settings): boolean {
  return setting(settings, 'spark.sql.decimalOperations.allowPrecisionLoss');
}

function within38Digits(whole: number, scale: number, settings: Settings): DecimalType {
  return (allowsLoss(settings) ? adjustedDecimalType : boundedDecimalType)(whole + scale, scale);
}

export const sumType: DecimalRule = (a, b, settings) => {
  const whole = Math.max(wholeDigits(a), wholeDigits(b)) + 1;
  return within38Digits(whole, Math.max(a.scale, b.scale), settings);
};

export const productType: DecimalRule = (a, b, settings) =>
  within38Digits(wholeDigits(a) + wholeDigits(b) + 1, a.scale + b.scale, settings);

export const remainderType: DecimalRule = (a, b, settings) => {
  const whole = Math.min(wholeDigits(a), wholeDigits(b));
  return within38Digits(whole, Math.max(a.scale, b.scale), settings);
};

export const quotientType: DecimalRule = (a, b, settings) => {
  const whole = wholeDigits(a) + b.scale;
  const scale = Math.max(LEAST_QUOTIENT_SCALE, a.scale + b.precision + 1);
  if (allowsLoss(settings)) return adjustedDecimalType(whole + scale, scale);
  // The digits beyond 38 are taken from both sides of the point, a little more from the right.
  const bounded = Math.min(scale, MAX_DECIMAL_PRECISION);
  const excess = Math.min(whole, MAX_DECIMAL_PRECISION) + bounded - MAX_DECIMAL_PRECISION;
  return excess > 0
    ? boundedDecimalType(MAX_DECIMAL_PRECISION, bounded - Math.floor(excess / 2) - 1)
    : boundedDecimalType(whole + bounded, bounded);
};
