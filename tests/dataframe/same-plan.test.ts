import { expect, test } from 'vitest';
import { functions as F, Window } from '../../src/index.js';
import { newSession, printedBy, SALES } from '../session/support.js';

const spark = newSession();
spark.read.csv(SALES, { header: true, inferSchema: true }).createOrReplaceTempView('sales');
spark.createDataFrame([['Oslo', 'NO']], ['store', 'country']).createOrReplaceTempView('stores');
const [sales, stores] = [spark.table('sales'), spark.table('stores')];
const [store, qty] = [F.col('store'), F.col('qty')];
const byDay = Window.partitionBy('store').orderBy('day');

/** The analyzed plan, with its column ids numbered in order of appearance. */
async function analyzed(frame) {
  const text = await printedBy(() => frame.explain('extended'));
  const plan = text.split(/^== .* ==\n/m)[2];
  const ids = [...new Set(plan.match(/#\d+/g))];
  return plan.replace(/#\d+/g, (id) => `#${ids.indexOf(id)}`);
}

test.each([
  ['SELECT store, qty + 1 AS more FROM sales', sales.select('store', qty.plus(1).alias('more'))],
  ['SELECT upper(store), qty n FROM sales', sales.selectExpr('upper(store)', 'qty n')],
  ['SELECT *, qty * 2 AS twice FROM sales', sales.withColumn('twice', qty.multiply(2))],
  ['SELECT store, day, qty - 1 AS qty FROM sales', sales.withColumn('qty', qty.minus(1))],
  ['SELECT * FROM sales WHERE qty > 0', sales.where('qty > 0').select('*')],
  [
    "SELECT * FROM sales WHERE qty >= 1 AND store != 'Rome' OR NOT qty <= 0",
    sales.filter(qty.gte(1).and(store.neq('Rome')).or(qty.lte(0).not())).select('*'),
  ],
  [
    'SELECT qty = 1, qty != 1, qty >= 1, qty <= 1, qty <=> 1, qty / 2, qty % 2 FROM sales',
    sales.select(
      qty.equalTo(1),
      qty.notEqual(1),
      qty.geq(1),
      qty.leq(1),
      qty.eqNullSafe(1),
      qty.divide(2),
      qty.mod(2),
    ),
  ],
  [
    "SELECT qty IS NULL, qty IS NOT NULL, qty IN (1, 2), store LIKE 'O%', CAST(qty AS STRING) FROM sales",
    sales.select(
      qty.isNull(),
      qty.isNotNull(),
      qty.isin([1, 2]),
      store.like('O%'),
      qty.cast('string'),
    ),
  ],
  ['SELECT * FROM sales WHERE qty >= 1 AND qty <= 5', sales.filter(qty.between(1, 5)).select('*')],
  [
    'SELECT store, sum(qty), avg(qty), count(DISTINCT day) FROM sales GROUP BY store',
    sales.groupBy('store').agg(F.sum('qty'), F.avg('qty'), F.countDistinct('day')),
  ],
  [
    'SELECT qty % 2 odd, count(*) count FROM sales GROUP BY qty % 2',
    sales.groupBy(qty.mod(2).alias('odd')).count(),
  ],
  [
    'SELECT min(qty), max(day), count(*) FROM sales',
    sales.agg(F.min('qty'), F.max('day'), F.count('*')),
  ],
  [
    'SELECT * FROM sales LEFT JOIN stores USING (store)',
    sales.join(stores, 'store', 'left_outer').select('*'),
  ],
  [
    'SELECT * FROM sales ANTI JOIN stores USING (store)',
    sales.join(stores, ['store'], 'anti').select('*'),
  ],
  [
    'SELECT b.* FROM sales a JOIN sales b ON a.qty < b.qty',
    sales
      .alias('a')
      .join(sales.alias('b'), F.col('a.qty').lt(F.col('b.qty')))
      .select('b.*'),
  ],
  [
    'SELECT store FROM sales UNION ALL SELECT store FROM stores',
    sales.select('store').union(stores.select('store')),
  ],
  ['SELECT DISTINCT store FROM sales', sales.select('store').distinct()],
  [
    'SELECT store FROM sales ORDER BY store, qty DESC LIMIT 2',
    sales.select('store').orderBy('store', F.desc('qty')).limit(2),
  ],
  [
    'SELECT *, sum(qty) OVER (PARTITION BY store ORDER BY day ROWS 1 PRECEDING) AS total FROM sales',
    sales.withColumn('total', F.sum('qty').over(byDay.rowsBetween(-1, Window.currentRow))),
  ],
  [
    'SELECT rank() OVER w r, dense_rank() OVER w r, row_number() OVER w r FROM sales WINDOW w AS (PARTITION BY store ORDER BY day)',
    sales.select(
      [F.rank(), F.dense_rank(), F.row_number()].map((call) => call.over(byDay).alias('r')),
    ),
  ],
  ['SELECT * FROM range(1, 9, 2)', spark.range(1, 9, 2).select('*')],
])('%s', async (sql, frame) => {
  const plan = await analyzed(frame);
  expect(plan).toMatch(/Scan|Range/);
  expect(plan).toBe(await analyzed(spark.sql(sql)));
});

test('columns have the names that PySpark gives them', async () => {
  const frame = sales.select(
    qty.neq(1),
    qty.between(1, 2),
    qty.gt(1).and(qty.lt(3)).and(qty.lt(4)),
    qty.plus(1).cast('string'),
    qty.alias('z').cast('long').cast('string'),
    qty.cast('long').cast('double').cast('string'),
    qty.isin([]),
    F.lit('x'),
    'QTY',
    F.rank().over(Window.orderBy(F.desc('qty'))),
  );
  expect(await frame.columns()).toEqual([
    '(NOT (qty = 1))',
    '((qty >= 1) AND (qty <= 2))',
    '(((qty > 1) AND (qty < 3)) AND (qty < 4))',
    'CAST((qty + 1) AS STRING)',
    'z',
    'qty',
    '(qty IN ())',
    'x',
    'QTY',
    'RANK() OVER (ORDER BY qty DESC NULLS LAST ROWS BETWEEN UNBOUNDED PRECEDING AND CURRENT ROW)',
  ]);
  expect(await frame.collectArrays()).toHaveLength(5);
});
