// Written by `npm run functions` from the declarations. Do not edit.
import type { Column } from '../../column.js';
import { callColumn, type OperandArgument } from '../call.js';

/**
 * The `k` most frequent values with their counts, which are exact up to `maxItemsTracked` distinct
 * values.
 */
export function approx_top_k(
  expr: OperandArgument,
  k?: OperandArgument,
  maxItemsTracked?: OperandArgument,
): Column {
  return callColumn('approx_top_k', [expr, k, maxItemsTracked]);
}

/** A sketch of the most frequent values, to combine or to estimate from. */
export function approx_top_k_accumulate(
  expr: OperandArgument,
  maxItemsTracked?: OperandArgument,
): Column {
  return callColumn('approx_top_k_accumulate', [expr, maxItemsTracked]);
}

/** Sketches of the most frequent values, merged into one. */
export function approx_top_k_combine(
  state: OperandArgument,
  maxItemsTracked?: OperandArgument,
): Column {
  return callColumn('approx_top_k_combine', [state, maxItemsTracked]);
}

/** The `k` most frequent values of a sketch, with their counts. */
export function approx_top_k_estimate(state: OperandArgument, k?: OperandArgument): Column {
  return callColumn('approx_top_k_estimate', [state, k]);
}

/** An HLL sketch of the distinct values, in the format of Apache DataSketches. */
export function hll_sketch_agg(expr: OperandArgument, lgConfigK?: OperandArgument): Column {
  return callColumn('hll_sketch_agg', [expr, lgConfigK]);
}

/**
 * The number of distinct values that an HLL sketch has seen, as an estimate.
 * @example In SQL, SELECT hll_sketch_estimate(hll_sketch_agg(id)) FROM range(100) gives 100
 */
export function hll_sketch_estimate(expr: OperandArgument): Column {
  return callColumn('hll_sketch_estimate', [expr]);
}

/** The union of two HLL sketches. */
export function hll_union(
  first: OperandArgument,
  second: OperandArgument,
  allowDifferentLgConfigK?: OperandArgument,
): Column {
  return callColumn('hll_union', [first, second, allowDifferentLgConfigK]);
}

/** The union of HLL sketches. */
export function hll_union_agg(
  expr: OperandArgument,
  allowDifferentLgConfigK?: OperandArgument,
): Column {
  return callColumn('hll_union_agg', [expr, allowDifferentLgConfigK]);
}

/** KLL sketches merged into one. By default it has the `k` of the first. */
export function kll_merge_agg_bigint(expr: OperandArgument, k?: OperandArgument): Column {
  return callColumn('kll_merge_agg_bigint', [expr, k]);
}

/** KLL sketches merged into one. By default it has the `k` of the first. */
export function kll_merge_agg_double(expr: OperandArgument, k?: OperandArgument): Column {
  return callColumn('kll_merge_agg_double', [expr, k]);
}

/** KLL sketches merged into one. By default it has the `k` of the first. */
export function kll_merge_agg_float(expr: OperandArgument, k?: OperandArgument): Column {
  return callColumn('kll_merge_agg_float', [expr, k]);
}

/** A KLL sketch of the values, for quantiles, in the format of Apache DataSketches. */
export function kll_sketch_agg_bigint(expr: OperandArgument, k?: OperandArgument): Column {
  return callColumn('kll_sketch_agg_bigint', [expr, k]);
}

/** A KLL sketch of the values, for quantiles, in the format of Apache DataSketches. */
export function kll_sketch_agg_double(expr: OperandArgument, k?: OperandArgument): Column {
  return callColumn('kll_sketch_agg_double', [expr, k]);
}

/** A KLL sketch of the values, for quantiles, in the format of Apache DataSketches. */
export function kll_sketch_agg_float(expr: OperandArgument, k?: OperandArgument): Column {
  return callColumn('kll_sketch_agg_float', [expr, k]);
}

/** The number of values that a KLL sketch has seen. */
export function kll_sketch_get_n_bigint(sketch: OperandArgument): Column {
  return callColumn('kll_sketch_get_n_bigint', [sketch]);
}

/** The number of values that a KLL sketch has seen. */
export function kll_sketch_get_n_double(sketch: OperandArgument): Column {
  return callColumn('kll_sketch_get_n_double', [sketch]);
}

/** The number of values that a KLL sketch has seen. */
export function kll_sketch_get_n_float(sketch: OperandArgument): Column {
  return callColumn('kll_sketch_get_n_float', [sketch]);
}

/** The value at a rank from 0 to 1, or at each of an array of ranks. */
export function kll_sketch_get_quantile_bigint(
  sketch: OperandArgument,
  rank: OperandArgument,
): Column {
  return callColumn('kll_sketch_get_quantile_bigint', [sketch, rank]);
}

/** The value at a rank from 0 to 1, or at each of an array of ranks. */
export function kll_sketch_get_quantile_double(
  sketch: OperandArgument,
  rank: OperandArgument,
): Column {
  return callColumn('kll_sketch_get_quantile_double', [sketch, rank]);
}

/** The value at a rank from 0 to 1, or at each of an array of ranks. */
export function kll_sketch_get_quantile_float(
  sketch: OperandArgument,
  rank: OperandArgument,
): Column {
  return callColumn('kll_sketch_get_quantile_float', [sketch, rank]);
}

/** The share of the values that are at most this one, or at most each of an array. */
export function kll_sketch_get_rank_bigint(
  sketch: OperandArgument,
  quantile: OperandArgument,
): Column {
  return callColumn('kll_sketch_get_rank_bigint', [sketch, quantile]);
}

/** The share of the values that are at most this one, or at most each of an array. */
export function kll_sketch_get_rank_double(
  sketch: OperandArgument,
  quantile: OperandArgument,
): Column {
  return callColumn('kll_sketch_get_rank_double', [sketch, quantile]);
}

/** The share of the values that are at most this one, or at most each of an array. */
export function kll_sketch_get_rank_float(
  sketch: OperandArgument,
  quantile: OperandArgument,
): Column {
  return callColumn('kll_sketch_get_rank_float', [sketch, quantile]);
}

/** Two KLL sketches merged into one. */
export function kll_sketch_merge_bigint(left: OperandArgument, right: OperandArgument): Column {
  return callColumn('kll_sketch_merge_bigint', [left, right]);
}

/** Two KLL sketches merged into one. */
export function kll_sketch_merge_double(left: OperandArgument, right: OperandArgument): Column {
  return callColumn('kll_sketch_merge_double', [left, right]);
}

/** Two KLL sketches merged into one. */
export function kll_sketch_merge_float(left: OperandArgument, right: OperandArgument): Column {
  return callColumn('kll_sketch_merge_float', [left, right]);
}

/** A summary of a KLL sketch's size and error. */
export function kll_sketch_to_string_bigint(sketch: OperandArgument): Column {
  return callColumn('kll_sketch_to_string_bigint', [sketch]);
}

/** A summary of a KLL sketch's size and error. */
export function kll_sketch_to_string_double(sketch: OperandArgument): Column {
  return callColumn('kll_sketch_to_string_double', [sketch]);
}

/** A summary of a KLL sketch's size and error. */
export function kll_sketch_to_string_float(sketch: OperandArgument): Column {
  return callColumn('kll_sketch_to_string_float', [sketch]);
}

/** A theta sketch of the values that only the first has. */
export function theta_difference(first: OperandArgument, second: OperandArgument): Column {
  return callColumn('theta_difference', [first, second]);
}

/** A theta sketch of the values that are in both. */
export function theta_intersection(first: OperandArgument, second: OperandArgument): Column {
  return callColumn('theta_intersection', [first, second]);
}

/** The intersection of theta sketches. */
export function theta_intersection_agg(expr: OperandArgument): Column {
  return callColumn('theta_intersection_agg', [expr]);
}

/** A theta sketch of the distinct values, in the format of Apache DataSketches. */
export function theta_sketch_agg(expr: OperandArgument, lgNomEntries?: OperandArgument): Column {
  return callColumn('theta_sketch_agg', [expr, lgNomEntries]);
}

/**
 * The number of distinct values that a theta sketch stands for, as an estimate.
 * @example In SQL, SELECT theta_sketch_estimate(theta_sketch_agg(id)) FROM range(100) gives 100
 */
export function theta_sketch_estimate(expr: OperandArgument): Column {
  return callColumn('theta_sketch_estimate', [expr]);
}

/** The union of two theta sketches. */
export function theta_union(
  first: OperandArgument,
  second: OperandArgument,
  lgNomEntries?: OperandArgument,
): Column {
  return callColumn('theta_union', [first, second, lgNomEntries]);
}

/** The union of theta sketches. */
export function theta_union_agg(expr: OperandArgument, lgNomEntries?: OperandArgument): Column {
  return callColumn('theta_union_agg', [expr, lgNomEntries]);
}
