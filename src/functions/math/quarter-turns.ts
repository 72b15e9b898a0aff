/** Takes the whole quarter turns off an angle, and loses none of the digits of what is left. */
import { addWide, exactProduct, type Wide } from './double-double.js';

export interface ReducedAngle {
  /** From 0 to 3. */
  readonly quarters: number;
  /** Within an eighth of a turn of zero. */
  readonly rest: Wide;
}

/** π/2, as a sum that has digits enough for angles up to `GREATEST_MODERATE_ANGLE`. */
const QUARTER_TURN = [1.5707963267948966, 6.123233995736766e-17, -1.4973849048591698e-33];
const GREATEST_MODERATE_ANGLE = 2 ** 40;

/** Greater angles are reduced in fixed point, with bits to spare beyond the greatest double. */
const FRACTION_BITS = 1280n;
const KEPT_BITS = 200;

let fixedQuarterTurn: bigint | undefined;

/** Takes a finite angle. */
export function reduceAngle(angle: number): ReducedAngle {
  if (Math.abs(angle) > GREATEST_MODERATE_ANGLE) return reduceGreatAngle(angle);
  const quarters = Math.round(angle / QUARTER_TURN[0]);
  let rest: Wide = [angle, 0];
  for (const part of QUARTER_TURN) rest = addWide(rest, exactProduct(-quarters, part));
  return { quarters: quarters & 3, rest };
}

function arctangentOfInverse(n: bigint): bigint {
  let sum = 0n;
  for (let power = (1n << FRACTION_BITS) / n, k = 1n; power !== 0n; power /= -n * n, k += 2n) {
    sum += power / k;
  }
  return sum;
}

function reduceGreatAngle(angle: number): ReducedAngle {
  // Machin's formula.
  const quarter = (fixedQuarterTurn ??=
    8n * arctangentOfInverse(5n) - 2n * arctangentOfInverse(239n));
  const fraction = BigInt((angle % 1) * 2 ** 32) << (FRACTION_BITS - 32n);
  const fixed = (BigInt(Math.trunc(angle)) << FRACTION_BITS) + fraction;
  const quarters = (fixed + (BigInt(Math.sign(angle)) * quarter) / 2n) / quarter;
  const rest = (fixed - quarters * quarter) >> (FRACTION_BITS - BigInt(KEPT_BITS));
  const rounded = Number(rest);
  return {
    quarters: Number(quarters & 3n),
    rest: [rounded / 2 ** KEPT_BITS, Number(rest - BigInt(rounded)) / 2 ** KEPT_BITS],
  };
}
