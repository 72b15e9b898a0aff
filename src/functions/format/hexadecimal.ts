/** The hexadecimal digits after the point that a double has. */
const ALL_DIGITS = 13;
const LEAST_NORMAL_EXPONENT = -1022;

/**
 * For `%a`: a finite number that is not negative, as in `1.8p1` for 3. With a precision it is
 * rounded, ties to even, and even a subnormal number then starts with 1.
 */
export function hexadecimalDigits(value: number, precision = ALL_DIGITS): string {
  if (value === 0) return '0.0p0';
  let exponent = Math.min(Math.floor(Math.log2(value)), 1023);
  if (2 ** exponent > value) exponent--;
  if (precision >= ALL_DIGITS) exponent = Math.max(exponent, LEAST_NORMAL_EXPONENT);

  const unit = 16 ** Math.min(Math.max(precision, 1), ALL_DIGITS);
  const scaled = (value / 2 ** exponent) * unit;
  const nearest = scaled % 1 === 0.5 ? 2 * Math.round(scaled / 2) : Math.round(scaled);
  if (nearest === 2 * unit) return `1.0p${exponent + 1}`;
  const [whole, fraction = '0'] = (nearest / unit).toString(16).split('.');
  return `${whole}.${fraction}p${exponent}`;
}
