/**
 * Running totals for all groups, which `sum` and `avg` share.
 *
 * A slot starts as -0, which no addition leaves behind. So one store both adds a value and records
 * that the group has seen one.
 */
import { SparkError } from '../../errors/spark-error.js';
import type { Expression } from '../../logical/expression.js';
import {
  type DataType,
  decimalType,
  DOUBLE,
  MAX_DECIMAL_PRECISION,
} from '../../types/data-type.js';
import { fitsPrecision } from '../../types/decimal.js';
import { type Exact, fitsInt64, toExact } from '../../types/exact.js';
import { castTo } from '../cast/cast.js';
import type { BoundCall, CallSite, ParameterType } from '../declaration.js';
import { grown, NO_SLOTS } from './group-state.js';

export const SUMMABLE: ParameterType = ['numeric', 'yearMonthInterval', 'dayTimeInterval'];

/** `sum` and `avg` read a TIMESTAMP as its seconds since the epoch. */
export function timestampAsSeconds({ arguments: operands, settings }: CallSite): Expression[] {
  return operands.map((operand) =>
    operand.type.kind === 'timestamp' ? castTo(operand, DOUBLE, settings) : operand,
  );
}

/**
 * The total of a group is its slot, plus its high slot times 2^32, plus its carry. Only totals of
 * 64-bit integers have high slots. Only exact totals carry, and few of them.
 */
export interface Totals {
  slots: Float64Array;
  highSlots: Float64Array;
  readonly carries: Map<number, bigint>;
}

export function newTotals(): Totals {
  return { slots: NO_SLOTS, highSlots: NO_SLOTS, carries: new Map() };
}

export function reserveTotals(totals: Totals, capacity: number): void {
  totals.slots = grown(totals.slots, capacity, -0);
}

export function hasTotal(totals: Totals, group: number): boolean {
  return !Object.is(totals.slots[group], -0);
}

export function addToDoubleTotal(totals: Totals, group: number, value: number): void {
  totals.slots[group] += value + 0; // Adding zero turns -0 into 0.
}

/** Small enough for V8 to inline into a generated loop. */
export function addToExactTotal(totals: Totals, group: number, value: Exact): void {
  const total = typeof value === 'number' ? totals.slots[group] + value : Infinity;
  if (Math.abs(total) <= Number.MAX_SAFE_INTEGER) totals.slots[group] = total;
  else carry(totals, group, value);
}

function carry({ slots, carries }: Totals, group: number, value: Exact): void {
  carries.set(group, (carries.get(group) ?? 0n) + BigInt(slots[group]) + BigInt(value));
  slots[group] = 0;
}

export function addWordsToTotal(totals: Totals, group: number, low: number, high: number): void {
  if (group >= totals.highSlots.length)
    totals.highSlots = grown(totals.highSlots, totals.slots.length);
  const highTotal = totals.highSlots[group] + high;
  if (Math.abs(highTotal) <= Number.MAX_SAFE_INTEGER) totals.highSlots[group] = highTotal;
  else carry(totals, group, BigInt(high) << 32n);
  addToExactTotal(totals, group, low >>> 0);
}

export function exactTotal({ slots, highSlots, carries }: Totals, group: number): Exact {
  const carried = carries.size === 0 ? undefined : carries.get(group);
  const high = group < highSlots.length ? highSlots[group] : 0;
  if (carried === undefined && high === 0) return slots[group] + 0;
  return toExact((carried ?? 0n) + (BigInt(high) << 32n) + BigInt(slots[group]));
}

/** The type of an exact total. Spark gives a decimal room for ten billion rows. */
export function exactTotalType(input: DataType): DataType {
  if (input.kind !== 'decimal') return input;
  return decimalType(Math.min(input.precision + 10, MAX_DECIMAL_PRECISION), input.scale);
}

export function fitsTotalType(total: Exact, type: DataType): boolean {
  if (type.kind === 'decimal') return fitsPrecision(total, type.precision);
  if (type.kind === 'yearMonthInterval') return total >= -(2 ** 31) && total < 2 ** 31;
  return fitsInt64(total);
}

/** What a function does when its total leaves its type: as the session's mode says, or give NULL. */
export type OverflowPolicy = 'session' | 'null';

/** The outcome of an overflow. That of an interval is an error even with ANSI off. */
export function overflowed({ name, type, settings }: BoundCall, policy: OverflowPolicy): null {
  const isInterval = type.kind === 'yearMonthInterval' || type.kind === 'dayTimeInterval';
  if (policy === 'null' || !(isInterval || settings.ansi)) return null;
  throw new SparkError(
    isInterval ? 'INTERVAL_ARITHMETIC_OVERFLOW.WITH_SUGGESTION' : 'ARITHMETIC_OVERFLOW',
    `The total in \`${name}\` is too large for its type. ` +
      `To get NULL instead, use \`${name === 'sum' ? 'try_sum' : 'try_avg'}\`.`,
  );
}
