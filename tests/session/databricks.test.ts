// Databricks cannot be run here, so the expected results follow from its public reference.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { readStatements } from '../../src/cli/scripts.js';
import { conditionOf, failureOf, newSession } from './support.js';

const root = mkdtempSync(join(tmpdir(), 'kindling-databricks-'));
afterAll(() => rmSync(root, { recursive: true }));

function save(path, text) {
  mkdirSync(dirname(join(root, path)), { recursive: true });
  writeFileSync(join(root, path), text);
  return join(root, path);
}

function databricks(config = {}) {
  const spark = newSession({
    'kindling.dialect': 'databricks',
    'kindling.dbfsRoot': root,
    ...config,
  });
  return async (...statements) => {
    for (const sql of statements.slice(0, -1)) await spark.sql(sql);
    return (await spark.sql(statements.at(-1)).collect()).map((row) => Object.values(row));
  };
}

const SALES = "VALUES ('n', 1), ('n', 3), ('s', 2), ('s', 2) AS t(store, qty)";
const RAW = `VALUES ('{"Owner": "amy", "none": null, "items": [{"price": 6.10}, {"price": 9}]}'), ('broken') AS t(raw)`;

test.each([
  [
    `SELECT qty FROM ${SALES} QUALIFY row_number() OVER (PARTITION BY store ORDER BY qty DESC) = 1 ORDER BY store`,
    [[3], [2]],
  ],
  [
    `SELECT DISTINCT store, rank() OVER (ORDER BY qty) AS r FROM ${SALES} QUALIFY r = 2`,
    [['s', 2]],
  ],
  [
    `SELECT store, max(qty) AS most FROM ${SALES} GROUP BY ALL QUALIFY rank() OVER (ORDER BY most) = 1`,
    [['s', 2]],
  ],
  [
    `SELECT store FROM ${SALES} GROUP BY store QUALIFY rank() OVER (ORDER BY max(qty)) = 2`,
    [['n']],
  ],
  [`SELECT qty + 1 AS next FROM ${SALES} QUALIFY rank() OVER (ORDER BY next) = 1`, [[2]]],
  [
    `SELECT raw:owner, raw:['owner'] AS exact, raw:none, raw:items[1].price::int AS p, raw:items[*].price FROM ${RAW}`,
    [
      ['amy', null, null, 9, '[6.10,9]'],
      [null, null, null, null, null],
    ],
  ],
  [
    "SELECT 'x'?::int AS a, s?::int AS b, iff(true, 1, 2), charindex('b', 'abab', 3) FROM VALUES ('7') t(s)",
    [[null, 7, 1, 4]],
  ],
  [`SELECT '{"a": 1}':a`, [['1']]],
])('%s', async (sql, rows) => {
  expect(await databricks()(sql)).toEqual(rows);
});

describe('catalogs', () => {
  test('keep tables of one name apart, also in a warehouse', async () => {
    const config = { 'spark.sql.warehouse.dir': join(root, 'warehouse') };
    await databricks(config)(
      'CREATE CATALOG dev',
      'USE CATALOG dev',
      'CREATE SCHEMA sales',
      'CREATE TABLE sales.t AS SELECT 1 AS a',
      'CREATE VIEW sales.v AS SELECT iff(a = 1, 10, 0) AS b FROM sales.t',
      'CREATE SCHEMA hive_metastore.sales',
      'CREATE TABLE hive_metastore.sales.t AS SELECT 2 AS a',
    );
    const run = databricks(config);
    expect(
      await run(
        'SELECT dev.sales.t.a, (SELECT a FROM sales.t) AS other, b FROM dev.sales.t, dev.sales.v',
      ),
    ).toEqual([[1, 2, 10]]);
    expect(
      await run(
        'USE dev.sales',
        'UPDATE t SET a = 5',
        'SELECT current_catalog(), current_schema(), a FROM t',
      ),
    ).toEqual([['dev', 'sales', 5]]);
    expect(
      await run(
        'SELECT table_name, table_type, data_source_format FROM information_schema.tables ORDER BY 1',
      ),
    ).toEqual([
      ['t', 'MANAGED', 'DELTA'],
      ['v', 'VIEW', null],
    ]);
    expect(await run('SHOW SCHEMAS')).toEqual([['default'], ['information_schema'], ['sales']]);
    expect(await run('SHOW TABLES')).toEqual([
      ['sales', 't', false],
      ['sales', 'v', false],
    ]);
    expect(await conditionOf(() => run('DROP CATALOG dev'))).toBe('CATALOG_NOT_EMPTY');
    expect(await run('DROP CATALOG dev CASCADE', 'SHOW CATALOGS')).toEqual([['spark_catalog']]);
    expect(await conditionOf(() => run('CREATE SCHEMA dev.other'))).toBe('CATALOG_NOT_FOUND');
  });
});

test('keys are recorded and not enforced, and checks are', async () => {
  const run = databricks();
  await run(`CREATE TABLE t (id BIGINT GENERATED ALWAYS AS IDENTITY, k INT PRIMARY KEY RELY COMMENT 'c', twice INT GENERATED ALWAYS AS (k * 2),
CONSTRAINT up FOREIGN KEY (twice) REFERENCES t (k) NOT ENFORCED, CONSTRAINT small CHECK (k < 9))`);
  expect(await run('INSERT INTO t (k) VALUES (1), (1)', 'SELECT * FROM t ORDER BY id')).toEqual([
    [1, 1, 2],
    [2, 1, 2],
  ]);
  expect(await conditionOf(() => run('INSERT INTO t (k) VALUES (NULL)'))).toMatch(/NOT_NULL/);
  expect(await conditionOf(() => run('INSERT INTO t (k) VALUES (9)'))).toMatch(/CONSTRAINT/);
  expect(
    await run(
      'ALTER TABLE t DROP CONSTRAINT up',
      'ALTER TABLE t ADD CONSTRAINT down FOREIGN KEY (id) REFERENCES t',
      'SELECT constraint_name, column_name FROM information_schema.key_column_usage ORDER BY 1',
    ),
  ).toEqual([
    ['down', 'id'],
    ['t_pk', 'k'],
  ]);
});

test('read_files finds the format, the header and the types, in all folders', async () => {
  save('Volumes/c/s/read/a.csv', 'id,name\n1,x\n');
  save('Volumes/c/s/read/more/b.csv', 'id,name\n2,y\n');
  const run = databricks();
  expect(await run("SELECT * FROM read_files('/Volumes/c/s/read') ORDER BY id")).toEqual([
    [1, 'x', null],
    [2, 'y', null],
  ]);
  expect(
    await run(
      "SELECT * FROM read_files('dbfs:/Volumes/c/s/read/a.csv', format => 'csv', schema => 'id STRING, name STRING')",
    ),
  ).toEqual([['1', 'x']]);
});

test('COPY INTO loads each file once', async () => {
  const run = databricks();
  const copy =
    "COPY INTO t FROM 'dbfs:/in' FILEFORMAT = CSV FORMAT_OPTIONS ('header' = 'true', 'inferSchema' = 'true') COPY_OPTIONS ('mergeSchema' = 'true'";
  save('in/a.csv', 'id\n1\n2\n');
  expect(await run('CREATE TABLE t', `${copy})`)).toEqual([[2, 2, 0]]);
  expect(await run(`${copy})`)).toEqual([[0, 0, 0]]);
  save('in/b.csv', 'id\n3\n');
  expect(await run(`${copy})`)).toEqual([[1, 1, 0]]);
  expect(await run(`${copy}, 'force' = 'true')`, 'SELECT count(*), sum(id) FROM t')).toEqual([
    [6, 12],
  ]);
  expect(
    await run(
      'CREATE TABLE u (n INT)',
      "COPY INTO u FROM (SELECT id::int * 10 AS n FROM 'dbfs:/in') FILEFORMAT = CSV PATTERN = 'b*' FORMAT_OPTIONS ('header' = 'true')",
      'TABLE u',
    ),
  ).toEqual([[30]]);
});

test('a notebook runs its SQL cells, with its widgets', async () => {
  const notebook = (...cells) =>
    `-- Databricks notebook source\n${cells.join('\n\n-- COMMAND ----------\n\n')}\n`;
  save(
    'book/setup.sql',
    notebook(
      "CREATE WIDGET TEXT who DEFAULT 'all';\nCREATE WIDGET DROPDOWN n DEFAULT '1' CHOICES SELECT 1",
    ),
  );
  const path = save(
    'book/main.sql',
    notebook(
      "-- MAGIC %md\n-- MAGIC It's here",
      '-- DBTITLE 1,Setup\n-- MAGIC %run ./setup',
      "SELECT :who AS a, getArgument('who') AS b",
      '-- MAGIC %sql\n-- MAGIC SELECT ${n} + 1',
    ),
  );
  const settings = [
    ['kindling.dialect', 'databricks'],
    ['who', "o'${x}"],
  ];
  const statements = await readStatements({ kind: 'file', path }, settings);
  expect(await Promise.all(statements.map(({ sql }) => databricks()(sql)))).toEqual([
    [["o'${x}", "o'${x}"]],
    [[2]],
  ]);
  const python = save('book/python.sql', notebook('-- MAGIC %python\n-- MAGIC print(1)'));
  expect(await conditionOf(() => readStatements({ kind: 'file', path: python }, settings))).toBe(
    'NOT_IMPLEMENTED',
  );
});

test.each([
  'GRANT SELECT ON t TO u',
  'CREATE OR REFRESH STREAMING TABLE t AS SELECT 1',
  "SELECT ai_query('a', 'b')",
])('%s is refused by name', async (sql) => {
  const { condition, message } = await failureOf(() => databricks()(sql));
  expect([condition, message]).toEqual([
    'NOT_IMPLEMENTED',
    expect.stringContaining("Databricks' "),
  ]);
});

test.each([
  ['SELECT 1 FROM range(1) QUALIFY rank() OVER (ORDER BY id) = 1', 'PARSE_SYNTAX_ERROR'],
  ['SELECT id?::int FROM range(1)', 'PARSE_SYNTAX_ERROR'],
  ['CREATE CATALOG c', 'PARSE_SYNTAX_ERROR'],
  ["COPY INTO t FROM 'a' FILEFORMAT = CSV", 'PARSE_SYNTAX_ERROR'],
  ['CREATE TABLE t (a INT PRIMARY KEY)', 'UNSUPPORTED_FEATURE.TABLE_OPERATION'],
  ['SELECT iff(true, 1, 2)', 'UNRESOLVED_ROUTINE'],
  ["SELECT raw:a FROM VALUES ('{}') t(raw)", 'INVALID_QUERY'],
  ['SELECT * FROM a.b.c', 'REQUIRES_SINGLE_PART_NAMESPACE'],
  ["SELECT * FROM read_files('a')", 'UNRESOLVABLE_TABLE_VALUED_FUNCTION'],
  ['SELECT * FROM csv.`dbfs:/a`', 'NOT_IMPLEMENTED'],
])('without the dialect, %s is refused with a hint', async (sql, expected) => {
  const { condition, message } = await failureOf(() => newSession().sql(sql).collect());
  expect([condition, message]).toEqual([expected, expect.stringContaining('kindling.dialect')]);
});

describe("a table's past", () => {
  const CHANGES = [
    'CREATE TABLE t (id INT, p STRING) PARTITIONED BY (p) TBLPROPERTIES (delta.enableDeletionVectors = true)',
    "INSERT INTO t VALUES (1, 'a'), (2, 'a'), (3, 'b')",
    'DELETE FROM t WHERE id = 2',
  ];

  test('is read with @, and listed in a subquery', async () => {
    const run = databricks();
    expect(await run(...CHANGES, 'SELECT count(x.id) FROM t@v1 x')).toEqual([[3]]);
    expect(await run('SELECT max(h.version), count(*) FROM (DESCRIBE HISTORY t) h')).toEqual([
      [2, 3],
    ]);
    expect(await run('SELECT operation FROM (DESC HISTORY t LIMIT 1)')).toEqual([['DELETE']]);
    expect(await conditionOf(run('SELECT * FROM t@19990101000000000'))).toBe(
      'DELTA_TIMESTAMP_EARLIER_THAN_COMMIT_RETENTION',
    );
  });

  test('is cloned deeply, and outlives its source', async () => {
    const run = databricks();
    const path = join(root, 'clone');
    await run(...CHANGES, `CREATE TABLE delta.\`${path}\` DEEP CLONE t`, 'CREATE TABLE c CLONE t');
    await run('CREATE OR REPLACE TABLE c CLONE t VERSION AS OF 1', 'DROP TABLE t');
    expect(await run(`SELECT * FROM delta.\`${path}\` ORDER BY id`)).toEqual([
      [1, 'a'],
      [3, 'b'],
    ]);
    expect(await run("SELECT count(*) FROM c WHERE p = 'a'")).toEqual([[2]]);
  });
});

test('read_files takes hints, and has _metadata', async () => {
  const path = save('hinted/a.csv', 'id,zip\n1,007\n');
  const hinted = (hints) =>
    databricks()(
      `SELECT id, zip, _metadata.file_name FROM read_files('${path}', schemaHints => '${hints}') f`,
    );
  expect(await hinted('ZIP string')).toEqual([[1, '007', 'a.csv']]);
  expect(await conditionOf(hinted('zip boolean'))).toMatch(/MALFORMED|FAILED_READ_FILE/);
});

test('COMMENT ON COLUMN, and CLUSTER BY AUTO', async () => {
  const run = databricks();
  await run('CREATE TABLE t (a INT) CLUSTER BY AUTO', "COMMENT ON COLUMN t.a IS 'key'");
  expect(await run('DESCRIBE t')).toEqual([['a', 'int', 'key']]);
});

test.each([
  "ALTER TABLE t SET TAGS ('a' = 'b')",
  'ALTER TABLE t OWNER TO team',
  "CREATE SCHEMA s MANAGED LOCATION '/mnt/s'",
  'INSERT INTO t REPLACE USING (a) SELECT 1',
])('%s is refused by name', async (sql) => {
  expect(await conditionOf(databricks()(sql))).toBe('NOT_IMPLEMENTED');
});
