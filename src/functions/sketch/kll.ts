/** The quantile sketch of Karnin, Lang and Liberty (2016), as Apache DataSketches sizes and stores it. */
import type { Exact } from '../../types/exact.js';
import { formatDouble, formatFloat } from '../../types/float-text.js';
import { SketchReader, SketchWriter } from './bytes.js';

export type KllType = 'bigint' | 'float' | 'double';

export interface Kll {
  readonly k: number;
  /** The least `k` of the sketches that went into it and were no longer exact. */
  leastK: number;
  count: number;
  least: Exact;
  greatest: Exact;
  /** A value at level n stands for 2^n values. All levels but the first are sorted. */
  readonly levels: Exact[][];
  room: number;
  /** Decides whether the next halving keeps the odd or the even values. */
  coin: number;
}

const NARROWEST = 8;
const FAMILY = 15;
const [EMPTY, SINGLE] = [1, 4];

function ascending(a: Exact, b: Exact): number {
  return a < b ? -1 : Number(a > b);
}

/** Each level is two thirds as wide as the one above it. */
function widthOf({ k, levels }: Kll, level: number): number {
  return Math.max(NARROWEST, Math.round(k * (2 / 3) ** (levels.length - 1 - level)));
}

function capacityOf(sketch: Kll): number {
  return sketch.levels.reduce((sum, _, level) => sum + widthOf(sketch, level), 0);
}

function roomIn(sketch: Kll): number {
  return sketch.levels.reduce((room, { length }) => room - length, capacityOf(sketch));
}

export function emptyKll(k: number): Kll {
  return { k, leastK: k, count: 0, least: 0, greatest: 0, levels: [[]], room: k, coin: 1 };
}

function widen(sketch: Kll, least: Exact, greatest: Exact, count: number): void {
  if (sketch.count === 0 || least < sketch.least) sketch.least = least;
  if (sketch.count === 0 || greatest > sketch.greatest) sketch.greatest = greatest;
  sketch.count += count;
}

export function addToKll(sketch: Kll, value: Exact): void {
  if (Number.isNaN(value)) return;
  widen(sketch, value, value, 1);
  if (sketch.room === 0) halveFullLevel(sketch);
  sketch.levels[0].push(value);
  sketch.room--;
}

function halveFullLevel(sketch: Kll): void {
  const { levels } = sketch;
  const level = levels.findIndex((values, at) => values.length >= widthOf(sketch, at));
  const values = levels[level].sort(ascending);
  levels[level] = values.splice(0, values.length % 2);
  sketch.coin = (Math.imul(sketch.coin, 1664525) + 1013904223) >>> 0;
  const kept = values.filter((_, at) => at % 2 === sketch.coin >>> 31);
  levels[level + 1] = (levels.at(level + 1) ?? []).concat(kept).sort(ascending);
  sketch.room = roomIn(sketch);
}

export function mergeKll(sketch: Kll, other: Kll): void {
  if (other.count === 0) return;
  widen(sketch, other.least, other.greatest, other.count);
  if (other.levels.length > 1) sketch.leastK = Math.min(sketch.leastK, other.leastK);
  for (const [level, values] of other.levels.entries()) {
    sketch.levels[level] = (sketch.levels.at(level) ?? []).concat(values);
    if (level > 0) sketch.levels[level].sort(ascending);
  }
  for (sketch.room = roomIn(sketch); sketch.room < 0;) halveFullLevel(sketch);
}

/** The share of the values that are at most `value`. */
export function rankIn({ levels, count }: Kll, value: Exact): number {
  return (
    levels.reduce(
      (sum, values, level) => sum + values.filter((each) => each <= value).length * 2 ** level,
      0,
    ) / count
  );
}

/** The least value whose rank is at least `rank`. */
export function quantileOf({ levels, count, least, greatest }: Kll, rank: number): Exact {
  const weighted = levels.flatMap((values, level) =>
    values.map((value) => ({ value, weight: 2 ** level })),
  );
  let wanted = Math.ceil(Number((rank * count).toFixed(7)));
  if (wanted <= 1 || wanted >= count) return wanted <= 1 ? least : greatest;
  return (
    weighted
      .sort((a, b) => ascending(a.value, b.value))
      .find(({ weight }) => (wanted -= weight) <= 0)?.value ?? greatest
  );
}

export function writeKll(sketch: Kll, type: KllType): Uint8Array {
  const { k, leastK, count, least, greatest, levels } = sketch;
  const writer = new SketchWriter();
  const write = (value: Exact) =>
    type === 'bigint'
      ? writer.integer(value, 8)
      : writer.float(Number(value), type === 'float' ? 4 : 8);
  writer
    .bytes([count > 1 ? 5 : 2, count === 1 ? 2 : 1, FAMILY, [EMPTY, SINGLE].at(count) ?? 0])
    .integer(k, 2)
    .integer(NARROWEST, 2);
  if (count <= 1) return (count === 1 ? write(least) : writer).finish();
  writer.integer(count, 8).integer(leastK, 2).integer(levels.length, 2);
  // Each level's start in an array of the whole capacity, whose free room comes first.
  let start = roomIn(sketch);
  for (const { length } of levels) {
    writer.integer(start, 4);
    start += length;
  }
  for (const value of [least, greatest].concat(levels.flat())) write(value);
  return writer.finish();
}

export function readKll(bytes: Uint8Array, type: KllType): Kll {
  const reader = new SketchReader(bytes, 'KLL_INVALID_INPUT_SKETCH_BUFFER');
  const read = (): Exact =>
    type === 'bigint' ? reader.exact() : reader.float(type === 'float' ? 4 : 8);
  const [, version, family, flags] = reader.bytes(4);
  const sketch = emptyKll(reader.integer(2));
  reader.require(
    family === FAMILY && version <= 2 && sketch.k >= NARROWEST && reader.integer(2) === NARROWEST,
  );
  if (flags & SINGLE) addToKll(sketch, read());
  if (flags & (EMPTY | SINGLE)) return sketch;
  const [count, leastK, levelCount] = [reader.integer(8), reader.integer(2), reader.integer(2)];
  reader.require(levelCount >= 1 && levelCount <= 60);
  const starts = reader.list(levelCount, () => reader.integer(4));
  const [least, greatest] = [read(), read()];
  const ends = [...starts.slice(1), capacityOf({ ...sketch, levels: starts.map(() => []) })];
  const levels = starts.map((start, level) => reader.list(ends[level] - start, read));
  return { ...sketch, leastK, count, least, greatest, levels, room: starts[0] };
}

/** The lines that Spark gives, and by the same names. */
export function describeKll(sketch: Kll, type: KllType): string {
  const { k, leastK, count, levels } = sketch;
  const [title, size, print] = (
    {
      bigint: ['Longs', 8, String],
      float: ['Floats', 4, formatFloat],
      double: ['Doubles', 8, formatDouble],
    } as const
  )[type];
  const error = (factor: number, power: number): string =>
    `${((100 * factor) / leastK ** power).toFixed(3)}%`;
  const bound = (value: Exact): string => (count > 0 ? print(value as number) : 'Null');
  const figures = {
    K: k,
    'Dynamic min K': leastK,
    M: NARROWEST,
    N: count,
    Epsilon: error(2.296, 0.9723),
    'Epsilon PMF': error(2.446, 0.9433),
    Empty: count === 0,
    'Estimation Mode': levels.length > 1,
    Levels: levels.length,
    'Level 0 Sorted': false,
    'Capacity Items': capacityOf(sketch),
    'Retained Items': levels.flat().length,
    'Free Space': roomIn(sketch),
    ReadOnly: false,
    'Updatable Storage Bytes': 24 + 4 * levels.length + size * (capacityOf(sketch) + 2),
    'Compact Storage Bytes': writeKll(sketch, type).length,
    'Min Item': bound(sketch.least),
    'Max Item': bound(sketch.greatest),
  };
  const lines = Object.entries(figures).map(([name, value]) => `   ${name.padEnd(23)}: ${value}\n`);
  return `\n### KllKll${title}Sketch Summary:\n${lines.join('')}### End sketch summary\n`;
}
