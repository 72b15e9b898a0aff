/** The bodies of `+`, `-` and `*` for integers, which wrap around only with ANSI off. */
import type { CastMode } from '../../logical/expression.js';
import type { DataType } from '../../types/data-type.js';
import {
  addExact,
  type Exact,
  fitsInt64,
  multiplyExact,
  subtractExact,
  wrapInt64,
} from '../../types/exact.js';
import type { Implementation } from '../declaration.js';
import { type ArithmeticFailure, onOverflow } from './failure.js';

/** One operation, written for each width so that each body stays small enough to inline. */
export interface IntegerOperation {
  readonly exact: (a: Exact, b: Exact) => Exact;
  readonly narrow: (a: number, b: number) => number;
  readonly wrappingInt: (a: number, b: number) => number;
  readonly checkedInt: (overflow: ArithmeticFailure) => (a: number, b: number) => number | null;
}

export const ADDITION: IntegerOperation = {
  exact: addExact,
  narrow: (a, b) => a + b,
  wrappingInt: (a, b) => (a + b) | 0,
  checkedInt: (overflow) => (a, b) => (((a + b) | 0) === a + b ? a + b : overflow()),
};

export const SUBTRACTION: IntegerOperation = {
  exact: subtractExact,
  narrow: (a, b) => a - b,
  wrappingInt: (a, b) => (a - b) | 0,
  checkedInt: (overflow) => (a, b) => (((a - b) | 0) === a - b ? a - b : overflow()),
};

export const MULTIPLICATION: IntegerOperation = {
  exact: multiplyExact,
  narrow: (a, b) => a * b + 0,
  wrappingInt: (a, b) => Math.imul(a, b),
  checkedInt: (overflow) => (a, b) => (Math.imul(a, b) === a * b ? Math.imul(a, b) : overflow()),
};

export function bitWidth({ kind }: DataType): number {
  if (kind === 'tinyint') return 8;
  if (kind === 'smallint') return 16;
  return kind === 'int' || kind === 'yearMonthInterval' ? 32 : 64;
}

/** Brings an exact result into an integer type. Without `overflow`, it wraps around. */
export function integerFitter(
  type: DataType,
  overflow?: ArithmeticFailure,
): (value: Exact) => Exact | null {
  const width = bitWidth(type);
  if (width === 64)
    return overflow ? (value) => (fitsInt64(value) ? value : overflow()) : wrapInt64;
  const spare = 32 - width;
  const wrap = (value: Exact): number =>
    ((typeof value === 'number' ? value : Number(BigInt.asIntN(32, value))) << spare) >> spare;
  return overflow ? (value) => (wrap(value) === value ? value : overflow()) : wrap;
}

export function bindIntegers(
  { exact, narrow, wrappingInt, checkedInt }: IntegerOperation,
  type: DataType,
  mode: CastMode,
): Implementation {
  const condition = bitWidth(type) < 32 ? 'BINARY_ARITHMETIC_OVERFLOW' : 'ARITHMETIC_OVERFLOW';
  const overflow = mode === 'legacy' ? undefined : onOverflow(mode, type, condition);
  if (type.kind === 'int') return { body: overflow ? checkedInt(overflow) : wrappingInt };
  const fit = integerFitter(type, overflow);
  const body = (a: Exact, b: Exact): Exact | null => fit(exact(a, b));
  return type.kind === 'bigint' ? { body, narrow } : { body };
}
