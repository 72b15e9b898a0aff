// Written by `npm run functions` from the declarations. Do not edit.
import type { Column } from '../../column.js';
import type { Applied, CallName } from '../../typing/columns.js';
import { asValue, callColumn, type OperandArgument, spread, type ValueArgument } from '../call.js';

/**
 * The value of some row; with `isIgnoreNull`, one that is not NULL if there is any.
 * @example In SQL, SELECT any_value(x) IGNORE NULLS FROM VALUES (NULL), (5) t(x) gives 5
 */
export function any_value<Operand extends OperandArgument>(
  expr: Operand,
  isIgnoreNull?: OperandArgument,
): Column<CallName, Applied<'extreme', Operand>> {
  return callColumn('any_value', [expr, isIgnoreNull]);
}

/** The number of distinct values by HyperLogLog++, by default with a standard deviation of 5%. */
export function approx_count_distinct(
  expr: OperandArgument,
  relativeSD?: OperandArgument,
): Column<CallName, number> {
  return callColumn('approx_count_distinct', [expr, relativeSD]);
}

/**
 * The mean of the values. That of decimals has four more digits after the point.
 * @example In SQL, SELECT avg(x) FROM VALUES (1), (2), (NULL) t(x) gives 1.5
 */
export function avg<Operand extends OperandArgument>(
  expr: Operand,
): Column<CallName, Applied<'mean', Operand>> {
  return callColumn('avg', [expr]);
}

/** The mean of the values. That of decimals has four more digits after the point. */
export function mean<Operand extends OperandArgument>(
  expr: Operand,
): Column<CallName, Applied<'mean', Operand>> {
  return callColumn('avg', [expr]);
}

/**
 * The bits that are set in all the values.
 * @example In SQL, SELECT bit_and(x) FROM VALUES (12), (NULL), (10) t(x) gives 8
 */
export function bit_and(expr: OperandArgument): Column {
  return callColumn('bit_and', [expr]);
}

/**
 * The bits that are set in any of the values.
 * @example In SQL, SELECT bit_or(x) FROM VALUES (12), (NULL), (10) t(x) gives 14
 */
export function bit_or(expr: OperandArgument): Column {
  return callColumn('bit_or', [expr]);
}

/**
 * The bits that are set in an odd number of the values.
 * @example In SQL, SELECT bit_xor(x) FROM VALUES (12), (NULL), (10) t(x) gives 6
 */
export function bit_xor(expr: OperandArgument): Column {
  return callColumn('bit_xor', [expr]);
}

/**
 * Whether all the values are true.
 * @example In SQL, SELECT bool_and(x) FROM VALUES (true), (NULL), (false) t(x) gives false
 */
export function bool_and(expr: OperandArgument): Column {
  return callColumn('bool_and', [expr]);
}

/** Whether all the values are true. */
export function every(expr: OperandArgument): Column {
  return callColumn('every', [expr]);
}

/**
 * Whether any of the values is true.
 * @example In SQL, SELECT bool_or(x) FROM VALUES (true), (NULL), (false) t(x) gives true
 */
export function bool_or(expr: OperandArgument): Column {
  return callColumn('bool_or', [expr]);
}

/** Whether any of the values is true. */
export function some(expr: OperandArgument): Column {
  return callColumn('some', [expr]);
}

/** Whether any of the values is true. */
export function any(expr: OperandArgument): Column {
  return callColumn('any', [expr]);
}

/**
 * An array of the values that are not NULL.
 * @example In SQL, SELECT collect_list(x) FROM VALUES (2), (NULL), (1), (2) t(x) gives [2,1,2]
 */
export function collect_list(expr: OperandArgument): Column<CallName, unknown[]> {
  return callColumn('collect_list', [expr]);
}

/** An array of the values that are not NULL. */
export function array_agg(expr: OperandArgument): Column {
  return callColumn('array_agg', [expr]);
}

/**
 * An array of the distinct values that are not NULL, in no promised order.
 * @example In SQL, SELECT collect_set(x) FROM VALUES (1), (NULL), (2), (1) t(x) gives [1,2]
 */
export function collect_set(expr: OperandArgument): Column<CallName, unknown[]> {
  return callColumn('collect_set', [expr]);
}

/**
 * Pearson's coefficient of correlation.
 * @example In SQL, SELECT corr(x, y) FROM VALUES (1, 8), (3, 2) t(x, y) gives -1.0
 */
export function corr(
  expr1: OperandArgument,
  expr2: OperandArgument,
): Column<CallName, number | null> {
  return callColumn('corr', [expr1, expr2]);
}

/** The number of rows in which no argument is NULL. `count(*)` counts every row. */
export function count(...expr: OperandArgument[]): Column<CallName, number> {
  return callColumn('count', [...spread(expr)]);
}

/**
 * The number of rows for which the condition is true.
 * @example In SQL, SELECT count_if(x > 1) FROM VALUES (1), (2), (NULL), (3) t(x) gives 2
 */
export function count_if(expr: OperandArgument): Column<CallName, number> {
  return callColumn('count_if', [expr]);
}

/** A count-min sketch of the values, in the format that Spark's `CountMinSketch` reads. */
export function count_min_sketch(
  column: OperandArgument,
  epsilon: OperandArgument,
  confidence: OperandArgument,
  seed: OperandArgument,
): Column {
  return callColumn('count_min_sketch', [column, epsilon, confidence, seed]);
}

/**
 * The covariance of a whole population of pairs.
 * @example In SQL, SELECT covar_pop(x, y) FROM VALUES (1, 8), (3, 2) t(x, y) gives -3.0
 */
export function covar_pop(expr1: OperandArgument, expr2: OperandArgument): Column {
  return callColumn('covar_pop', [expr1, expr2]);
}

/**
 * The covariance of a sample of pairs.
 * @example In SQL, SELECT covar_samp(x, y) FROM VALUES (1, 8), (3, 2) t(x, y) gives -6.0
 */
export function covar_samp(expr1: OperandArgument, expr2: OperandArgument): Column {
  return callColumn('covar_samp', [expr1, expr2]);
}

/** The value of the first row; with `isIgnoreNull`, the first that is not NULL. */
export function first<Operand extends OperandArgument>(
  expr: Operand,
  isIgnoreNull?: OperandArgument,
): Column<CallName, Applied<'extreme', Operand>> {
  return callColumn('first', [expr, isIgnoreNull]);
}

/** The value of the first row; with `isIgnoreNull`, the first that is not NULL. */
export function first_value(expr: OperandArgument, isIgnoreNull?: OperandArgument): Column {
  return callColumn('first_value', [expr, isIgnoreNull]);
}

/** Up to `nb` bins of uneven width, each with its center `x` and its height `y`. */
export function histogram_numeric(col: OperandArgument, nb: OperandArgument): Column {
  return callColumn('histogram_numeric', [col, nb]);
}

/**
 * The excess kurtosis of a population, or NULL if its values are all equal.
 * @example In SQL, SELECT kurtosis(x) FROM VALUES (2), (6) t(x) gives -2.0
 */
export function kurtosis(expr: OperandArgument): Column {
  return callColumn('kurtosis', [expr]);
}

/** The value of the last row; with `isIgnoreNull`, the last that is not NULL. */
export function last<Operand extends OperandArgument>(
  expr: Operand,
  isIgnoreNull?: OperandArgument,
): Column<CallName, Applied<'extreme', Operand>> {
  return callColumn('last', [expr, isIgnoreNull]);
}

/** The value of the last row; with `isIgnoreNull`, the last that is not NULL. */
export function last_value(expr: OperandArgument, isIgnoreNull?: OperandArgument): Column {
  return callColumn('last_value', [expr, isIgnoreNull]);
}

/** The values that are not NULL, joined by the delimiter. */
export function listagg(expr: OperandArgument, delimiter?: ValueArgument): Column {
  return callColumn('listagg', [expr, asValue(delimiter)]);
}

/** The values that are not NULL, joined by the delimiter. */
export function string_agg(expr: OperandArgument, delimiter?: ValueArgument): Column {
  return callColumn('string_agg', [expr, asValue(delimiter)]);
}

/**
 * The greatest value. NaN is greater than any other number.
 * @example In SQL, SELECT max(x) FROM VALUES ('pear'), ('fig') t(x) gives pear
 */
export function max<Operand extends OperandArgument>(
  expr: Operand,
): Column<CallName, Applied<'extreme', Operand>> {
  return callColumn('max', [expr]);
}

/**
 * The `x` of the row with the greatest `y`.
 * @example In SQL, SELECT max_by(x, y) FROM VALUES ('a', 2), ('b', 1), ('c', NULL) t(x, y) gives a
 */
export function max_by(x: OperandArgument, y: OperandArgument): Column {
  return callColumn('max_by', [x, y]);
}

/**
 * The middle value, or the mean of the two in the middle.
 * @example In SQL, SELECT median(x) FROM VALUES (1), (3), (NULL), (4), (8) t(x) gives 3.5
 */
export function median(col: OperandArgument): Column {
  return callColumn('median', [col]);
}

/**
 * The least value.
 * @example In SQL, SELECT min(x) FROM VALUES (3), (NULL), (-1) t(x) gives -1
 */
export function min<Operand extends OperandArgument>(
  expr: Operand,
): Column<CallName, Applied<'extreme', Operand>> {
  return callColumn('min', [expr]);
}

/**
 * The `x` of the row with the least `y`.
 * @example In SQL, SELECT min_by(x, y) FROM VALUES ('a', 2), ('b', 1), ('c', NULL) t(x, y) gives b
 */
export function min_by(x: OperandArgument, y: OperandArgument): Column {
  return callColumn('min_by', [x, y]);
}

/**
 * The most frequent value. Of those that tie, `deterministic` picks the least, and WITHIN GROUP
 * the first.
 * @example In SQL, SELECT mode(x) FROM VALUES (1), (2), (2), (NULL) t(x) gives 2
 */
export function mode(col?: OperandArgument, deterministic?: OperandArgument): Column {
  return callColumn('mode', [col, deterministic]);
}

/** The interpolated percentile, or an array of them. A row counts `frequency` times. */
export function percentile(
  col: OperandArgument,
  percentage: OperandArgument,
  frequency?: OperandArgument,
): Column {
  return callColumn('percentile', [col, percentage, frequency]);
}

/** A value whose rank is within `1 / accuracy` of the percentage, or an array of them. */
export function percentile_approx(
  col: OperandArgument,
  percentage: OperandArgument,
  accuracy?: OperandArgument,
): Column {
  return callColumn('percentile_approx', [col, percentage, accuracy]);
}

/** A value whose rank is within `1 / accuracy` of the percentage, or an array of them. */
export function approx_percentile(
  col: OperandArgument,
  percentage: OperandArgument,
  accuracy?: OperandArgument,
): Column {
  return callColumn('approx_percentile', [col, percentage, accuracy]);
}

/** The interpolated percentile of the sort key. */
export function percentile_cont(percentage: OperandArgument): Column {
  return callColumn('percentile_cont', [percentage]);
}

/** The first sort key by which that share of the rows has been reached. */
export function percentile_disc(percentage: OperandArgument): Column {
  return callColumn('percentile_disc', [percentage]);
}

/**
 * The mean of the points' `x`.
 * @example In SQL, SELECT regr_avgx(y, x) FROM VALUES (3, 1), (7, 3), (NULL, 9) t(y, x) gives 2.0
 */
export function regr_avgx(y: OperandArgument, x: OperandArgument): Column {
  return callColumn('regr_avgx', [y, x]);
}

/**
 * The mean of the points' `y`.
 * @example In SQL, SELECT regr_avgy(y, x) FROM VALUES (3, 1), (7, 3), (NULL, 9) t(y, x) gives 5.0
 */
export function regr_avgy(y: OperandArgument, x: OperandArgument): Column {
  return callColumn('regr_avgy', [y, x]);
}

/**
 * The number of points.
 * @example In SQL, SELECT regr_count(y, x) FROM VALUES (3, 1), (7, 3), (NULL, 9) t(y, x) gives 2
 */
export function regr_count(y: OperandArgument, x: OperandArgument): Column {
  return callColumn('regr_count', [y, x]);
}

/** The `y` at which the line that best fits the points has an `x` of zero. */
export function regr_intercept(y: OperandArgument, x: OperandArgument): Column {
  return callColumn('regr_intercept', [y, x]);
}

/**
 * The share of the variance that the line explains.
 * @example In SQL, SELECT regr_r2(y, x) FROM VALUES (3, 1), (7, 3), (NULL, 9) t(y, x) gives 1.0
 */
export function regr_r2(y: OperandArgument, x: OperandArgument): Column {
  return callColumn('regr_r2', [y, x]);
}

/**
 * The slope of the line that best fits the points, or NULL if `x` never varies.
 * @example In SQL, SELECT regr_slope(y, x) FROM VALUES (3, 1), (7, 3), (NULL, 9) t(y, x) gives 2.0
 */
export function regr_slope(y: OperandArgument, x: OperandArgument): Column {
  return callColumn('regr_slope', [y, x]);
}

/**
 * The sum of the squared distances of `x` from its mean.
 * @example In SQL, SELECT regr_sxx(y, x) FROM VALUES (3, 1), (7, 3), (NULL, 9) t(y, x) gives 2.0
 */
export function regr_sxx(y: OperandArgument, x: OperandArgument): Column {
  return callColumn('regr_sxx', [y, x]);
}

/**
 * The sum of the products of the distances of `x` and `y` from their means.
 * @example In SQL, SELECT regr_sxy(y, x) FROM VALUES (3, 1), (7, 3), (NULL, 9) t(y, x) gives 4.0
 */
export function regr_sxy(y: OperandArgument, x: OperandArgument): Column {
  return callColumn('regr_sxy', [y, x]);
}

/**
 * The sum of the squared distances of `y` from its mean.
 * @example In SQL, SELECT regr_syy(y, x) FROM VALUES (3, 1), (7, 3), (NULL, 9) t(y, x) gives 8.0
 */
export function regr_syy(y: OperandArgument, x: OperandArgument): Column {
  return callColumn('regr_syy', [y, x]);
}

/**
 * The skewness of a population, or NULL if its values are all equal.
 * @example In SQL, SELECT round(skewness(x), 4) FROM VALUES (2), (4), (9) t(x) gives 0.4703
 */
export function skewness(expr: OperandArgument): Column {
  return callColumn('skewness', [expr]);
}

/**
 * The standard deviation of a whole population.
 * @example In SQL, SELECT stddev_pop(x) FROM VALUES (2), (6) t(x) gives 2.0
 */
export function stddev_pop(expr: OperandArgument): Column<CallName, number | null> {
  return callColumn('stddev_pop', [expr]);
}

/**
 * The standard deviation of a sample.
 * @example In SQL, SELECT stddev(x) FROM VALUES (2), (4), (9) t(x) gives 3.605551275463989
 */
export function stddev_samp(expr: OperandArgument): Column<CallName, number | null> {
  return callColumn('stddev_samp', [expr]);
}

/** The standard deviation of a sample. */
export function stddev(expr: OperandArgument): Column<CallName, number | null> {
  return callColumn('stddev', [expr]);
}

/** The standard deviation of a sample. */
export function std(expr: OperandArgument): Column {
  return callColumn('std', [expr]);
}

/**
 * The total of the values, or NULL if there are none.
 * @example In SQL, SELECT sum(x) FROM VALUES (1.25), (NULL), (2.50) t(x) gives 3.75
 */
export function sum<Operand extends OperandArgument>(
  expr: Operand,
): Column<CallName, Applied<'sum', Operand>> {
  return callColumn('sum', [expr]);
}

/** Like `avg`, but NULL when the total or the mean overflows. */
export function try_avg(expr: OperandArgument): Column {
  return callColumn('try_avg', [expr]);
}

/**
 * Like `sum`, but NULL when the total overflows.
 * @example In SQL, SELECT try_sum(x) FROM VALUES (9223372036854775807), (1) t(x) gives NULL
 */
export function try_sum(expr: OperandArgument): Column {
  return callColumn('try_sum', [expr]);
}

/**
 * The variance of a whole population.
 * @example In SQL, SELECT var_pop(x) FROM VALUES (2), (6) t(x) gives 4.0
 */
export function var_pop(expr: OperandArgument): Column<CallName, number | null> {
  return callColumn('var_pop', [expr]);
}

/**
 * The variance of a sample.
 * @example In SQL, SELECT var_samp(x) FROM VALUES (2), (4), (9) t(x) gives 13.0
 */
export function var_samp(expr: OperandArgument): Column<CallName, number | null> {
  return callColumn('var_samp', [expr]);
}

/** The variance of a sample. */
export function variance(expr: OperandArgument): Column<CallName, number | null> {
  return callColumn('variance', [expr]);
}
