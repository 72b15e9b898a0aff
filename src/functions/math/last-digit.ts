/** The functions whose last digit in JavaScript's `Math` would differ from Spark's. */

/** V8 gives exactly `Math.E` for 1. The series that it and Java use for all else gives this. */
const EXP_OF_ONE = 2.7182818284590455;

/** Above this, the square of a number overflows. */
const LARGEST_SQUARABLE = Math.sqrt(Number.MAX_VALUE);

/** From this ratio up, the smaller of two coordinates no longer counts. */
const NEGLIGIBLE_RATIO = 2 ** 60;

const bits = new DataView(new ArrayBuffer(8));

export function exp(x: number): number {
  return x === 1 ? EXP_OF_ONE : Math.exp(x);
}

/** `Math.cosh` is built on `Math.exp`, and so shares its exception. */
export function cosh(x: number): number {
  return Math.abs(x) === 1 ? (EXP_OF_ONE + 1 / EXP_OF_ONE) / 2 : Math.cosh(x);
}

/** By the definition, as Spark computes it, so digits cancel for a negative number. */
export function asinh(x: number): number {
  if (Math.abs(x) >= LARGEST_SQUARABLE) return Math.sign(x) * (Math.LN2 + Math.log(Math.abs(x)));
  return Math.log(x + Math.sqrt(x * x + 1));
}

export function acosh(x: number): number {
  if (x >= LARGEST_SQUARABLE) return Math.LN2 + Math.log(x);
  return x < 1 ? NaN : Math.log(x + Math.sqrt(x * x - 1));
}

/** Spark takes -0.0 for 0.0, and rounds away from the axis a point that is barely left of it. */
export function atan2(y: number, x: number): number {
  const isBarelyLeft = x < 0 && Number.isFinite(y) && Math.abs(y / x) >= 2 * NEGLIGIBLE_RATIO;
  return isBarelyLeft ? Math.sign(y) * (Math.PI / 2 + Number.EPSILON) : Math.atan2(y + 0, x + 0);
}

/** The first 21 significant bits, so that the product of two such parts is exact. */
function leadingPart(x: number): number {
  bits.setFloat64(0, x);
  bits.setUint32(4, 0);
  return bits.getFloat64(0);
}

/** `long² + short²` as one exact product plus small terms, which keeps the rounding error low. */
function sumOfSquares(long: number, short: number): number {
  const gap = long - short;
  if (gap > short) {
    const head = leadingPart(long);
    return head * head + (short * short + (long - head) * (long + head));
  }
  // For sides of like length, as 2·long·short + gap².
  const [twice, head] = [leadingPart(2 * long), leadingPart(short)];
  return twice * head + (gap * gap + (twice * (short - head) + (2 * long - twice) * short));
}

export function hypot(x: number, y: number): number {
  const long = Math.max(Math.abs(x), Math.abs(y));
  const short = Math.min(Math.abs(x), Math.abs(y));
  if (!Number.isFinite(long) || short === 0) return Math.hypot(x, y);
  if (long / short > NEGLIGIBLE_RATIO) return long;
  // A power of two moves the squares into range, and changes no digit.
  const scale = long > 2 ** 500 ? 2 ** -600 : short < 2 ** -500 ? 2 ** 600 : 1;
  return Math.sqrt(sumOfSquares(long * scale, short * scale)) / scale;
}
