export default {
  'filter by Column and by text': ({ F, staff }) =>
    staff
      .filter(
        F.col('age')
          .gt(24)
          .and(F.col('dept').eq(10).or(F.col('id').eq(5))),
      )
      .where('pay > 3000'),
  'filter by a negation': ({ F, staff }) => staff.filter(F.col('age').gt(30).not()),
  'filter by a number': ({ F, staff }) => staff.filter(F.col('age')),
  'filter on a column left out': ({ staff }) =>
    staff.select('name').filter(staff.col('age').eq(25)),
  'orderBy with NULLs placed': ({ F, staff }) =>
    staff.orderBy(F.col('age').desc_nulls_first(), F.asc_nulls_last('dept')),
  'orderBy a list with directions': ({ staff }) =>
    staff.orderBy(['age', 'name'], { ascending: [true, false] }),
  'sort descending': ({ staff }) => staff.sort('pay', 'id', { ascending: false }),
  sortWithinPartitions: ({ F, staff }) =>
    staff.sortWithinPartitions(F.col('dept').asc_nulls_last(), F.desc_nulls_last('age')),
  'limit and offset': ({ staff }) => staff.orderBy('id').offset(1).limit(2),
  'a negative limit': ({ staff }) => staff.limit(-1),
  distinct: ({ sales }) => sales.select('store', 'item').distinct(),
  'dropDuplicates of all columns': ({ staff }) => staff.select('age', 'pay').dropDuplicates(),
  'dropDuplicates keeps the first row': ({ staff }) =>
    staff.dropDuplicates(['AGE']).select(staff.col('name'), 'age', 'id'),
  'dropDuplicates after a sort': ({ F, sales }) =>
    sales.orderBy(F.desc('day')).dropDuplicates(['store']),
  'dropDuplicates by an unknown column': ({ staff }) => staff.dropDuplicates(['absent']),
  'dropDuplicates by a map': ({ nested }) => nested.dropDuplicates(['dict']),
  'dropDuplicates beside a map': ({ nested }) => nested.dropDuplicates(['id']),
  'union widens types': ({ staff, depts }) =>
    staff.select('id', 'name').union(staff.select('pay', 'name')).unionAll(depts),
  'union of different widths': ({ staff, depts }) => staff.union(depts),
  'a column of the left side of unions': ({ depts }) =>
    depts
      .union(depts)
      .select('title', 'dept')
      .union(depts.select('title', 'dept'))
      .select(depts.col('title')),
  unionByName: ({ F, staff, depts }) =>
    depts.unionByName(staff.select(F.col('name').alias('TITLE'), 'dept')),
  'unionByName lacking a column on the right': ({ staff, depts }) =>
    depts.unionByName(staff.select('dept', 'name')),
  'unionByName with a column too many': ({ F, depts }) =>
    depts.unionByName(depts.withColumn('x', F.lit(1))),
  'unionByName with missing columns allowed': ({ staff, depts }) =>
    depts.unionByName(staff.select('name', 'dept'), { allowMissingColumns: true }),
  'unionByName of repeated names': ({ depts }) => depts.select('dept', 'dept').unionByName(depts),
  'unionByName orders fields': ({ spark }) =>
    spark
      .sql("SELECT named_struct('a', 1, 'b', 'x') s, array(named_struct('a', 1, 'b', 2)) l")
      .unionByName(
        spark.sql(
          "SELECT array(named_struct('b', 3, 'a', 4)) l, named_struct('b', 'y', 'a', 2.5) s",
        ),
      ),
  'unionByName fills fields': ({ spark }) =>
    spark
      .sql("SELECT named_struct('a', 1, 'b', 2) s")
      .unionByName(spark.sql("SELECT named_struct('c', 3, 'a', 4) s"), {
        allowMissingColumns: true,
      }),
  'unionByName lacking a field': ({ spark }) =>
    spark
      .sql("SELECT named_struct('a', 1, 'b', 2) s")
      .unionByName(spark.sql("SELECT named_struct('c', 3, 'a', 4) s")),
  intersect: ({ staff, depts }) => staff.select('dept').intersect(depts.select('dept')),
  intersectAll: ({ staff }) =>
    staff.select('age').intersectAll(staff.filter('id > 1').select('age')),
  subtract: ({ staff, depts }) => staff.select('dept').subtract(depts.select('dept')),
  exceptAll: ({ staff, depts }) => staff.select('dept').exceptAll(depts.select('dept')),
  sample: ({ spark }) => spark.range(40).sample(0.3, { seed: 7 }),
  'sample under a filter': ({ spark }) =>
    spark.range(60).sample(0.5, { seed: 11 }).filter('id % 3 = 0'),
  'sample with replacement': ({ spark }) =>
    spark.range(30).sample(0.8, { withReplacement: true, seed: 3 }),
  'sample with replacement above 1': ({ spark }) =>
    spark.range(8).sample(2.5, { withReplacement: true, seed: -12345678901 }),
  'randomSplit, first part': ({ spark }) =>
    spark.range(30, 0, -1).randomSplit([0.3, 0.7], { seed: 42 })[0],
  'randomSplit, last part': ({ sales }) => sales.randomSplit([1.5, 1.5, 2.5], { seed: 1 })[2],
  'partitions and hints': ({ F, staff }) =>
    F.broadcast(staff.repartition(1, 'dept').coalesce(1).hint('merge')),
  'repartition by an unknown column': ({ staff }) => staff.repartition('absent'),
  cache: ({ staff }) => staff.cache().filter('age = 25').persist().unpersist(),
  localCheckpoint: ({ staff }) => staff.filter('id < 3').localCheckpoint(),
  'a global temporary view': ({ spark, depts }) => {
    depts.createOrReplaceGlobalTempView('shared');
    return spark.table('global_temp.shared');
  },
  'a global temporary view made twice': ({ depts }) => {
    depts.createGlobalTempView('twice');
    return depts.createGlobalTempView('twice');
  },
  first: ({ staff }) => staff.first(),
  head: ({ staff }) => staff.head(2),
  take: ({ depts }) => depts.take(10),
  tail: ({ staff }) => staff.tail(2),
  count: ({ staff }) => staff.select('age').distinct().count(),
  isEmpty: ({ staff }) => staff.filter('id > 9').isEmpty(),
  'a whole constant as a sort key': ({ F, staff }) => staff.orderBy(F.lit(2).desc()),
  'a sort before randomSplit': ({ F, spark }) =>
    spark.range(20).orderBy(F.desc('id')).randomSplit([0.5, 0.5], { seed: 9 })[1].filter('id > 3'),
  'a sample after a filter and a sort': ({ F, spark }) =>
    spark.range(50).filter('id % 2 = 0').orderBy(F.desc('id')).sample(0.5, { seed: 2 }),
  'a filter on a sample with replacement': ({ spark }) =>
    spark.range(30).sample(0.9, { withReplacement: true, seed: 5 }).filter('id % 2 = 1'),
  'a sample in a join': ({ spark }) =>
    spark.range(40).sample(0.5, { seed: 4 }).join(spark.range(20, 30), 'id'),
  'unionByName of maps of structs': ({ spark }) =>
    spark
      .sql("SELECT map(1, named_struct('a', 1, 'b', 2)) m")
      .unionByName(spark.sql("SELECT map(1, named_struct('b', 3, 'a', 4)) m")),
  'unionByName with a field too many': ({ spark }) =>
    spark
      .sql("SELECT named_struct('a', 1) s")
      .unionByName(spark.sql("SELECT named_struct('c', 3, 'a', 4) s")),
  'dropDuplicates by no column': ({ staff }) => staff.dropDuplicates([]),
  'dropDuplicates of signed zeros and NaN': ({ spark }) =>
    spark
      .sql("VALUES (-0.0D, 1), (0D, 2), (double('NaN'), 3), (double('NaN'), 4)")
      .dropDuplicates(['col1']),
};
