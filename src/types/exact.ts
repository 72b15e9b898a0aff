/**
 * An integer of any size: a `number` while it is a safe integer (never -0), a `bigint` only
 * beyond. One form for each value means that `===` and `<` compare any two correctly.
 */
export type Exact = number | bigint;

export const MAX_SAFE = Number.MAX_SAFE_INTEGER;
export const MAX_INT64 = 2n ** 63n - 1n;
export const MIN_INT64 = -(2n ** 63n);

const MAX_SAFE_BIG = BigInt(MAX_SAFE);

export function toExact(value: bigint): Exact {
  return value <= MAX_SAFE_BIG && value >= -MAX_SAFE_BIG ? Number(value) : value;
}

export function addExact(a: Exact, b: Exact): Exact {
  if (typeof a === 'number' && typeof b === 'number' && Math.abs(a + b) <= MAX_SAFE) return a + b;
  return toExact(BigInt(a) + BigInt(b));
}

export function negateExact(value: Exact): Exact {
  return value === 0 ? 0 : -value;
}

export function subtractExact(a: Exact, b: Exact): Exact {
  return addExact(a, negateExact(b));
}

export function multiplyExact(a: Exact, b: Exact): Exact {
  if (typeof a === 'number' && typeof b === 'number' && Math.abs(a * b) <= MAX_SAFE) {
    return a * b + 0; // Adding zero turns -0 into 0.
  }
  return toExact(BigInt(a) * BigInt(b));
}

/** The quotient, rounded toward zero. */
export function divideExact(a: Exact, b: Exact): Exact {
  if (typeof a === 'number' && typeof b === 'number') return (a - (a % b)) / b + 0;
  return toExact(BigInt(a) / BigInt(b));
}

/** The remainder, with the sign of `a`. */
export function remainderExact(a: Exact, b: Exact): Exact {
  if (typeof a === 'number' && typeof b === 'number') return (a % b) + 0;
  return toExact(BigInt(a) % BigInt(b));
}

/** The quotient, rounded toward negative infinity. */
export function floorDivideExact(a: Exact, b: Exact): Exact {
  const quotient = divideExact(a, b);
  const roundedUp = a < 0 !== b < 0 && remainderExact(a, b) !== 0;
  return roundedUp ? subtractExact(quotient, 1) : quotient;
}

export function fitsInt64(value: Exact): boolean {
  return typeof value === 'number' || (value >= MIN_INT64 && value <= MAX_INT64);
}

/** Wraps around as Java's `long` does. */
export function wrapInt64(value: Exact): Exact {
  return typeof value === 'number' ? value : toExact(BigInt.asIntN(64, value));
}
