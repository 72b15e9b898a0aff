/** Aggregates of all rows, of groups, and of several groupings at once. */
import { functions as F } from 'kindling-sql';
import { readOrders, readStaff, spark } from './setup.js';

const orders = readOrders();
const staff = readStaff();

await staff
  .agg(F.count('*'), F.count('age'), F.countDistinct('age'), F.approx_count_distinct('age', 0.1))
  .show();
await staff.agg(F.first('name'), F.last('name')).show();
await staff.agg(F.min('salary'), F.max('salary'), F.sum_distinct('salary')).show();
await orders
  .select(
    F.count('cups').alias('n'),
    F.sum('cups').alias('total'),
    F.avg('cups').alias('average'),
    F.expr('mean(cups)').alias('mean'),
  )
  .selectExpr('total / n', 'average', 'mean')
  .show();

const spreads = [
  F.var_pop,
  F.var_samp,
  F.variance,
  F.stddev_pop,
  F.stddev_samp,
  F.stddev,
  F.skewness,
  F.kurtosis,
];
await orders
  .select(spreads.map((spread) => F.round(spread('cups'), 4)))
  .show(1, { vertical: true });
const ties = [F.corr, F.covar_pop, F.covar_samp];
await orders.select(ties.map((tie) => F.round(tie('cups', 'price'), 4))).show();

// The order of groups, and of a set's elements, is not promised.
await staff
  .groupBy('team')
  .agg(F.collect_list('name').alias('names'), F.sort_array(F.collect_set('age')).alias('ages'))
  .orderBy('team')
  .show(2, { truncate: false });
await orders.groupBy('shop', 'tea').count().orderBy('shop', 'tea').show();
await orders
  .groupBy('shop')
  .agg(F.count('cups').alias('days'), F.expr('count(cups)'))
  .orderBy('shop')
  .show();
await orders.groupBy('shop').agg({ price: 'stddev_pop' }).orderBy('shop').show();
await orders
  .groupBy(F.date_format('day', 'yyyy-MM').alias('month'), 'tea')
  .agg(
    F.sum(F.col('cups').multiply(F.col('price'))).alias('takings'),
    F.avg('cups').alias('cups a day'),
  )
  .orderBy('month', 'tea')
  .show();

// A NULL key marks a total over that column.
await orders.createOrReplaceTempView('orders');
await spark
  .sql(
    `SELECT shop, tea, sum(cups) FROM orders WHERE day LIKE '2024-02%'
        GROUP BY GROUPING SETS (shop, tea) ORDER BY shop, tea`,
  )
  .show();
await spark
  .sql(
    `SELECT day, shop, tea, sum(cups) FROM orders WHERE shop IN ('Hill')
        GROUP BY GROUPING SETS (day, (shop, tea)) ORDER BY day, tea`,
  )
  .show();
await orders
  .rollup('shop', 'tea')
  .agg(F.sum('cups'))
  .select('shop', 'tea', 'sum(cups)')
  .orderBy('shop', 'tea')
  .show();
await orders
  .cube('shop', 'tea')
  .agg(F.grouping_id(), F.sum('cups'))
  .orderBy(F.col('grouping_id()').desc(), 'shop', 'tea')
  .show();

// A pivot makes a column of each value: those that are listed, or else all that it finds.
await orders
  .groupBy('shop')
  .pivot('tea', ['sencha', 'assam', 'mint'])
  .agg(F.count(F.lit(1)))
  .orderBy('shop')
  .show();
await orders
  .groupBy('day')
  .pivot('shop')
  .sum()
  .select('day', '`Dock_sum(cups)`', '`Hill_sum(cups)`')
  .orderBy('day')
  .show();
