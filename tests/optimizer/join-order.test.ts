import { expect, test } from 'vitest';
import { planOf, sessionWithViews } from './plans.js';

const spark = await sessionWithViews();
const TABLES = {
  part: 'SELECT id AS p_key, id % 100 AS p_size FROM range(2000)',
  supply: 'SELECT id DIV 4 AS s_part, (id * 7) % 100 AS s_supplier FROM range(8000)',
  purchase: 'SELECT id AS o_key, id % 50 AS o_store FROM range(10000)',
  item: `SELECT id DIV 4 AS i_order, (id % 8000) DIV 4 AS i_part, (id * 7) % 100 AS i_supplier
    FROM range(40000)`,
};
for (const [name, query] of Object.entries(TABLES))
  await spark.sql(`CREATE TABLE ${name} AS ${query}`);

/** The plan's joins and scans alone, as nested pairs: `((a inner b) semi c)`. */
async function shapeOf(query) {
  const nodes = (await planOf(spark, query)).split('\n').flatMap((line) => {
    const match = /^ *(?:(Join) (\w+)|Scan (?:\w+\.)*(\w+)|Values \[(\w+))/.exec(line);
    return match ? [match] : [];
  });
  const next = () => {
    const [, isJoin, type, table, column] = nodes.shift();
    return isJoin ? `(${next()} ${type} ${next()})` : (table ?? column);
  };
  return next();
}

test('the most selective join goes first, and no cross join is left', async () => {
  const query = `SELECT count(*) FROM purchase, part, item
    WHERE o_key = i_order AND p_key = i_part AND p_size = 3`;
  expect(await shapeOf(query)).toBe('(purchase inner (part inner item))');
});

test('a composite key is not taken for two independent ones', async () => {
  const query = `SELECT count(*) FROM item, supply, purchase
    WHERE i_part = s_part AND i_supplier = s_supplier AND o_key = i_order AND o_store < 10`;
  expect(await shapeOf(query)).toBe('((item inner purchase) inner supply)');
});

test('a selective semi join runs before the joins', async () => {
  const query = `SELECT count(*) FROM purchase, item
    WHERE o_key = i_order AND i_part IN (SELECT p_key FROM part WHERE p_size = 3)`;
  expect(await shapeOf(query)).toBe('(purchase inner (item semi part))');
});

test('a semi join that keeps most rows runs where they are fewest', async () => {
  const query = `SELECT count(*) FROM (SELECT * FROM item WHERE i_part IN (SELECT s_part FROM supply))
    JOIN purchase ON o_key = i_order WHERE o_store = 1`;
  expect(await shapeOf(query)).toBe('((item inner purchase) semi supply)');
});

test('tiny joins keep their written order', async () => {
  const query = 'SELECT * FROM l JOIN r ON a = c JOIN s ON d = e WHERE f = 1';
  expect(await shapeOf(query)).toBe('((a inner c) inner e)');
});

test('a chain of 64 tables, written out of order, needs no cross join', async () => {
  const numbers = Array.from({ length: 64 }, (_, index) => index);
  const tables = numbers.map((index) => `part t${(index * 27) % 64}`);
  const links = numbers.slice(1).map((index) => `t${index - 1}.p_size = t${index}.p_key`);
  const query = `SELECT t63.p_key FROM ${tables.join()} WHERE ${links.join(' AND ')} AND t0.p_key = 105`;
  expect((await planOf(spark, query)).match(/Join inner on/g)).toHaveLength(63);
  expect(await spark.sql(query).collectArrays()).toEqual([[5]]);
});
