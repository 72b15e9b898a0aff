/** Roots, powers, logarithms and trigonometry, all in doubles. */
import { literal } from '../../logical/build.js';
import { callText } from '../../syntax/name-text.js';
import { DOUBLE } from '../../types/data-type.js';
import type { Exact } from '../../types/exact.js';
import {
  type CallSite,
  type Example,
  rewrite,
  type RewriteFunction,
  scalar,
  type ScalarFunction,
} from '../declaration.js';
import { cos, sin, tan } from './circular.js';
import { acosh, asinh, atan2, cosh, exp, hypot } from './last-digit.js';

/** Spark prints most of these names in capitals, but an alias as it is. */
export function inCapitals(mainName: string) {
  return (texts: readonly string[], { name }: CallSite): string =>
    callText(name === mainName ? name.toUpperCase() : name, texts);
}

function unary(
  name: string,
  body: (x: number) => number | null,
  doc: string,
  example: Example,
): ScalarFunction {
  return scalar({
    names: [name],
    parameters: [{ name: 'x', type: DOUBLE }],
    doc,
    examples: [example],
    display: name === 'ln' || name === 'rint' ? undefined : inCapitals(name),
    returns: DOUBLE,
    nullable: true,
    bind: () => body,
  });
}

function binary(
  names: readonly string[],
  [first, second]: readonly [string, string],
  body: (a: number, b: number) => number,
  doc: string,
  example: Example,
): ScalarFunction {
  return scalar({
    names,
    parameters: [
      { name: first, type: DOUBLE },
      { name: second, type: DOUBLE },
    ],
    doc,
    examples: [example],
    display: inCapitals(names[0]),
    returns: DOUBLE,
    bind: () => body,
  });
}

function constant(name: string, value: number, doc: string, printed: string): RewriteFunction {
  return rewrite({
    names: [name],
    parameters: [],
    doc,
    examples: [[`${name}()`, printed]],
    display: inCapitals(name),
    rewrite: () => literal(value, DOUBLE),
  });
}

/** To the nearest integer, and from halfway to the even one. */
function roundToEven(x: number): number {
  const nearest = Math.round(x);
  return nearest - x === 0.5 && nearest % 2 !== 0 ? nearest - 1 : nearest;
}

const logarithm = scalar({
  names: ['log'],
  parameters: [
    { name: 'base', type: DOUBLE },
    { name: 'x', type: DOUBLE, optional: true },
  ],
  doc: 'The logarithm to a base, or the natural one of a single argument. NULL unless positive.',
  examples: [
    ['log(2, 8)', '3.0'],
    ['log(0)', 'NULL'],
  ],
  coerce: ({ arguments: operands }) =>
    operands.length === 1 ? [{ ...literal(Math.E, DOUBLE), label: 'E()' }, ...operands] : operands,
  display: inCapitals('log'),
  returns: DOUBLE,
  nullable: true,
  bind: () => (base: number, x: number) =>
    base <= 0 || x <= 0 ? null : Math.log(x) / Math.log(base),
});

const signum = scalar({
  names: ['signum', 'sign'],
  parameters: [{ name: 'x', type: [DOUBLE, 'yearMonthInterval', 'dayTimeInterval'] }],
  doc: '-1.0, 0.0 or 1.0, as a number or an interval is negative, zero or positive.',
  examples: [['signum(-12)', '-1.0']],
  display: inCapitals('signum'),
  returns: DOUBLE,
  nullable: true,
  bind: () => (x: Exact) => Math.sign(Number(x)),
});

export const elementaryFunctions = [
  constant('e', Math.E, 'The base of natural logarithms.', '2.718281828459045'),
  constant('pi', Math.PI, 'Half a turn, in radians.', '3.141592653589793'),
  signum,
  unary('rint', roundToEven, 'Rounds to a whole number, half to even.', ['rint(2.5)', '2.0']),

  unary('sqrt', Math.sqrt, 'The square root.', ['sqrt(2.25)', '1.5']),
  unary('cbrt', Math.cbrt, 'The cube root.', ['cbrt(-8)', '-2.0']),
  unary('exp', exp, 'e to a power.', ['exp(2)', '7.38905609893065']),
  unary('expm1', Math.expm1, '`exp(x) - 1`, precise near zero.', ['expm1(1E-20)', '1.0E-20']),
  binary(['power', 'pow'], ['base', 'exponent'], Math.pow, 'A number to a power.', [
    'pow(2, -2)',
    '0.25',
  ]),
  binary(['hypot'], ['x', 'y'], hypot, '`sqrt(x * x + y * y)`.', ['hypot(6, 8)', '10.0']),

  logarithm,
  unary('ln', (x) => (x <= 0 ? null : Math.log(x)), 'The natural logarithm.', ['ln(e())', '1.0']),
  unary('log10', (x) => (x <= 0 ? null : Math.log10(x)), 'The logarithm to base 10.', [
    'log10(1000)',
    '3.0',
  ]),
  unary('log2', (x) => (x <= 0 ? null : Math.log(x) / Math.LN2), 'The logarithm to base 2.', [
    'log2(1024)',
    '10.0',
  ]),
  unary('log1p', (x) => (x <= -1 ? null : Math.log1p(x)), '`ln(1 + x)`, precise near zero.', [
    'log1p(-1)',
    'NULL',
  ]),

  unary('degrees', (x) => x * (180 / Math.PI), 'Radians as degrees.', ['degrees(pi())', '180.0']),
  unary('radians', (x) => x * (Math.PI / 180), 'Degrees as radians.', [
    'radians(90)',
    '1.5707963267948966',
  ]),
  unary('sin', sin, 'The sine of an angle in radians.', ['sin(pi() / 2)', '1.0']),
  unary('cos', cos, 'The cosine of an angle in radians.', ['cos(pi())', '-1.0']),
  unary('tan', tan, 'The tangent of an angle in radians.', ['tan(1)', '1.5574077246549023']),
  unary('cot', (x) => 1 / tan(x), 'The cotangent.', ['cot(0)', 'Infinity']),
  unary('sec', (x) => 1 / cos(x), 'The secant.', ['sec(pi())', '-1.0']),
  unary('csc', (x) => 1 / sin(x), 'The cosecant.', ['csc(pi() / 2)', '1.0']),
  unary('asin', Math.asin, 'The angle with this sine.', ['asin(1)', '1.5707963267948966']),
  unary('acos', Math.acos, 'The angle with this cosine.', ['acos(-1)', '3.141592653589793']),
  unary('atan', Math.atan, 'The angle with this tangent.', ['atan(1)', '0.7853981633974483']),

  binary(['atan2'], ['y', 'x'], atan2, 'The angle of a point.', [
    'atan2(0, -1)',
    '3.141592653589793',
  ]),

  unary('sinh', Math.sinh, 'The hyperbolic sine.', ['sinh(1)', '1.1752011936438014']),
  unary('cosh', cosh, 'The hyperbolic cosine.', ['cosh(1)', '1.543080634815244']),
  unary('tanh', Math.tanh, 'The hyperbolic tangent.', ['tanh(100)', '1.0']),
  unary('asinh', asinh, 'Undoes `sinh`.', ['asinh(1)', '0.8813735870195429']),
  unary('acosh', acosh, 'Undoes `cosh`.', ['acosh(2)', '1.3169578969248166']),
  unary('atanh', (x) => (Math.log1p(x) - Math.log1p(-x)) / 2, 'Undoes `tanh`.', [
    'atanh(1)',
    'Infinity',
  ]),
];
