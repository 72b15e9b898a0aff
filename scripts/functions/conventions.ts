/**
 * How PySpark reads the arguments of its functions. A string is the name of a column, except at
 * the positions listed here, counted from 0.
 */

/** How a wrapper reads an argument. */
export type Reading = 'operand' | 'value' | 'schema' | 'options' | 'seed';

const VALUES: readonly (readonly [positions: readonly number[], names: string])[] = [
  [
    [0],
    `concat_ws date_trunc format_string locate raise_error schema_of_csv schema_of_json
     schema_of_xml`,
  ],
  [
    [1],
    `array_append array_contains array_position array_prepend array_remove assert_true collate
     date_format decode element_at encode from_unixtime from_utc_timestamp get_json_object instr
     listagg map_contains_key next_day regexp_extract session_window split string_agg
     substring_index to_date to_timestamp to_utc_timestamp trunc unix_timestamp`,
  ],
  [[2], 'array_insert lag lead lpad rpad'],
  [[1, 2], 'array_join regexp_replace translate try_variant_get variant_get'],
  [[1, 2, 3], 'window'],
];

/** Every argument after the first is a value. */
const VALUE_LISTS = ['json_tuple'];

const SCHEMAS: Readonly<Record<string, number>> = { from_csv: 1, from_json: 1, from_xml: 1 };

const OPTIONS: Readonly<Record<string, number>> = {
  from_csv: 2,
  from_json: 2,
  from_xml: 2,
  schema_of_csv: 1,
  schema_of_json: 1,
  schema_of_xml: 1,
  to_csv: 1,
  to_json: 1,
  to_xml: 1,
};

/** A seed that is left out is drawn once, so that each action on a DataFrame sees the same values. */
const SEEDS: Readonly<Record<string, number>> = {
  rand: 0,
  randn: 0,
  random: 0,
  randstr: 1,
  shuffle: 1,
  uniform: 2,
  uuid: 0,
};

/** PySpark's functions that call a SQL function of another name, which shows in the column's. */
const CALLED_NAMES: Readonly<Record<string, string>> = { mean: 'avg', pow: 'power' };

function valuePositions(name: string): readonly number[] {
  return VALUES.find(([, names]) => names.split(/\s+/).includes(name))?.[0] ?? [];
}

export function readingOf(name: string, position: number): Reading {
  if (SEEDS[name] === position) return 'seed';
  if (SCHEMAS[name] === position) return 'schema';
  if (OPTIONS[name] === position) return 'options';
  if (VALUE_LISTS.includes(name) && position > 0) return 'value';
  return valuePositions(name).includes(position) ? 'value' : 'operand';
}

/** From this position on, all arguments are read alike. */
export function uniformFrom(name: string): number {
  return VALUE_LISTS.includes(name) ? 1 : Math.max(-1, ...valuePositions(name)) + 1;
}

export function calledName(name: string): string {
  return CALLED_NAMES[name] ?? name;
}
