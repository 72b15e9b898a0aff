/** Numbers of about 106 bits, each the sum of a double and what rounding it left over. */

export type Wide = readonly [rounded: number, leftOver: number];

/** Multiplying by this cuts a double into halves whose products are exact (Dekker). */
const SPLITTER = 2 ** 27 + 1;

export function exactSum(a: number, b: number): Wide {
  const sum = a + b;
  const fromB = sum - a;
  return [sum, a - (sum - fromB) + (b - fromB)];
}

function upperHalf(x: number): number {
  const spread = x * SPLITTER;
  return spread - (spread - x);
}

export function exactProduct(a: number, b: number): Wide {
  const product = a * b;
  const upperA = upperHalf(a);
  const upperB = upperHalf(b);
  const lowerA = a - upperA;
  const lowerB = b - upperB;
  return [product, upperA * upperB - product + upperA * lowerB + lowerA * upperB + lowerA * lowerB];
}

export function addWide(a: Wide, b: Wide): Wide {
  const sum = exactSum(a[0], b[0]);
  return exactSum(sum[0], sum[1] + a[1] + b[1]);
}

export function multiplyWide(a: Wide, b: Wide): Wide {
  const product = exactProduct(a[0], b[0]);
  return exactSum(product[0], product[1] + a[0] * b[1] + a[1] * b[0]);
}

export function negateWide(a: Wide): Wide {
  return [-a[0], -a[1]];
}

export function divideWide(a: Wide, b: Wide): Wide {
  const quotient = a[0] / b[0];
  const rest = addWide(a, multiplyWide(b, [-quotient, 0]));
  return exactSum(quotient, rest[0] / b[0]);
}
