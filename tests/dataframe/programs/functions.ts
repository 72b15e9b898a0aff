export default {
  text: ({ F, staff }) =>
    staff.select(
      F.concat('name', F.lit('-'), 'dept'),
      F.concat_ws('/', 'name', 'age'),
      F.lpad('name', 4, '*'),
      F.length('name'),
      F.substring('name', 1, 2),
      F.instr('name', 'd'),
      F.locate('d', 'name'),
      F.trim('name'),
    ),
  'more text': ({ F, staff }) =>
    staff.select(
      F.format_string('%s:%d', 'name', 'id'),
      F.translate('name', 'Ad', 'xy'),
      F.substring_index('name', 'd', 1),
      F.repeat('name', 'id'),
      F.initcap('name'),
      F.format_number('pay', 1),
      F.replace('name', F.lit('d')),
    ),
  'regular expressions': ({ F, staff }) =>
    staff.select(
      F.split('name', 'd'),
      F.regexp_replace('name', '[a-d]', '_'),
      F.regexp_extract('name', '(.)(.)', 2),
      F.regexp_extract_all('name', F.lit('(.)')),
    ),
  numbers: ({ F, staff }) =>
    staff.select(
      F.round('pay', -2),
      F.round('pay'),
      F.pow('id', 2),
      F.power(2, 'id'),
      F.floor('pay'),
      F.abs('id'),
      F.pmod('id', 3),
      F.negate('id'),
      F.greatest('id', 'age'),
    ),
  'logarithms and random numbers': ({ spark, F }) =>
    spark
      .range(1, 3)
      .select(F.log('id'), F.log(2.5, 'id'), F.sqrt('id'), F.rand(3), F.signum('id'), F.ceil('id')),
  conditionals: ({ F, gaps }) =>
    gaps.select(
      F.coalesce('n', F.lit(0)),
      F.nvl('s', F.lit('-')),
      F.nanvl('x', 'n'),
      F.isnull('s'),
      F.nullif('n', F.lit(1)),
    ),
  dates: ({ F, sales }) =>
    sales.select(
      F.date_format('day', 'dd/MM'),
      F.date_add('day', 'qty'),
      F.add_months('day', 1),
      F.trunc('day', 'month'),
      F.date_trunc('week', 'day'),
      F.datediff('day', F.lit('2024-01-01')),
      F.next_day('day', 'Mon'),
      F.year('day'),
    ),
  times: ({ F, sales }) =>
    sales
      .limit(1)
      .select(
        F.to_date(F.lit('03.02.2024'), 'dd.MM.yyyy'),
        F.to_timestamp('day'),
        F.unix_timestamp('day'),
        F.from_unixtime('qty'),
        F.from_utc_timestamp('day', 'Asia/Tokyo'),
        F.months_between('day', 'day'),
      ),
  'units of time': ({ F, sales }) =>
    sales
      .limit(1)
      .select(
        F.timestamp_add('HOUR', 'qty', 'day'),
        F.timestamp_diff('day', 'day', F.lit('2024-03-01')),
        F.extract(F.lit('year'), 'day'),
        F.date_part(F.lit('month'), 'day'),
      ),
  arrays: ({ F, nested }) =>
    nested.select(
      F.array(['id', 'id']),
      F.array_contains('list', 1),
      F.size('list'),
      F.element_at('list', 1),
      F.sort_array('list', false),
      F.array_join('list', '-'),
      F.slice('list', 1, 2),
      F.array_append('list', 9),
    ),
  'maps and structs': ({ F, nested }) =>
    nested.select(
      F.create_map(F.lit('k'), 'id'),
      F.element_at('dict', 'a'),
      F.map_keys('dict'),
      F.struct('id', F.lit(1).alias('one'), F.lit(2)),
      F.map_contains_key('dict', 'b'),
    ),
  generators: ({ F, nested }) => nested.select('id', F.posexplode_outer('list')),
  lambdas: ({ F, nested }) =>
    nested.select(
      F.transform('list', (x, i) => x.plus(i)),
      F.filter('list', (x) => x.gt(F.col('id'))),
      F.exists('list', (x) => x.eq(2)),
      F.aggregate(
        'list',
        F.lit(0),
        (sum, x) => sum.plus(x),
        (sum) => sum.multiply(2),
      ),
    ),
  'nested lambdas': ({ F, nested }) =>
    nested.select(
      F.transform('list', (x) => F.transform('list', (y) => x.multiply(y))).alias('table'),
      F.map_filter('dict', (key, value) => value.isNotNull()).alias('present'),
    ),
  'a lambda of too many parameters': ({ F, nested }) =>
    nested.select(F.transform('list', (x, y, z) => z)),
  JSON: ({ F, nested }) =>
    nested.select(
      F.to_json('home'),
      F.to_json('dict', { pretty: 'false' }).alias('map'),
      F.from_json(F.lit('{"a":1}'), 'a INT'),
      F.get_json_object(F.lit('{"a":1}'), '$.a'),
      F.json_tuple(F.lit('{"a":1}'), 'a', 'b'),
    ),
  hashes: ({ F, depts }) =>
    depts.select(
      F.hash('dept', 'title'),
      F.xxhash64('title'),
      F.md5('title'),
      F.length(F.sha2('title', 256)),
    ),
  call_function: ({ F, staff }) => staff.select(F.call_function('upper', 'name'), F.typeof('pay')),
  'trims and pads': ({ F, staff }) =>
    staff.select(
      F.trim('name', F.lit('A')),
      F.ltrim('name'),
      F.rtrim('name', F.lit('a')),
      F.btrim('name', F.lit('A')),
      F.rpad('name', 3, '.'),
      F.overlay('name', F.lit('_'), 1),
    ),
  'further aggregates': ({ F, staff }) =>
    staff.select(
      F.mode('age'),
      F.mode('age', true),
      F.any_value('age', true),
      F.first_value('age'),
      F.percentile('age', 0.5),
      F.listagg('name', '+'),
      F.max_by('name', 'age'),
      F.count_if(F.col('id').gt(2)),
      F.std('id'),
      F.variance('id'),
    ),
  'further arrays': ({ F, nested }) =>
    nested.select(
      F.array_sort('list', (a, b) => b.minus(a)).alias('sorted'),
      F.array_repeat('id', 2),
      F.array_insert('list', 1, 0),
      F.get('list', 0),
      F.zip_with('list', 'list', (a, b) => a.plus(b)).alias('zipped'),
      F.arrays_zip('list', 'list'),
      F.sequence('id', F.lit(3)),
    ),
  encodings: ({ F, staff }) =>
    staff.select(
      F.decode(F.encode('name', 'UTF-8'), 'UTF-8'),
      F.conv('dept', 10, 2),
      F.hex('id'),
      F.like('name', F.lit('A%')),
      F.substr('name', F.lit(2)),
      F.position(F.lit('d'), 'name'),
      F.printf(F.lit('%d'), 'id'),
    ),
  'CSV and options': ({ F, depts }) =>
    depts.select(
      F.to_csv(F.struct('*'), { sep: ';' }).alias('line'),
      F.from_csv(F.lit('1;x'), 'a INT, b STRING', { sep: ';' }),
      F.schema_of_json('[1]'),
    ),
};
