/** Values that each row takes from the rows around it. */
import { functions as F, Window } from 'kindling-sql';
import { dataFile, readStaff, spark } from './setup.js';

// With no schema every column is a string, so sums are DOUBLEs and `max` compares text.
const orders = spark.read.csv(dataFile('orders.csv'), { header: true });
const byDay = Window.partitionBy('shop', 'tea').orderBy('day');

await orders
  .withColumn('so far', F.sum('cups').over(byDay))
  .withColumn('top price', F.max('price').over(byDay))
  .withColumn('before', F.lag('cups', 1).over(byDay))
  .withColumn('also before', F.lead('cups', -1).over(byDay))
  .withColumn('after', F.lead('cups', 1).over(byDay))
  .filter(F.col('shop').eq('Dock'))
  .orderBy('tea', 'day')
  .show();

// A frame counts rows from the present one.
const { unboundedPreceding, currentRow, unboundedFollowing } = Window;
await orders
  .withColumn('three before', F.mean('cups').over(byDay.rowsBetween(-3, -1)))
  .withColumn('all before', F.mean('cups').over(byDay.rowsBetween(unboundedPreceding, -1)))
  .withColumn('last three', F.avg('cups').over(byDay.rowsBetween(-2, 0)))
  .withColumn('around', F.sum('cups').over(byDay.rowsBetween(-1, 1)))
  .withColumn('running', F.sum('cups').over(byDay.rowsBetween(unboundedPreceding, currentRow)))
  .withColumn('to come', F.sum('cups').over(byDay.rowsBetween(currentRow, unboundedFollowing)))
  .filter(F.col('shop').eq('Dock').and(F.col('tea').eq('assam')))
  .drop('shop', 'tea', 'price')
  .orderBy('day')
  .show();

const staff = readStaff().select('team', 'name', 'salary');
const byPay = Window.partitionBy('team').orderBy(F.desc('salary'));
const byPayAndName = Window.partitionBy('team').orderBy(F.desc('salary'), 'name');
await staff
  .withColumn('rank', F.rank().over(byPay))
  .withColumn('dense', F.dense_rank().over(byPay))
  .withColumn('number', F.row_number().over(byPayAndName))
  .withColumn('half', F.ntile(2).over(byPayAndName))
  .withColumn('first', F.first('name').over(byPayAndName))
  .withColumn('last', F.last('name').over(byPayAndName))
  .withColumn('overall', F.rank().over(Window.orderBy('salary')))
  .orderBy('team', 'number')
  .show();

// The best paid of each team, ties included.
await staff
  .withColumn('rank', F.rank().over(byPay))
  .filter(F.expr('rank <= 2'))
  .orderBy('team', 'rank', 'name')
  .show();
