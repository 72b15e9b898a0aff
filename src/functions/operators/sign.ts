/** The operators that change or drop a sign. */
import { DOUBLE, isFloating } from '../../types/data-type.js';
import { roundToDecimal128 } from '../../types/decimal.js';
import { type Exact, negateExact } from '../../types/exact.js';
import type { CalendarInterval, Value } from '../../types/value.js';
import { castTo } from '../cast/cast.js';
import { isAnsiInterval } from '../coercion/widen.js';
import { type Body, type BoundCall, type CallSite, scalar } from '../declaration.js';
import { onOverflow, withinPrecision } from './failure.js';
import { integerFitter } from './integers.js';
import { calendarIntervalMaker, NUMBER_OR_INTERVAL } from './intervals.js';

const SIGNED = {
  parameters: [{ name: 'value', type: NUMBER_OR_INTERVAL }],
  coerce: ({ arguments: [operand], settings }: CallSite) => [
    operand.type.kind === 'string' ? castTo(operand, DOUBLE, settings) : operand,
  ],
  returns: ({ types }: CallSite) => types[0],
};

/** The least value of an integer or interval type has no opposite. */
function bindExactNegation({ type, settings }: BoundCall): (value: Exact) => Exact | null {
  if (type.kind === 'decimal') {
    return (value) => withinPrecision(roundToDecimal128(negateExact(value)), type);
  }
  const fails = settings.ansi || isAnsiInterval(type);
  const fit = integerFitter(type, fails ? onOverflow('ansi', type) : undefined);
  return (value) => fit(negateExact(value));
}

function bindNegation(call: BoundCall): Body {
  if (isFloating(call.type)) return (value: number) => -value;
  if (call.type.kind !== 'calendarInterval') return bindExactNegation(call);
  const make = calendarIntervalMaker(call);
  return ({ months, days, microseconds }: CalendarInterval) =>
    make(negateExact(months), negateExact(days), negateExact(microseconds));
}

const negative = scalar({
  ...SIGNED,
  names: ['negative'],
  doc: 'The opposite of a number or an interval.',
  examples: [['negative(1.5)', '-1.5']],
  bind: bindNegation,
});

/** Spark names the column of `-x` differently from that of `negative(x)`. */
const unaryMinus = scalar({
  ...negative,
  names: ['unary_minus'],
  examples: [],
  internal: true,
  display: ([operand]) => `(- ${operand})`,
});

const positive = scalar({
  ...SIGNED,
  names: ['positive'],
  doc: 'The number or interval itself.',
  examples: [['positive(-1)', '-1']],
  display: ([operand]) => `(+ ${operand})`,
  bind: () => (value: Value) => value,
});

const abs = scalar({
  ...SIGNED,
  names: ['abs'],
  parameters: [{ name: 'value', type: ['numeric', 'dayTimeInterval', 'yearMonthInterval'] }],
  doc: 'A number or an interval without its sign.',
  examples: [
    ['abs(-2.5)', '2.5'],
    ['abs(-128Y)', '-128'],
  ],
  bind: (call) => {
    if (isFloating(call.type)) return Math.abs;
    const negate = bindExactNegation(call);
    return (value: Exact) => (value < 0 ? negate(value) : value);
  },
});

export const signOperators = [negative, unaryMinus, positive, abs];
