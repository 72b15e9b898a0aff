import type { Comparison, ComparisonOperator, Expression } from '../logical/expression.js';
import { type Comparator, comparatorFor, valueKey } from '../types/compare.js';
import { encodeUtf8 } from '../types/utf8.js';
import type { Value } from '../types/value.js';
import type { EvaluationStep } from './bind.js';

type Test = (a: Value, b: Value) => boolean;

const TESTS: Record<ComparisonOperator, (compare: Comparator) => Test> = {
  '=': (compare) => (a, b) => compare(a, b) === 0,
  '<=>': (compare) => (a, b) => compare(a, b) === 0,
  '<': (compare) => (a, b) => compare(a, b) < 0,
  '<=': (compare) => (a, b) => compare(a, b) <= 0,
  '>': (compare) => (a, b) => compare(a, b) > 0,
  '>=': (compare) => (a, b) => compare(a, b) >= 0,
};

export function bindComparison({ operator, arguments: operands }: Comparison): EvaluationStep {
  const [left, right] = operands;
  if (operator !== '<=>' && left.type.kind === 'string' && !left.type.collation) {
    const constant = right.kind === 'literal' ? right.value : null;
    const bytes = typeof constant === 'string' ? encodeUtf8(constant) : undefined;
    return {
      body:
        operator === '='
          ? (a: string, b: string) => a === b
          : TESTS[operator](comparatorFor(left.type)),
      onBytes: bytes && (operator === '=' ? equalsBytes(bytes) : ordersBytes(operator, bytes)),
      operands,
      acceptsNulls: false,
    };
  }
  const type = left.type.kind === 'void' ? right.type : left.type;
  return { body: TESTS[operator](comparatorFor(type)), operands, acceptsNulls: operator === '<=>' };
}

function equalsBytes(expected: Uint8Array): EvaluationStep['onBytes'] {
  return (bytes, start, end) => {
    if (end - start !== expected.length) return false;
    for (let at = 0; at < expected.length; at++)
      if (bytes[start + at] !== expected[at]) return false;
    return true;
  };
}

function ordersBytes(operator: ComparisonOperator, bound: Uint8Array): EvaluationStep['onBytes'] {
  const [ifLess, ifEqual, ifGreater] = ['<', '=', '>'].map((sign) => operator.includes(sign));
  return (bytes, start, end) => {
    const length = Math.min(end - start, bound.length);
    for (let at = 0; at < length; at++) {
      const difference = bytes[start + at] - bound[at];
      if (difference !== 0) return difference < 0 ? ifLess : ifGreater;
    }
    if (end - start === bound.length) return ifEqual;
    return end - start < bound.length ? ifLess : ifGreater;
  };
}

/** `x IN (…)` is TRUE on a match; with none it is NULL if the list has a NULL, else FALSE. */
export function bindMembership({ arguments: operands }: Expression): EvaluationStep {
  const [tested, ...list] = operands;
  const { type } = tested;
  if (list.length === 0) return { body: () => false, operands: [], acceptsNulls: true };
  if (list.every((item) => item.kind === 'literal')) {
    const members = new Set(list.map((item) => valueKey(item.value, type)));
    const otherwise = members.has(null) ? null : false;
    const body = (value: Value) => members.has(valueKey(value, type)) || otherwise;
    return { body, operands: [tested], acceptsNulls: false };
  }
  const compare = comparatorFor(type);
  const body = (value: Value, ...items: Value[]) => {
    if (value === null) return null;
    return (
      items.some((item) => compare(value, item) === 0) || (items.includes(null) ? null : false)
    );
  };
  return { body, operands, acceptsNulls: true };
}
