export default {
  count: ({ sales }) => sales.groupBy('store', 'item').count(),
  'agg with columns': ({ F, sales }) =>
    sales
      .groupby('store')
      .agg(
        F.count('*'),
        F.sum('qty').alias('total'),
        F.avg('price'),
        F.countDistinct('item'),
        F.expr('count(qty)'),
      ),
  'agg with a map': ({ sales }) => sales.groupBy('store').agg({ qty: 'mean' }),
  'agg with a map that counts rows': ({ sales }) => sales.agg({ '*': 'count' }),
  'agg with an unknown function': ({ sales }) => sales.agg({ qty: 'summ' }),
  'agg of no aggregate': ({ F, sales }) => sales.groupBy('store').agg(F.col('qty')),
  'an aliased key and an expression': ({ F, sales }) =>
    sales.groupBy(F.upper('store').alias('shop'), F.col('qty').mod(2)).agg(F.min('day')),
  'a constant key': ({ F, sales }) => sales.groupBy(F.lit(2)).count(),
  'sum of all numeric columns': ({ staff }) => staff.groupBy('dept').sum(),
  'avg, min and max of some': ({ sales }) =>
    sales.groupBy('store').mean('qty', 'price').groupBy().max().groupBy().min(),
  'sum of text': ({ sales }) => sales.groupBy('store').sum('item'),
  'a filter on an aggregate': ({ F, sales }) =>
    sales.groupBy('store').agg(F.sum('qty')).filter(F.col('sum(qty)').gte(9)),
  'a sort on a further aggregate': ({ F, sales }) =>
    sales.groupBy('item').count().orderBy(F.sum('qty').desc()),
  'an alias inside an aggregate': ({ F, sales }) =>
    sales.agg(F.sum(F.col('qty').alias('z')), F.max(F.col('qty').alias('a b').plus(1))),
  'collected values': ({ F, sales }) =>
    sales
      .groupBy('store')
      .agg(
        F.collect_list('item'),
        F.sort_array(F.collect_set('qty')),
        F.first('item'),
        F.last('qty', true),
      ),
  moments: ({ F, sales }) =>
    sales.select(
      F.sum_distinct('qty'),
      F.round(F.stddev('qty'), 6),
      F.round(F.var_pop('qty'), 6),
      F.round(F.skewness('qty'), 6),
      F.round(F.kurtosis('qty'), 6),
      F.round(F.corr('qty', 'price'), 6),
      F.round(F.covar_pop('qty', 'price'), 6),
      F.mean('qty'),
    ),
  'approximate aggregates': ({ F, sales }) =>
    sales.select(
      F.approx_count_distinct('item', 0.1),
      F.percentile_approx('qty', [0.25, 0.75]),
      F.median('qty'),
      F.product('qty'),
    ),
  rollup: ({ F, sales }) => sales.rollup('store', 'item').agg(F.sum('qty'), F.grouping('item')),
  cube: ({ F, sales }) =>
    sales
      .cube('store', 'item')
      .agg(F.grouping_id(), F.sum('qty'))
      .orderBy(F.col('grouping_id()').desc(), 'store', 'item'),
  'rollup of an aliased key': ({ F, sales }) =>
    sales.rollup(F.upper('store').alias('shop')).count(),
  groupingSets: ({ F, sales }) =>
    sales.groupingSets([['store', 'item'], ['item'], []], 'store', 'item').agg(F.sum('qty')),
  'pivot with values': ({ F, sales }) =>
    sales
      .groupBy('store')
      .pivot('item', ['tea', 'jam', 'oil'])
      .agg(F.count(F.lit(1))),
  'pivot without values': ({ sales }) => sales.groupBy('store').pivot('item').sum('qty'),
  'pivot of all numeric columns': ({ sales }) => sales.groupBy('day').pivot('store').sum(),
  'pivot with several aggregates': ({ F, sales }) =>
    sales.groupBy('store').pivot('item').agg(F.sum('qty').alias('total'), F.max('day')),
  'pivot on dates': ({ sales }) => sales.groupBy().pivot('day').count(),
  'pivot on numbers': ({ F, staff }) =>
    staff.groupBy('age').pivot('dept', [10, 20]).agg(F.first('name')),
  'pivot after rollup': ({ sales }) => sales.rollup('store').pivot('item').count(),
  'pivot twice': ({ sales }) => sales.groupBy('store').pivot('item').pivot('day').count(),
  ranks: ({ F, Window, staff }) => {
    const byPay = Window.orderBy('pay');
    return staff.select(
      'pay',
      F.rank().over(byPay),
      F.dense_rank().over(byPay).alias('dense'),
      F.ntile(2).over(byPay).alias('half'),
      F.row_number().over(byPay).alias('n'),
    );
  },
  'a running total': ({ F, Window, sales }) =>
    sales.withColumn('total', F.sum('qty').over(Window.partitionBy('store').orderBy('day'))),
  'lag and lead': ({ F, Window, staff }) => {
    const byId = Window.orderBy('id');
    return staff.select(
      'id',
      F.lag('name').over(byId),
      F.lead('name', -1).over(byId).alias('back'),
      F.lead('name', 2, 'none').over(byId).alias('ahead'),
    );
  },
  'a moving mean': ({ F, Window, staff }) =>
    staff.select('id', F.mean('age').over(Window.orderBy('id').rowsBetween(-3, -1))),
  'frames to either end': ({ F, Window, staff }) =>
    staff.select(
      'id',
      F.sum('age').over(
        Window.orderBy('id').rowsBetween(Window.unboundedPreceding, Window.currentRow),
      ),
      F.sum('age').over(Window.orderBy('id').rowsBetween(1, Window.unboundedFollowing)),
    ),
  'a range frame': ({ F, Window, staff }) =>
    staff.select('age', F.count('*').over(Window.orderBy(F.desc('age')).rangeBetween(-5, 11))),
  'first, last and nth in a window': ({ F, Window, staff }) => {
    const all = Window.orderBy('id').rowsBetween(-1, 1);
    return staff.select(
      F.first('age', true).over(all).alias('a'),
      F.last('age').over(all).alias('b'),
      F.nth_value('age', 2, true).over(all).alias('c'),
    );
  },
  'the top two of each group': ({ F, Window, sales }) =>
    sales
      .withColumn('rank', F.rank().over(Window.partitionBy('store').orderBy(F.desc('qty'))))
      .filter(F.expr('rank <= 2'))
      .drop('day'),
  'a rank with no window': ({ F, staff }) => staff.select(F.rank()),
  'a window in a filter': ({ F, Window, staff }) =>
    staff.filter(F.rank().over(Window.orderBy('id')).eq(1)),
  'the constant 1 as a key': ({ F, sales }) => sales.groupBy(F.lit(1)).count(),
  'an aliased constant as a key': ({ F, sales }) => sales.groupBy(F.lit(2).alias('two')).count(),
  'a key that agg repeats': ({ F, sales }) =>
    sales.groupBy('store').agg(F.col('store'), F.max('qty')),
  'a pivot read by its own columns': ({ sales }) =>
    sales.groupBy(sales.col('store')).pivot('item').max('qty').select(sales.col('store'), 'tea'),
  'a pivot on booleans and doubles': ({ gaps }) => gaps.groupBy('b').pivot('x').count(),
  'an ordered constant window': ({ F, Window, depts }) =>
    depts.withColumn('n', F.row_number().over(Window.orderBy(F.lit(1)))),
};
