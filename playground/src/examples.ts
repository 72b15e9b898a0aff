export interface Example {
  readonly title: string;
  readonly sql: string;
}

export const EXAMPLES: readonly Example[] = [
  {
    title: 'Products as columns, with PIVOT',
    sql: `-- Revenue by month, with a column for each product
SELECT *
FROM (SELECT trunc(day, 'month') AS month, product, qty * price AS revenue FROM sales)
PIVOT (sum(revenue) FOR product IN ('coffee', 'tea', 'cocoa'))
ORDER BY month`,
  },
  {
    title: 'Subtotals, with ROLLUP',
    sql: `-- Each store, each region, and all of them
SELECT region, store, count(*) AS orders, sum(qty * price) AS revenue
FROM sales JOIN stores USING (store)
GROUP BY ROLLUP (region, store)
ORDER BY region NULLS LAST, store NULLS LAST`,
  },
  {
    title: 'A moving average, with a window',
    sql: `-- Cups a day, and their average over four weeks
SELECT day, sum(qty) AS cups,
  round(avg(sum(qty)) OVER (ORDER BY day ROWS 27 PRECEDING), 1) AS average
FROM sales
GROUP BY day
ORDER BY day`,
  },
  {
    title: 'The best days of each store',
    sql: `-- The best days of each store
SELECT * FROM (
  SELECT store, day, sum(qty) AS cups,
    rank() OVER (PARTITION BY store ORDER BY sum(qty) DESC) AS place
  FROM sales GROUP BY store, day
)
WHERE place <= 3
ORDER BY store, place, day`,
  },
  {
    title: 'MERGE, and time travel',
    sql: `-- Merge new prices into a Delta table, then compare with its first version
DROP TABLE IF EXISTS example_prices;
CREATE TABLE example_prices USING delta AS SELECT DISTINCT product, price FROM sales;

MERGE INTO example_prices p
USING (VALUES ('tea', 3.75), ('chai', 4.10) AS changes (product, price)) c
ON p.product = c.product
WHEN MATCHED THEN UPDATE SET *
WHEN NOT MATCHED THEN INSERT *;

SELECT product, old.price AS before, new.price AS now
FROM example_prices new LEFT JOIN example_prices VERSION AS OF 0 old USING (product)
ORDER BY product`,
  },
  {
    title: 'A million rows',
    sql: `-- A million rows
SELECT id, id * id AS square, round(sqrt(id), 3) AS root, hex(id) AS hex
FROM range(1000000)`,
  },
];
