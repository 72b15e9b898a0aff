// Written by `npm run functions` from the declarations. Do not edit.
import type { Column } from '../../column.js';
import { asSeed, callColumn, type OperandArgument } from '../call.js';

/**
 * The angle with this cosine.
 * @example In SQL, acos(-1) gives 3.141592653589793
 */
export function acos(x: OperandArgument): Column {
  return callColumn('acos', [x]);
}

/**
 * Undoes `cosh`.
 * @example In SQL, acosh(2) gives 1.3169578969248166
 */
export function acosh(x: OperandArgument): Column {
  return callColumn('acosh', [x]);
}

/**
 * The angle with this sine.
 * @example In SQL, asin(1) gives 1.5707963267948966
 */
export function asin(x: OperandArgument): Column {
  return callColumn('asin', [x]);
}

/**
 * Undoes `sinh`.
 * @example In SQL, asinh(1) gives 0.8813735870195429
 */
export function asinh(x: OperandArgument): Column {
  return callColumn('asinh', [x]);
}

/**
 * The angle with this tangent.
 * @example In SQL, atan(1) gives 0.7853981633974483
 */
export function atan(x: OperandArgument): Column {
  return callColumn('atan', [x]);
}

/**
 * The angle of a point.
 * @example In SQL, atan2(0, -1) gives 3.141592653589793
 */
export function atan2(y: OperandArgument, x: OperandArgument): Column {
  return callColumn('atan2', [y, x]);
}

/**
 * Undoes `tanh`.
 * @example In SQL, atanh(1) gives Infinity
 */
export function atanh(x: OperandArgument): Column {
  return callColumn('atanh', [x]);
}

/**
 * The binary digits of a BIGINT in two's complement.
 * @example In SQL, bin(10) gives 1010
 */
export function bin(expr: OperandArgument): Column {
  return callColumn('bin', [expr]);
}

/**
 * Rounds to `scale` decimal places, half to even.
 * @example In SQL, bround(0.125, 2) gives 0.12
 */
export function bround(value: OperandArgument, scale?: OperandArgument): Column {
  return callColumn('bround', [value, scale]);
}

/**
 * The cube root.
 * @example In SQL, cbrt(-8) gives -2.0
 */
export function cbrt(x: OperandArgument): Column {
  return callColumn('cbrt', [x]);
}

/**
 * Rounds up, to a whole number or to `scale` places.
 * @example In SQL, ceil(9.1) gives 10
 */
export function ceil(value: OperandArgument, scale?: OperandArgument): Column {
  return callColumn('ceil', [value, scale]);
}

/** Rounds up, to a whole number or to `scale` places. */
export function ceiling(value: OperandArgument, scale?: OperandArgument): Column {
  return callColumn('ceiling', [value, scale]);
}

/**
 * A 64-bit number from one base to another, each from 2 to 36. It is signed if `to_base` is
 * negative.
 * @example In SQL, conv('ff', 16, 2) gives 11111111
 */
export function conv(
  num: OperandArgument,
  fromBase: OperandArgument,
  toBase: OperandArgument,
): Column {
  return callColumn('conv', [num, fromBase, toBase]);
}

/**
 * The cosine of an angle in radians.
 * @example In SQL, cos(pi()) gives -1.0
 */
export function cos(x: OperandArgument): Column {
  return callColumn('cos', [x]);
}

/**
 * The hyperbolic cosine.
 * @example In SQL, cosh(1) gives 1.543080634815244
 */
export function cosh(x: OperandArgument): Column {
  return callColumn('cosh', [x]);
}

/**
 * The cotangent.
 * @example In SQL, cot(0) gives Infinity
 */
export function cot(x: OperandArgument): Column {
  return callColumn('cot', [x]);
}

/**
 * The cosecant.
 * @example In SQL, csc(pi() / 2) gives 1.0
 */
export function csc(x: OperandArgument): Column {
  return callColumn('csc', [x]);
}

/**
 * Radians as degrees.
 * @example In SQL, degrees(pi()) gives 180.0
 */
export function degrees(x: OperandArgument): Column {
  return callColumn('degrees', [x]);
}

/**
 * The base of natural logarithms.
 * @example In SQL, e() gives 2.718281828459045
 */
export function e(): Column {
  return callColumn('e', []);
}

/**
 * e to a power.
 * @example In SQL, exp(2) gives 7.38905609893065
 */
export function exp(x: OperandArgument): Column {
  return callColumn('exp', [x]);
}

/**
 * `exp(x) - 1`, precise near zero.
 * @example In SQL, expm1(1E-20) gives 1.0E-20
 */
export function expm1(x: OperandArgument): Column {
  return callColumn('expm1', [x]);
}

/**
 * The product of the numbers from 1 to `n`, or NULL unless `n` is from 0 to 20.
 * @example In SQL, factorial(20) gives 2432902008176640000
 */
export function factorial(n: OperandArgument): Column {
  return callColumn('factorial', [n]);
}

/**
 * Rounds down, to a whole number or to `scale` places.
 * @example In SQL, floor(-1.5D) gives -2
 */
export function floor(value: OperandArgument, scale?: OperandArgument): Column {
  return callColumn('floor', [value, scale]);
}

/**
 * The greatest of the arguments that are not NULL.
 * @example In SQL, greatest(1, NULL, 2.5) gives 2.5
 */
export function greatest(first: OperandArgument, ...others: OperandArgument[]): Column {
  return callColumn('greatest', [first, ...others]);
}

/**
 * `sqrt(x * x + y * y)`.
 * @example In SQL, hypot(6, 8) gives 10.0
 */
export function hypot(x: OperandArgument, y: OperandArgument): Column {
  return callColumn('hypot', [x, y]);
}

/**
 * The least of the arguments that are not NULL.
 * @example In SQL, least('pear', NULL, 'fig') gives fig
 */
export function least(first: OperandArgument, ...others: OperandArgument[]): Column {
  return callColumn('least', [first, ...others]);
}

/**
 * The natural logarithm.
 * @example In SQL, ln(e()) gives 1.0
 */
export function ln(x: OperandArgument): Column {
  return callColumn('ln', [x]);
}

/**
 * The logarithm to base 10.
 * @example In SQL, log10(1000) gives 3.0
 */
export function log10(x: OperandArgument): Column {
  return callColumn('log10', [x]);
}

/**
 * `ln(1 + x)`, precise near zero.
 * @example In SQL, log1p(-1) gives NULL
 */
export function log1p(x: OperandArgument): Column {
  return callColumn('log1p', [x]);
}

/**
 * The logarithm to base 2.
 * @example In SQL, log2(1024) gives 10.0
 */
export function log2(x: OperandArgument): Column {
  return callColumn('log2', [x]);
}

/**
 * Half a turn, in radians.
 * @example In SQL, pi() gives 3.141592653589793
 */
export function pi(): Column {
  return callColumn('pi', []);
}

/**
 * A number to a power.
 * @example In SQL, pow(2, -2) gives 0.25
 */
export function power(base: OperandArgument, exponent: OperandArgument): Column {
  return callColumn('power', [base, exponent]);
}

/** A number to a power. */
export function pow(base: OperandArgument, exponent: OperandArgument): Column {
  return callColumn('power', [base, exponent]);
}

/**
 * Degrees as radians.
 * @example In SQL, radians(90) gives 1.5707963267948966
 */
export function radians(x: OperandArgument): Column {
  return callColumn('radians', [x]);
}

/**
 * A random number from 0 up to 1, uniformly distributed.
 * @example In SQL, rand(1) gives 0.6363787615254752
 */
export function rand(seed?: OperandArgument): Column {
  return callColumn('rand', [asSeed(seed)]);
}

/** A random number from 0 up to 1, uniformly distributed. */
export function random(seed?: OperandArgument): Column {
  return callColumn('random', [asSeed(seed)]);
}

/**
 * A random number from the standard normal distribution.
 * @example In SQL, randn(0) gives 1.6034991609278433
 */
export function randn(seed?: OperandArgument): Column {
  return callColumn('randn', [asSeed(seed)]);
}

/**
 * A random string of ASCII letters and digits.
 * @example In SQL, randstr(5, 1) gives fYxVf
 */
export function randstr(length: OperandArgument, seed?: OperandArgument): Column {
  return callColumn('randstr', [length, asSeed(seed)]);
}

/**
 * Rounds to a whole number, half to even.
 * @example In SQL, rint(2.5) gives 2.0
 */
export function rint(x: OperandArgument): Column {
  return callColumn('rint', [x]);
}

/**
 * Rounds to `scale` decimal places, half away from zero.
 * @example In SQL, round(-2.5) gives -3
 */
export function round(value: OperandArgument, scale?: OperandArgument): Column {
  return callColumn('round', [value, scale]);
}

/**
 * The secant.
 * @example In SQL, sec(pi()) gives -1.0
 */
export function sec(x: OperandArgument): Column {
  return callColumn('sec', [x]);
}

/**
 * -1.0, 0.0 or 1.0, as a number or an interval is negative, zero or positive.
 * @example In SQL, signum(-12) gives -1.0
 */
export function signum(x: OperandArgument): Column {
  return callColumn('signum', [x]);
}

/** -1.0, 0.0 or 1.0, as a number or an interval is negative, zero or positive. */
export function sign(x: OperandArgument): Column {
  return callColumn('sign', [x]);
}

/**
 * The sine of an angle in radians.
 * @example In SQL, sin(pi() / 2) gives 1.0
 */
export function sin(x: OperandArgument): Column {
  return callColumn('sin', [x]);
}

/**
 * The hyperbolic sine.
 * @example In SQL, sinh(1) gives 1.1752011936438014
 */
export function sinh(x: OperandArgument): Column {
  return callColumn('sinh', [x]);
}

/**
 * The square root.
 * @example In SQL, sqrt(2.25) gives 1.5
 */
export function sqrt(x: OperandArgument): Column {
  return callColumn('sqrt', [x]);
}

/**
 * The tangent of an angle in radians.
 * @example In SQL, tan(1) gives 1.5574077246549023
 */
export function tan(x: OperandArgument): Column {
  return callColumn('tan', [x]);
}

/**
 * The hyperbolic tangent.
 * @example In SQL, tanh(100) gives 1.0
 */
export function tanh(x: OperandArgument): Column {
  return callColumn('tanh', [x]);
}

/**
 * A random number between two bounds, of their type.
 * @example In SQL, uniform(1, 10, 0) gives 7
 */
export function uniform(
  min: OperandArgument,
  max: OperandArgument,
  seed?: OperandArgument,
): Column {
  return callColumn('uniform', [min, max, asSeed(seed)]);
}

/**
 * A random UUID.
 * @example In SQL, uuid(1) gives 1ced31d7-59ef-4bbc-aaf6-d506ef49e4d2
 */
export function uuid(seed?: OperandArgument): Column {
  return callColumn('uuid', [asSeed(seed)]);
}

/** The mean of the vectors, element by element. */
export function vector_avg(vector: OperandArgument): Column {
  return callColumn('vector_avg', [vector]);
}

/**
 * The cosine of the angle between two vectors, or NULL if one has no length.
 * @example In SQL, vector_cosine_similarity(array(1F, 0F), array(6F, 8F)) gives 0.6
 */
export function vector_cosine_similarity(vector: OperandArgument, other: OperandArgument): Column {
  return callColumn('vector_cosine_similarity', [vector, other]);
}

/**
 * The dot product of two vectors.
 * @example In SQL, vector_inner_product(array(1F, 2F), array(3F, 4F)) gives 11.0
 */
export function vector_inner_product(vector: OperandArgument, other: OperandArgument): Column {
  return callColumn('vector_inner_product', [vector, other]);
}

/**
 * The Euclidean distance between two vectors.
 * @example In SQL, vector_l2_distance(array(1F, 1F), array(7F, 9F)) gives 10.0
 */
export function vector_l2_distance(vector: OperandArgument, other: OperandArgument): Column {
  return callColumn('vector_l2_distance', [vector, other]);
}

/**
 * The norm of degree 1, 2 or infinity.
 * @example In SQL, vector_norm(array(6F, -8F), 1F) gives 14.0
 */
export function vector_norm(vector: OperandArgument, degree?: OperandArgument): Column {
  return callColumn('vector_norm', [vector, degree]);
}

/**
 * The vector divided by its norm, or NULL if its elements are all zero.
 * @example In SQL, vector_normalize(array(6F, -8F)) gives [0.6,-0.8]
 */
export function vector_normalize(vector: OperandArgument, degree?: OperandArgument): Column {
  return callColumn('vector_normalize', [vector, degree]);
}

/** The sum of the vectors, element by element. */
export function vector_sum(vector: OperandArgument): Column {
  return callColumn('vector_sum', [vector]);
}

/**
 * Which of `count` equal buckets between two bounds holds a value, counting from 1.
 * @example In SQL, width_bucket(35, 0, 100, 10) gives 4
 */
export function width_bucket(
  value: OperandArgument,
  min: OperandArgument,
  max: OperandArgument,
  count: OperandArgument,
): Column {
  return callColumn('width_bucket', [value, min, max, count]);
}
