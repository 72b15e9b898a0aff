export default {
  'select by name, Column and list': ({ F, staff }) =>
    staff.select('name', F.col('age'), staff.col('id')).select(['id', 'name']),
  'select a star and a constant': ({ F, staff }) => staff.select('*', F.lit(1).alias('constant')),
  'select keeps the spelling asked for': ({ staff }) => staff.select('NAME', staff.col('AGE')),
  'select nothing': ({ staff }) => staff.select(),
  'select an unknown column': ({ staff }) => staff.select('nmae'),
  'col of an unknown column': ({ staff }) => staff.select(staff.col('nmae')),
  selectExpr: ({ staff }) => staff.selectExpr('id + 1', 'upper(name) AS loud', '*'),
  'withColumn adds and replaces': ({ F, staff }) =>
    staff.withColumn('bonus', F.col('pay').multiply(0.1)).withColumn('NAME', F.upper('name')),
  'withColumn of a generator': ({ F, nested }) =>
    nested.select('id', 'list').withColumn('item', F.explode('list')),
  'withColumn of an aggregate': ({ F, staff }) => staff.withColumn('total', F.sum('pay')),
  'withColumn with a dot in the name': ({ F, staff }) =>
    staff.withColumn('a.b', F.lit(1)).select('`a.b`'),
  'withColumns reads the old columns': ({ F, staff }) =>
    staff.withColumns({ id: F.col('age'), age: F.col('id'), more: F.col('id').plus(10) }),
  'withColumns of one name twice': ({ F, staff }) =>
    staff.withColumns({ x: F.lit(1), X: F.lit(2) }),
  'a filter on a column since replaced': ({ F, staff }) =>
    staff.withColumn('age', F.lit(0)).filter(staff.col('age').gt(30)),
  'a select of a column since replaced': ({ F, staff }) =>
    staff.withColumn('age', F.lit(0)).select(staff.col('age')),
  'a select of a column since renamed': ({ staff }) =>
    staff.withColumnRenamed('age', 'years').select(staff.col('age')),
  'a column of another DataFrame': ({ staff, depts }) => staff.select(depts.col('title')),
  withColumnRenamed: ({ staff }) =>
    staff.withColumnRenamed('NAME', 'full.name').withColumnRenamed('absent', 'x'),
  'withColumnsRenamed in order': ({ staff }) =>
    staff.withColumnsRenamed({ id: 'key', key: 'code', age: 'years' }),
  'a filter on the name before a rename': ({ staff }) =>
    staff.withColumnRenamed('age', 'years').filter('age > 30'),
  drop: ({ F, staff }) => staff.drop('AGE', 'absent', F.col('pay'), staff.col('dept')),
  'drop takes a string whole': ({ F, nested }) =>
    nested.withColumn('home.city', F.lit(1)).drop('home.city', 'list', 'dict'),
  'drop of an unknown Column and of an expression': ({ F, depts }) =>
    depts.drop(F.col('absent'), F.col('dept').plus(1)),
  'drop of all columns': ({ depts }) => depts.drop('dept', 'title'),
  'a sort on a dropped column': ({ F, staff }) => staff.drop('age').orderBy(F.desc('age'), 'id'),
  toDF: ({ depts }) => depts.toDF('a', 'b'),
  'toDF with too few names': ({ depts }) => depts.toDF('a'),
  alias: ({ staff }) => staff.alias('s').select('s.name', 's.*'),
  colRegex: ({ staff }) => staff.select(staff.colRegex('`.*a.?e`')),
  'the fields of a struct': ({ nested }) =>
    nested.select('home.*', 'home.geo.x', nested.col('home.city')),
  unpivot: ({ staff }) => staff.unpivot('name', ['age', 'pay'], 'measure', 'amount'),
  'melt of all other columns': ({ staff }) =>
    staff.select('id', 'dept', 'age').melt(['id'], null, 'measure', 'amount'),
  'unpivot of mixed types': ({ staff }) =>
    staff.unpivot('id', ['name', 'pay'], 'measure', 'amount'),
  transpose: ({ staff }) => staff.select('name', 'age', 'pay').transpose(),
  'transpose by an index with NULL and repeats': ({ staff }) =>
    staff.select('id', 'dept').transpose('dept'),
  'transpose of mixed types': ({ sales }) => sales.transpose(),
  transform: ({ staff }) => staff.transform((frame) => frame.select('id').limit(2)),
  columns: ({ staff }) => staff.columns(),
  dtypes: ({ nested }) => nested.dtypes(),
  'withColumn reads an earlier one of the same call': ({ F, depts }) =>
    depts.withColumns({ a: F.lit(1), b: F.col('a').plus(1) }),
  'withColumn of a repeated name': ({ F, depts }) =>
    depts.select('dept', 'dept').withColumn('dept', F.lit(1)),
  'a cast keeps the name under it': ({ F, depts }) =>
    depts.select(
      F.col('dept').cast('string').cast('int'),
      F.concat(F.col('dept').cast('string').cast('int'), 'title'),
    ),
};
