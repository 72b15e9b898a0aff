import type { Query } from '../engine.js';

const QUERY_COUNT = 1000;

const values = (count: number, row: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => `(${row(index)})`).join(', ');

export const SMALL_VIEWS = [
  `CREATE OR REPLACE TEMP VIEW sales AS SELECT * FROM (VALUES
    ${values(50, (n) => `${n}, ${n % 5}, ${(n * 7) % 23}, ${n}.25`)}) t(id, store, qty, price)`,
  `CREATE OR REPLACE TEMP VIEW stores AS SELECT * FROM (VALUES
    ${values(5, (n) => `${n}, 'store ${n}'`)}) t(store, name)`,
];

const SHAPES: readonly ((n: number) => string)[] = [
  (n) => `SELECT id, qty * ${n} FROM sales WHERE qty > ${n % 20} ORDER BY id`,
  (n) => `SELECT store, sum(qty + ${n}), max(price) FROM sales GROUP BY store ORDER BY store`,
  (n) =>
    `SELECT name, count(*) FROM sales JOIN stores USING (store) WHERE id <> ${n} GROUP BY name ORDER BY 1`,
  (n) =>
    `SELECT id, rank() OVER (PARTITION BY store ORDER BY (qty + ${n}) % 7) FROM sales ORDER BY id`,
  (n) =>
    `SELECT upper(name) || '${n}' FROM stores WHERE store IN (SELECT store FROM sales WHERE qty > ${n % 22}) ORDER BY 1`,
];

export function smallQuery(n: number): string {
  return SHAPES[n % SHAPES.length](n);
}

/** A test suite's kind of load: many queries, each different, on a few rows. Timed as one. */
export function smallQueries(): Query {
  const queries = Array.from({ length: QUERY_COUNT }, (_, n) => smallQuery(n));
  return { name: `${QUERY_COUNT} queries`, sql: [...SMALL_VIEWS, ...queries].join(';\n') };
}
