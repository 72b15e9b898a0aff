/**
 * The sine, cosine and tangent, to the nearest double. The JVM on x86-64 gives that for all but
 * about one angle in 700, where `Math.sin` and its kin miss it for one in 25.
 */
import { addWide, divideWide, multiplyWide, negateWide, type Wide } from './double-double.js';
import { reduceAngle } from './quarter-turns.js';

/** Below this, an angle is its own sine. */
const LEAST_ANGLE = 2 ** -27;

/** The table has an entry for each multiple of 1/64 within an eighth of a turn of zero. */
const STEPS_PER_RADIAN = 64;
const SERIES_TERMS = 28;

interface Point {
  readonly sine: Wide;
  readonly cosine: Wide;
}

const table: (Point | undefined)[] = [];

function pointBySeries(angle: number): Point {
  const sums: Wide[] = [
    [0, 0],
    [0, 0],
  ];
  let term: Wide = [1, 0];
  for (let power = 0; power < SERIES_TERMS; power++) {
    sums[power % 2] = addWide(sums[power % 2], power % 4 < 2 ? term : negateWide(term));
    term = divideWide(multiplyWide(term, [angle, 0]), [power + 1, 0]);
  }
  return { cosine: sums[0], sine: sums[1] };
}

/** `a·cos(offset) + b·sin(offset)`, for an offset so small that doubles do for its powers. */
function turned(a: Wide, b: Wide, offset: Wide): Wide {
  const square = offset[0] * offset[0];
  const cosineRest = square * (-1 / 2 + square * (1 / 24 - square / 720));
  const sineRest = offset[0] * square * (-1 / 6 + square * (1 / 120 - square / 5040));
  return addWide(addWide(a, multiplyWide(b, offset)), [a[0] * cosineRest + b[0] * sineRest, 0]);
}

/** The sine of an angle plus a number of quarter turns. */
function shiftedSine(angle: number, shift: number): Wide {
  const { quarters, rest } = reduceAngle(angle);
  const step = Math.round(rest[0] * STEPS_PER_RADIAN);
  const stepAngle = step / STEPS_PER_RADIAN;
  const { sine, cosine } = (table[step + STEPS_PER_RADIAN] ??= pointBySeries(stepAngle));
  const offset = addWide(rest, [-stepAngle, 0]);
  const quadrant = (quarters + shift) & 3;
  const result =
    quadrant % 2 === 0 ? turned(sine, cosine, offset) : turned(cosine, negateWide(sine), offset);
  return quadrant < 2 ? result : negateWide(result);
}

function needsCare(angle: number): boolean {
  return Math.abs(angle) >= LEAST_ANGLE && Number.isFinite(angle);
}

export function sin(angle: number): number {
  return needsCare(angle) ? shiftedSine(angle, 0)[0] : Math.sin(angle);
}

export function cos(angle: number): number {
  return needsCare(angle) ? shiftedSine(angle, 1)[0] : Math.cos(angle);
}

export function tan(angle: number): number {
  if (!needsCare(angle)) return Math.tan(angle);
  return divideWide(shiftedSine(angle, 0), shiftedSine(angle, 1))[0];
}
