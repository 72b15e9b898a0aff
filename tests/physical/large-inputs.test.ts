// Inputs of several batches reach what small cases cannot: growing hash tables, swapped build
// sides, key filters, top-N pruning, and loops that leave the narrow range. DuckDB is the reference.
import { DuckDBInstance } from '@duckdb/node-api';
import { beforeAll, describe, expect, test } from 'vitest';
import { SparkSession } from '../../src/index.js';

const COLUMNS = `
  id,
  CAST(id * 7 % 13 AS INT) AS few,
  CASE WHEN id % 11 <> 0 THEN id * 7919 % 5003 - 2500 END AS many,
  CASE WHEN id % 17 <> 0 THEN (id * 31 % 4001 - 2000) * 4503599627370497 END AS huge,
  CASE WHEN id < 15000 THEN id ELSE id * 400000000001 END AS growing,
  CAST((id * 37 % 10007 - 5000) * 0.01 AS DECIMAL(12, 2)) AS price,
  CASE WHEN id % 5 <> 0 THEN 'é' || CAST(id % 9 AS STRING) END AS label,
  CASE WHEN id % 7 <> 0 THEN 't' || CAST(id - id % 3000 AS STRING) END AS tag,
  'name ' || CAST(id * 104729 % 9001 AS STRING) AS name`;
const TABLES = { big: 20_000, small: 1500 };

const JOINS = ['INNER', 'LEFT', 'RIGHT', 'FULL'].flatMap((type) =>
  [
    'a.many = b.many',
    'a.huge = b.huge AND a.few < b.few',
    'a.name = b.name AND a.few = b.few',
  ].flatMap((condition) =>
    [`big a ${type} JOIN small b`, `small a ${type} JOIN big b`].map(
      (join) => `SELECT a.id, b.id, a.label, b.huge FROM ${join} ON ${condition}`,
    ),
  ),
);
const SUBQUERIES = [
  ['big', 'small'],
  ['small', 'big'],
].flatMap(([outer, inner]) =>
  [
    `EXISTS (SELECT 1 FROM ${inner} b WHERE b.many = a.many)`,
    `NOT EXISTS (SELECT 1 FROM ${inner} b WHERE b.many = a.many AND b.few > a.few)`,
    `many NOT IN (SELECT many FROM ${inner} b WHERE b.few = a.few AND b.id % 143 > 20)`,
    `few = 0 OR huge IN (SELECT huge FROM ${inner} WHERE few = 3)`,
    `few < (SELECT count(*) FROM ${inner} b WHERE b.name = a.name)`,
  ].map((condition) => `SELECT id FROM ${outer} a WHERE ${condition}`),
);
const GROUPINGS = [
  'few',
  'many',
  'huge',
  'growing',
  'label',
  'name',
  'label, many',
  'label, tag',
  'huge, name',
].map(
  (keys) =>
    `SELECT ${keys}, count(*), count(many), sum(price), min(name), max(huge), count(DISTINCT few),
       count_if(few > 3), sum(id) FILTER (WHERE few > 6) FROM big GROUP BY ${keys}`,
);
const UNORDERED = [
  ...JOINS,
  ...SUBQUERIES,
  ...GROUPINGS,
  'SELECT id, growing + growing, growing - id, price * price FROM big WHERE few <> 2',
  'SELECT few, sum(growing * 2) FROM big WHERE id < 15200 GROUP BY few',
  'SELECT sum(CAST(huge AS DECIMAL(25, 0))) FROM big WHERE huge > 0',
  `SELECT id FROM big WHERE name LIKE '%12_' OR label = 'é3' AND many BETWEEN -5 AND 900`,
  'SELECT label, few, sum(price), count(*) FROM big GROUP BY CUBE (label, few)',
  `SELECT label, tag, avg(price) > 0.5, count(many), min(name), sum(few)
     FILTER (WHERE id > 70), CAST(avg(few) * 1024 + 0.001 AS DECIMAL(12, 1)) FROM big GROUP BY ROLLUP (label, tag)`,
  'SELECT label, count(DISTINCT many), sum(DISTINCT many) FROM big GROUP BY label',
  'SELECT label, count(DISTINCT many), count(DISTINCT name) FILTER (WHERE few > 3), count(*), max(huge) FROM big GROUP BY label',
  'SELECT count(DISTINCT huge), count(DISTINCT name), count(*), min(huge) FROM big WHERE few < 5',
  'SELECT count(DISTINCT huge), count(*), min(huge) FROM big WHERE few > 50',
  'SELECT many, many - 1, many * 2, count(*) FROM big GROUP BY many, many - 1, many * 2',
  `SELECT label, ${Array.from({ length: 40 }, (_, n) => `sum(growing + ${n + 1})`)} FROM big WHERE id < 15100 GROUP BY label`,
  'SELECT id FROM big WHERE huge = 139611588448485407 OR huge < -9000000000000000000 OR huge > growing',
  `SELECT id, row_number() OVER (ORDER BY name, id), lag(name, 900) OVER (ORDER BY name, id),
     sum(price) OVER (ORDER BY many NULLS FIRST RANGE BETWEEN 5 PRECEDING AND 9 FOLLOWING), count(many) OVER () FROM big`,
  ...[
    'row_number() OVER (PARTITION BY label ORDER BY many DESC NULLS LAST, id)',
    'rank() OVER (PARTITION BY few, tag ORDER BY many NULLS FIRST)',
    'rank() OVER (PARTITION BY few ORDER BY price)',
  ].map((rank) => `SELECT id, r FROM (SELECT id, ${rank} AS r FROM big) w WHERE r <= 4`),
  'SELECT a.id, b.id FROM big a JOIN small b ON a.many BETWEEN b.many - 1 AND b.many + b.few % 2',
  'SELECT a.id, b.id FROM (SELECT *, many + 2 AS high FROM small) b FULL JOIN big a ON a.many >= b.many AND a.many < b.high',
  'SELECT id FROM big a WHERE NOT EXISTS (SELECT 1 FROM small b WHERE b.price > a.price AND b.many < a.many)',
  `WITH g AS (SELECT few, label, sum(id) AS total FROM big GROUP BY few, label)
     SELECT a.label, a.total, b.total FROM g a JOIN g b ON a.label = b.label
     WHERE a.few = 1 AND b.few IN (2, 3) AND a.total > 0`,
  `SELECT a.id, b.id FROM big a, small b WHERE a.many = b.many
     AND b.few = (SELECT DISTINCT few FROM big WHERE few = 3)`,
  'SELECT many, label FROM big EXCEPT ALL SELECT many, label FROM small',
  `SELECT b.id, g.total FROM small b JOIN (SELECT many, sum(id) total FROM big GROUP BY many) g
     ON g.many = b.many WHERE b.few = 1`,
  `SELECT a.id, c.id FROM big a LEFT JOIN big c ON a.many = c.many AND c.few = 1
     JOIN small b ON b.many = a.many AND b.few = 2`,
  `SELECT id, rank() OVER (PARTITION BY label ORDER BY many NULLS FIRST),
     sum(price) OVER (PARTITION BY few ORDER BY id ROWS BETWEEN 100 PRECEDING AND 3 FOLLOWING),
     max(name) OVER (PARTITION BY few % 3 ORDER BY many NULLS LAST RANGE BETWEEN 20 PRECEDING AND CURRENT ROW),
     lag(huge, 2) OVER (PARTITION BY name ORDER BY id) FROM big`,
];
const ORDERED = [
  'many NULLS FIRST',
  'huge DESC NULLS FIRST',
  'name DESC',
  'label NULLS LAST, price',
].flatMap((keys) =>
  ['', 'LIMIT 25 OFFSET 3'].map((limit) => `SELECT * FROM big ORDER BY ${keys}, id ${limit}`),
);

const THREADS = { 'kindling.threads': 3, 'kindling.parallel': 'always', 'kindling.batchSize': 700 };

const linesOf = (rows) => rows.map((row) => row.map((cell) => String(cell ?? 'NULL')).join('|'));

let reference;
beforeAll(async () => {
  reference = await (await DuckDBInstance.create()).connect();
  for (const [name, size] of Object.entries(TABLES)) {
    await reference.run(`CREATE TABLE ${name} AS SELECT ${COLUMNS} FROM range(${size}) t(id)`);
  }
});

describe.each([
  ['generated loops', 'TABLE', {}],
  ['generated loops, computed inputs', 'TEMP VIEW', {}],
  ['no generated code', 'TABLE', { 'kindling.codegen': 'false' }],
  ['three threads', 'TABLE', THREADS],
  ['three threads, computed inputs', 'TEMP VIEW', THREADS],
  ['three threads, in partitions', 'TABLE', { ...THREADS, 'kindling.parallel': 'partitions' }],
  ['spilling', 'TABLE', { 'kindling.memoryLimit': '40k', 'kindling.batchSize': 500 }],
  [
    'three threads that run out of memory',
    'TABLE',
    { ...THREADS, 'kindling.parallel': 'partitions', 'kindling.memoryLimit': '1m' },
  ],
])('%s', (_, kind, config) => {
  const spark = SparkSession.builder().create();
  for (const [key, value] of Object.entries(config)) spark.conf.set(key, value);
  for (const [name, size] of Object.entries(TABLES)) {
    void spark.sql(`CREATE ${kind} ${name} AS SELECT ${COLUMNS} FROM range(${size})`);
  }
  const answers = async (sql) => [
    linesOf(await spark.sql(sql).collectStrings()),
    linesOf((await reference.runAndReadAll(sql)).getRows()),
  ];

  test.each(UNORDERED)('%s', { timeout: 60_000 }, async (sql) => {
    const [actual, expected] = await answers(sql);
    expect(expected).not.toHaveLength(0);
    expect(actual.sort().join('\n')).toBe(expected.sort().join('\n'));
  });

  test.each(ORDERED)('%s', { timeout: 60_000 }, async (sql) => {
    const [actual, expected] = await answers(sql);
    expect(actual.join('\n')).toBe(expected.join('\n'));
  });
});
