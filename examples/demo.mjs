import { fileURLToPath } from 'node:url';
import { functions as F, SparkSession, Window } from 'kindling-sql';

const spark = SparkSession.builder().appName('demo').getOrCreate();
const path = fileURLToPath(new URL('sales.csv', import.meta.url));
spark.read.csv(path, { header: true, inferSchema: true }).createOrReplaceTempView('sales');

async function show(title, sql) {
  console.log(`-- ${title}${sql}\n`);
  await spark.sql(sql).show();
}

await show(
  'ROLLUP: revenue by store, with a subtotal for each region and a grand total',
  `
SELECT region, store, sum(qty * CAST(price AS DECIMAL(6, 2))) AS revenue
FROM sales
GROUP BY ROLLUP (region, store)
ORDER BY region NULLS LAST, store NULLS LAST`,
);

await show(
  'PIVOT: a column for each product',
  `
SELECT * FROM (SELECT store, product, qty FROM sales)
PIVOT (sum(qty) FOR product IN ('tea', 'coffee', 'cocoa'))
ORDER BY store`,
);

await show(
  "A window: each region's running total",
  `
SELECT region, day, sum(qty) AS qty,
       sum(sum(qty)) OVER (PARTITION BY region ORDER BY day) AS so_far
FROM sales
GROUP BY region, day
ORDER BY region, day`,
);

console.log("-- A window in the DataFrame API: each store's best day\n");
await spark
  .table('sales')
  .withColumn('place', F.rank().over(Window.partitionBy('store').orderBy(F.desc('qty'))))
  .filter(F.col('place').eq(1))
  .select('store', 'day', 'product', 'qty')
  .orderBy('store')
  .show();
