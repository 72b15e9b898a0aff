/**
 * The HLL sketch of Apache DataSketches. A value becomes a coupon: 26 bits of address, under its
 * count of leading zeros. A small sketch keeps its coupons, and a large one a register for each slot.
 */
import type { Hash } from './hash.js';

export interface Hll {
  lgK: number;
  coupons: Set<number>;
  registers?: Uint8Array;
  /** The sum of 2 to the minus each register. */
  inverseSum: number;
  /** Cohen's running estimate. A union of two sets of registers loses it. */
  running?: number;
}

export const ADDRESS_BITS = 26;
export const LIST_SIZE = 8;

export function emptyHll(lgK: number): Hll {
  return { lgK, coupons: new Set(), inverseSum: 2 ** lgK };
}

export function couponOf([first, second]: Hash): number {
  const zeros = Math.min(64 - second.toString(2).length, 62);
  return ((zeros + 1) << ADDRESS_BITS) | Number(BigInt.asUintN(ADDRESS_BITS, first));
}

/** Gives whether the sketch changed. */
export function addCoupon(sketch: Hll, coupon: number): boolean {
  const { lgK, coupons, registers } = sketch;
  if (registers) return raise(sketch, registers, coupon, coupon >>> ADDRESS_BITS);
  if (coupons.size === coupons.add(coupon).size) return false;
  const most = lgK < 8 ? LIST_SIZE - 1 : 3 * 2 ** (lgK - 5);
  if (coupons.size > most) useRegisters(sketch);
  return true;
}

function raise(sketch: Hll, registers: Uint8Array, address: number, value: number): boolean {
  const slot = address & (registers.length - 1);
  if (value <= registers[slot]) return false;
  if (sketch.running !== undefined) sketch.running += registers.length / sketch.inverseSum;
  sketch.inverseSum += 2 ** -value - 2 ** -registers[slot];
  registers[slot] = value;
  return true;
}

function useRegisters(sketch: Hll): void {
  const estimate = estimateHll(sketch);
  sketch.registers = new Uint8Array(2 ** sketch.lgK);
  for (const coupon of sketch.coupons) addCoupon(sketch, coupon);
  sketch.coupons = new Set();
  sketch.running = estimate;
}

/** Changes neither. Registers fold to the smaller size, and coupons fit any. */
export function unionOfHll(first: Hll, second: Hll): Hll {
  const dense = [first, second].filter(({ registers }) => registers);
  const lgK = Math.min(first.lgK, ...dense.map((each) => each.lgK));
  const union = emptyHll(lgK);
  if (dense.length > 0) {
    const registers = (union.registers = new Uint8Array(2 ** lgK));
    for (const each of dense)
      each.registers?.forEach((value, slot) => raise(union, registers, slot, value));
    if (dense.length === 1) union.running = dense[0].running;
  }
  for (const coupon of [...first.coupons, ...second.coupons]) addCoupon(union, coupon);
  return union;
}

export function estimateHll({ coupons: { size }, registers, running }: Hll): number {
  // Two values have the same coupon once in 3 × 2^26 times.
  if (!registers) return size + (size * (size - 1)) / (6 * 2 ** ADDRESS_BITS);
  return running ?? estimateFromRegisters(registers);
}

/** While many registers are empty their count says most. After that, Ertl's estimator (2017). */
function estimateFromRegisters(registers: Uint8Array): number {
  const size = registers.length;
  const empty = registers.filter((value) => value === 0).length;
  let fromEmpty = 0;
  for (let left = size; left > empty; left--) fromEmpty += size / left;
  if (empty > 0 && fromEmpty < 0.64 * size) return fromEmpty;
  let sum = registers.reduce((total, value) => total + (value > 0 ? 2 ** -value : 0), empty);
  for (let power = (empty / size) ** 2, weight = size; power > 0; power **= 2, weight *= 2)
    sum += power * weight;
  const alpha = 1 / (2 * Math.LN2) / (1 + 1.079 / size);
  return (alpha * size * size) / sum;
}
