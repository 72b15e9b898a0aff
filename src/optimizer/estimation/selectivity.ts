/** The share of rows that meet a condition. Conditions on different columns count as independent. */
import type { ColumnProfile, ValueRange } from '../../logical/estimate.js';
import type { Comparison, Expression } from '../../logical/expression.js';
import { conjunctsOf } from '../../logical/expression-tree.js';
import { isFloating } from '../../types/data-type.js';
import { joinDomain } from './profile.js';
import { numberOf } from './statistics.js';

export type Profiler = (expression: Expression) => ColumnProfile;

/** Guesses for where statistics say nothing. */
const EQUALITY = 0.1;
const INEQUALITY = 1 / 3;
const IS_NULL = 0.1;
const OTHER = 0.2;

export function selectivity(condition: Expression, profileOf: Profiler): number {
  const operands = condition.arguments;
  switch (condition.kind) {
    case 'literal':
      return Number(condition.value === true);
    case 'and':
      return conjunctionSelectivity(conjunctsOf(condition), profileOf);
    case 'or':
      return (
        1 - operands.reduce((missed, operand) => missed * (1 - selectivity(operand, profileOf)), 1)
      );
    case 'not':
      return 1 - selectivity(operands[0], profileOf);
    case 'isNull':
      return profileOf(operands[0]).nullFraction ?? IS_NULL;
    case 'in':
      return Math.min(1, (operands.length - 1) * oneValue(operands[0], profileOf));
    case 'comparison':
      return comparisonSelectivity(condition, profileOf);
    case 'column':
      return 0.5;
    default:
      return OTHER;
  }
}

/** Bounds on one column are not independent: `a >= 10 AND a < 20` is one range. */
function conjunctionSelectivity(conjuncts: readonly Expression[], profileOf: Profiler): number {
  const bounded = new Map<number, number>();
  let share = 1;
  for (const conjunct of conjuncts) {
    const [subject] = conjunct.arguments;
    const range = subject?.kind === 'column' && isRangeBound(conjunct) && profileOf(subject).range;
    if (range) bounded.set(subject.id, rangeShare(subject, range, conjuncts));
    else share *= selectivity(conjunct, profileOf);
  }
  return [...bounded.values()].reduce((product, part) => product * part, share);
}

function comparisonSelectivity(condition: Comparison, profileOf: Profiler): number {
  const [left, right] = condition.arguments;
  if (condition.operator === '=' || condition.operator === '<=>') {
    return right.kind === 'literal'
      ? oneValue(left, profileOf)
      : 1 / joinDomain(profileOf(left), profileOf(right));
  }
  const range = left.kind === 'column' && isRangeBound(condition) && profileOf(left).range;
  return range ? rangeShare(left, range, [condition]) : INEQUALITY;
}

function oneValue(subject: Expression, profileOf: Profiler): number {
  const { distinct, isGuess, range } = profileOf(subject);
  // Integers that fill their range are a key. Of other columns, a guess tells nothing.
  return isGuess && !range ? Math.max(EQUALITY, 1 / distinct) : 1 / distinct;
}

function isRangeBound(node: Expression): node is Comparison {
  if (node.kind !== 'comparison' || node.operator === '=' || node.operator === '<=>') return false;
  const [, limit] = node.arguments;
  return limit.kind === 'literal' && numberOf(limit.value) !== undefined;
}

/** The share of a column's range that lies within the bounds that the conjuncts put on it. */
function rangeShare(
  subject: Expression,
  range: ValueRange,
  conjuncts: readonly Expression[],
): number {
  const step = isFloating(subject.type) ? Number.EPSILON : 1;
  let { low, high } = range;
  for (const bound of conjuncts.filter(isRangeBound)) {
    const [column, limit] = bound.arguments;
    if (column.kind !== 'column' || subject.kind !== 'column' || column.id !== subject.id) continue;
    const value = limit.kind === 'literal' ? Number(limit.value) : 0;
    const margin = bound.operator.endsWith('=') ? 0 : step;
    if (bound.operator.startsWith('<')) high = Math.min(high, value - margin);
    else low = Math.max(low, value + margin);
  }
  return Math.max(0, high - low + step) / (range.high - range.low + step);
}
