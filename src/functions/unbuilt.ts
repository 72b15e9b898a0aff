/** The built-in functions of Spark 4.1 that have no declaration. A declaration hides its name here. */

const NAMES = `
  != <> || case
  aes_decrypt aes_encrypt aggregate approx_count_distinct approx_percentile approx_top_k
  approx_top_k_accumulate approx_top_k_combine approx_top_k_estimate array_append array_compact
  array_distinct array_except array_insert array_intersect array_join array_max array_min
  array_position array_prepend array_remove array_repeat array_size array_sort array_union
  arrays_overlap arrays_zip ascii base64 bin bit_and bit_or bit_xor bitmap_and_agg
  bitmap_bit_position bitmap_bucket_number bitmap_construct_agg bitmap_count bitmap_or_agg cast
  char chr collate collation conv convert_timezone count_min_sketch crc32 current_time
  current_user date_format date_from_unix_date dayname decode elt encode exists filter
  find_in_set flatten forall format_number format_string from_avro from_csv from_json
  from_protobuf from_unixtime from_utc_timestamp from_xml get_json_object hash
  histogram_numeric hll_sketch_agg hll_sketch_estimate hll_union hll_union_agg initcap
  input_file_block_length input_file_block_start input_file_name is_valid_utf8 is_variant_null
  java_method json_array_length json_object_keys json_tuple kll_merge_agg_bigint
  kll_merge_agg_double kll_merge_agg_float kll_sketch_agg_bigint kll_sketch_agg_double
  kll_sketch_agg_float kll_sketch_get_n_bigint kll_sketch_get_n_double kll_sketch_get_n_float
  kll_sketch_get_quantile_bigint kll_sketch_get_quantile_double kll_sketch_get_quantile_float
  kll_sketch_get_rank_bigint kll_sketch_get_rank_double kll_sketch_get_rank_float
  kll_sketch_merge_bigint kll_sketch_merge_double kll_sketch_merge_float
  kll_sketch_to_string_bigint kll_sketch_to_string_double kll_sketch_to_string_float levenshtein
  listagg luhn_check make_dt_interval make_interval make_time make_timestamp
  make_timestamp_ltz make_timestamp_ntz make_valid_utf8 make_ym_interval map_concat
  map_contains_key map_entries map_filter map_from_entries map_keys map_values map_zip_with mask
  md5 median mode monthname months_between next_day overlay parse_json parse_url percentile
  percentile_approx percentile_cont percentile_disc printf quote randstr
  reduce reflect regexp regexp_count regexp_extract regexp_extract_all regexp_instr regexp_like
  regexp_replace regexp_substr regr_avgx regr_avgy regr_count regr_intercept regr_r2 regr_slope
  regr_sxx regr_sxy regr_syy reverse rlike schema_of_avro schema_of_csv schema_of_json
  schema_of_variant schema_of_variant_agg schema_of_xml sentences session_user session_window sha
  sha1 sha2 shuffle slice soundex space spark_partition_id split split_part
  st_asbinary st_geogfromwkb st_geomfromwkb st_setsrid st_srid str_to_map string_agg
  theta_difference theta_intersection theta_intersection_agg theta_sketch_agg
  theta_sketch_estimate theta_union theta_union_agg time_diff time_trunc
  to_avro to_binary to_char to_csv to_json to_number
  to_protobuf to_time to_unix_timestamp to_utc_timestamp to_varchar to_variant_object to_xml
  transform_keys transform_values translate try_aes_decrypt try_make_interval try_make_timestamp
  try_make_timestamp_ltz try_make_timestamp_ntz try_parse_json try_parse_url try_reflect
  try_to_binary try_to_date try_to_number try_to_time try_to_timestamp try_url_decode
  try_validate_utf8 try_variant_get unbase64 unhex unix_date unix_micros unix_millis unix_seconds
  unix_timestamp url_decode url_encode user uuid validate_utf8 variant_explode
  variant_explode_outer variant_get version when window window_time xpath xpath_boolean
  xpath_double xpath_float xpath_int xpath_long xpath_number xpath_short xpath_string xxhash64
  zip_with
`;

/** Whether Spark has a function of this name, given that the registry has none. */
export function isUnbuiltFunction(name: string): boolean {
  return NAMES.trim().split(/\s+/).includes(name.toLowerCase());
}
