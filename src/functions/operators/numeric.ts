/** The operators over two numbers, or two intervals of one kind. `arithmetic.ts` leads to them. */
import { anyNullable } from '../../logical/build.js';
import {
  BIGINT,
  type DataType,
  type DecimalType,
  DOUBLE,
  INT,
  isFloating,
  isIntegral,
  isNumeric,
} from '../../types/data-type.js';
import { addExact, divideExact, type Exact, remainderExact, wrapInt64 } from '../../types/exact.js';
import { castTo } from '../cast/cast.js';
import {
  type Body,
  type BoundCall,
  type CallSite,
  type Implementation,
  type ParameterType,
  scalar,
  type ScalarFunction,
} from '../declaration.js';
import {
  type DecimalRule,
  productType,
  quotientType,
  remainderType,
  sumType,
} from './decimal-types.js';
import {
  atCommonScale,
  bindDecimalProduct,
  bindDecimalQuotient,
  bindDecimalRemainder,
  bindDecimalSum,
  wholeQuotient,
} from './decimals.js';
import { modeOf, onDivisionByZero, onOverflow, onRemainderByZero, OR_NULL } from './failure.js';
import {
  ADDITION,
  bindIntegers,
  integerFitter,
  type IntegerOperation,
  MULTIPLICATION,
  SUBTRACTION,
} from './integers.js';
import { bindIntervalSum, NUMBER_OR_INTERVAL } from './intervals.js';
import { infix, type Operands, promoteStrings, TWO_OPERANDS, unifyOperands } from './operands.js';

type Floating = (a: number, b: number) => number | null;

function resultType(rule: DecimalRule): (call: CallSite) => DataType {
  return ({ types: [left, right], settings }) =>
    left.kind === 'decimal' && right.kind === 'decimal' ? rule(left, right, settings) : left;
}

function mayGiveNull(call: CallSite): boolean {
  const mode = modeOf(call);
  const hidesOverflow = mode === 'try' || (mode === 'legacy' && call.types[0].kind === 'decimal');
  return hidesOverflow || anyNullable(call.arguments);
}

function operator(name: string, symbol: string, expected: ParameterType, rule: DecimalRule) {
  return {
    names: [name, name + OR_NULL],
    parameters: TWO_OPERANDS,
    doc: `The operator ${symbol}, over operands of one family.`,
    examples: [],
    internal: true,
    coerce: (call) => unifyOperands(symbol, call.arguments, expected, call.settings),
    display: infix(symbol),
    returns: resultType(rule),
    nullable: mayGiveNull,
  } satisfies Partial<ScalarFunction>;
}

function bindFloating(type: DataType, operate: Floating): Floating {
  if (type.kind === 'double') return operate;
  return (a, b) => {
    const result = operate(a, b);
    return result === null ? null : Math.fround(result);
  };
}

function bindSum(operation: IntegerOperation, floating: Floating): ScalarFunction['bind'] {
  return (call) => {
    if (isIntegral(call.type)) return bindIntegers(operation, call.type, modeOf(call));
    if (isFloating(call.type)) return bindFloating(call.type, floating);
    return (call.type.kind === 'decimal' ? bindDecimalSum : bindIntervalSum)(operation, call);
  };
}

const add = scalar({
  ...operator('add', '+', NUMBER_OR_INTERVAL, sumType),
  bind: bindSum(ADDITION, (a, b) => a + b),
});

const subtract = scalar({
  ...operator('subtract', '-', NUMBER_OR_INTERVAL, sumType),
  bind: bindSum(SUBTRACTION, (a, b) => a - b),
});

const multiply = scalar({
  ...operator('multiply', '*', 'numeric', productType),
  bind: (call) => {
    if (isIntegral(call.type)) return bindIntegers(MULTIPLICATION, call.type, modeOf(call));
    if (isFloating(call.type)) return bindFloating(call.type, (a, b) => a * b);
    return bindDecimalProduct(call);
  },
});

/** Division is in doubles unless it is in decimals: `1 / 2` is 0.5. */
function divisionOperands({ arguments: written, settings }: CallSite): Operands {
  const operands = promoteStrings(written, settings);
  const kinds = operands.map(({ type }) => type.kind);
  const isInDoubles =
    operands.every(({ type }) => type.kind === 'void' || isNumeric(type)) &&
    (kinds[0] === 'void' || !kinds.includes('decimal'));
  return isInDoubles
    ? operands.map((operand) => castTo(operand, DOUBLE, settings))
    : unifyOperands('/', operands, 'numeric', settings);
}

const divide = scalar({
  ...operator('divide', '/', 'numeric', quotientType),
  coerce: divisionOperands,
  evaluatesBackward: true,
  nullable: true,
  bind: (call) => {
    if (call.type.kind === 'decimal') return bindDecimalQuotient(call);
    const byZero = onDivisionByZero(modeOf(call));
    return (a: number, b: number) => (b === 0 ? byZero() : a / b);
  },
});

const integralDivide = scalar({
  names: ['div'],
  parameters: TWO_OPERANDS,
  doc: 'Divides two integers, decimals or intervals, and drops the fraction.',
  examples: [
    ['-7 div 2', '-3'],
    ['7.5 div 0.2', '37'],
    ["INTERVAL '1' DAY div INTERVAL '5' HOUR", '4'],
  ],
  coerce: ({ arguments: operands, settings }) =>
    unifyOperands(
      'div',
      operands.map((each) => (isIntegral(each.type) ? castTo(each, BIGINT, settings) : each)),
      [BIGINT, 'decimal', 'yearMonthInterval', 'dayTimeInterval'],
      settings,
    ),
  display: infix('div'),
  evaluatesBackward: true,
  returns: BIGINT,
  nullable: true,
  bind: (call) => {
    const mode = modeOf(call);
    const byZero = onDivisionByZero(mode);
    if (call.types[0].kind === 'decimal') {
      return atCommonScale(call.types as DecimalType[], (a, b) =>
        b === 0 ? byZero() : wrapInt64(wholeQuotient(a, b)),
      );
    }
    const fit = integerFitter(BIGINT, mode === 'ansi' ? onOverflow(mode, BIGINT) : undefined);
    return {
      body: (a: Exact, b: Exact) => (b === 0 ? byZero() : fit(divideExact(a, b))),
      narrow: (a: number, b: number) => Math.trunc(a / b) + 0,
    };
  },
});

function bindRemainder(call: BoundCall): Body | Implementation {
  const { type } = call;
  const byZero = onRemainderByZero(modeOf(call));
  if (type.kind === 'decimal') return bindDecimalRemainder(remainderExact, call, byZero);
  if (isFloating(type)) return (a: number, b: number) => (b === 0 ? byZero() : a % b);
  if (type.kind !== 'bigint') return (a: number, b: number) => (b === 0 ? byZero() : (a % b) | 0);
  return {
    body: (a: Exact, b: Exact) => (b === 0 ? byZero() : remainderExact(a, b)),
    // The machine's remainder of doubles is several times slower than this.
    narrow: (a: number, b: number) => a - Math.trunc(a / b) * b,
  };
}

const remainder = scalar({
  ...operator('remainder', '%', 'numeric', remainderType),
  nullable: true,
  evaluatesBackward: true,
  bind: bindRemainder,
});

function positiveRemainder(a: Exact, b: Exact): Exact {
  const signed = remainderExact(a, b);
  return signed < 0 && b > 0 ? addExact(signed, b) : signed;
}

const pmod = scalar({
  names: ['pmod'],
  parameters: TWO_OPERANDS,
  doc: 'The remainder of a division, which is never negative for a positive divisor.',
  examples: [
    ['pmod(-7, 3)', '2'],
    ['pmod(-7.5, 2)', '0.5'],
  ],
  coerce: (call) => unifyOperands('pmod', call.arguments, 'numeric', call.settings),
  returns: resultType(remainderType),
  evaluatesBackward: true,
  nullable: true,
  bind: (call) => {
    const byZero = onRemainderByZero(modeOf(call));
    if (call.type.kind === 'decimal') return bindDecimalRemainder(positiveRemainder, call, byZero);
    if (isIntegral(call.type)) {
      // Spark adds a negative divisor too, and the sum can wrap around.
      const wrap = integerFitter(call.type.kind === 'bigint' ? BIGINT : INT);
      return (a: Exact, b: Exact) => {
        if (b === 0) return byZero();
        const signed = remainderExact(a, b);
        return signed < 0 ? remainderExact(wrap(addExact(signed, b)) as Exact, b) : signed;
      };
    }
    const round = call.type.kind === 'float' ? Math.fround : Number;
    return (a: number, b: number) => {
      if (b === 0) return byZero();
      return a % b < 0 ? round((a % b) + b) % b : a % b;
    };
  },
});

export const numericOperators = [add, subtract, multiply, divide, integralDivide, remainder, pmod];
