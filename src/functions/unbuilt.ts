/** The built-in functions of Spark 4.1 that are not built. */

const NAMES = new Set([
  ...['java_method', 'reflect', 'try_reflect'],
  ...['from_avro', 'to_avro', 'schema_of_avro', 'from_protobuf', 'to_protobuf'],
  ...['collate', 'collation'],
  ...['st_asbinary', 'st_geogfromwkb', 'st_geomfromwkb', 'st_setsrid', 'st_srid'],
  ...['approx_top_k', 'approx_top_k_accumulate', 'approx_top_k_combine', 'approx_top_k_estimate'],
  ...['hll_sketch_agg', 'hll_sketch_estimate', 'hll_union', 'hll_union_agg'],
  ...['theta_sketch_agg', 'theta_sketch_estimate', 'theta_union', 'theta_union_agg'],
  ...['theta_difference', 'theta_intersection', 'theta_intersection_agg'],
  ...['kll_merge_agg', 'kll_sketch_agg', 'kll_sketch_merge', 'kll_sketch_to_string']
    .concat('kll_sketch_get_n', 'kll_sketch_get_quantile', 'kll_sketch_get_rank')
    .flatMap((stem) => ['bigint', 'double', 'float'].map((type) => `${stem}_${type}`)),
]);

export function isUnbuiltFunction(name: string): boolean {
  return NAMES.has(name.toLowerCase());
}
