import { expect, test } from 'vitest';
import { SparkSession } from '../../src/index.js';
import { conditionOf, newSession, SALES, valuesOf } from './support.js';

// The expected descriptions and conditions are those of PySpark 4.1.
function filledSession() {
  const spark = newSession();
  spark.sql("CREATE DATABASE d COMMENT 'hi'");
  spark.sql(
    "CREATE TABLE d.t (a INT COMMENT 'x', b VARCHAR(3), p STRING) USING parquet PARTITIONED BY (p) COMMENT 'tc'",
  );
  spark.sql("CREATE VIEW pv COMMENT 'vc' AS SELECT 1 a");
  spark.sql('CREATE TEMPORARY VIEW tv AS SELECT 1 a');
  spark.sql('CREATE GLOBAL TEMPORARY VIEW gv AS SELECT 1 a');
  return spark;
}

const namesOf = async (listed) => (await listed).map(({ name }) => name);

test('databases', async () => {
  const { catalog } = filledSession();
  expect(await namesOf(catalog.listDatabases())).toEqual(['d', 'default']);
  expect(await namesOf(catalog.listCatalogs())).toEqual([await catalog.currentCatalog()]);
  expect(await catalog.getDatabase('D')).toMatchObject({ name: 'd', description: 'hi' });
  expect(await catalog.databaseExists('spark_catalog.d')).toBe(true);
  expect(await catalog.databaseExists('global_temp')).toBe(false);
  catalog.setCurrentDatabase('d');
  expect([await catalog.currentDatabase(), await catalog.tableExists('t')]).toEqual(['d', true]);
  expect(await conditionOf(catalog.setCurrentDatabase('x'))).toBe('SCHEMA_NOT_FOUND');
  expect(await conditionOf(catalog.setCurrentCatalog('x'))).toBe('CATALOG_NOT_FOUND');
});

test('tables and views', async () => {
  const { catalog } = filledSession();
  expect((await catalog.listTables()).map(Object.values)).toEqual([
    ['pv', 'spark_catalog', ['default'], 'vc', false, 'VIEW'],
    ['tv', null, [], null, true, 'TEMPORARY'],
  ]);
  expect(await catalog.getTable('d.t')).toMatchObject({ description: 'tc', tableType: 'MANAGED' });
  expect(await catalog.getTable('global_temp.gv')).toMatchObject({
    catalog: null,
    namespace: ['global_temp'],
  });
  expect(await namesOf(catalog.listTables('global_temp'))).toEqual(['gv', 'tv']);
  expect(await namesOf(catalog.listTables(undefined, 'T*'))).toEqual(['tv']);
  expect([await catalog.tableExists('t', 'd'), await catalog.tableExists('no.t')]).toEqual([
    true,
    false,
  ]);
  expect(await conditionOf(catalog.listTables('nope'))).toBe('SCHEMA_NOT_FOUND');
  expect(await conditionOf(catalog.getTable('no'))).toBe('TABLE_OR_VIEW_NOT_FOUND');
  expect(await conditionOf(catalog.tableExists('a b'))).toBe('PARSE_SYNTAX_ERROR');
});

test('columns', async () => {
  const { catalog } = filledSession();
  expect((await catalog.listColumns('d.t')).map(Object.values)).toEqual([
    ['a', 'x', 'int', true, false, false, false],
    ['b', null, 'string', true, false, false, false],
    ['p', null, 'string', true, true, false, false],
  ]);
  expect(await catalog.listColumns('tv')).toMatchObject([{ name: 'a', nullable: false }]);
});

test('only temporary views are dropped', async () => {
  const { catalog } = filledSession();
  const dropped = [
    catalog.dropTempView('pv'),
    catalog.dropTempView('TV'),
    catalog.dropGlobalTempView('gv'),
  ];
  expect(await Promise.all(dropped)).toEqual([false, true, true]);
  expect(await namesOf(catalog.listTables())).toEqual(['pv']);
});

test('createTable, empty or over files', async () => {
  const { catalog } = newSession();
  expect(await catalog.createTable('empty', { schema: 'a INT' }).dtypes()).toEqual([['a', 'int']]);
  const sales = catalog.createTable('sales', {
    path: SALES,
    source: 'csv',
    options: { Header: true },
  });
  expect([await sales.count(), (await catalog.getTable('sales')).tableType]).toEqual([
    5,
    'EXTERNAL',
  ]);
  expect(await conditionOf(catalog.createTable('empty', { schema: 'a INT' }))).toBe(
    'TABLE_OR_VIEW_ALREADY_EXISTS',
  );
});

test('functions', async () => {
  const spark = filledSession();
  const { catalog } = spark;
  spark.udf.register('myF', String);
  spark.sql("CREATE FUNCTION d.mine() RETURNS INT COMMENT 'one' RETURN 1");
  expect((await namesOf(catalog.listFunctions('d', 'myf|mine|abs'))).sort()).toEqual([
    'abs',
    'mine',
    'myf',
  ]);
  expect(await catalog.getFunction('d.mine')).toMatchObject({
    namespace: ['d'],
    description: 'one',
    isTemporary: false,
  });
  const names = ['ABS', 'myf', 'mine'];
  expect(await Promise.all(names.map((name) => catalog.functionExists(name)))).toEqual([
    true,
    true,
    false,
  ]);
  expect(await conditionOf(catalog.getFunction('nope'))).toBe('UNRESOLVED_ROUTINE');
});

test('caches', async () => {
  const spark = filledSession();
  const { catalog } = spark;
  spark.range(2).cache().createTempView('frame');
  catalog.cacheTable('tv');
  const cached = () => Promise.all(['frame', 'tv', 'pv'].map((name) => catalog.isCached(name)));
  expect(await cached()).toEqual([true, true, false]);
  catalog.uncacheTable('tv');
  expect(await cached()).toEqual([true, false, false]);
  catalog.clearCache();
  expect(await cached()).toEqual([false, false, false]);
});

test('a new session shares tables, and not settings or temporary views', async () => {
  const spark = filledSession();
  spark.conf.set('k', 1);
  const other = spark.newSession();
  await other.sql("INSERT INTO d.t VALUES (1, 'b', 'p')");
  expect(await valuesOf(spark.table('d.t'))).toEqual([1, 'b', 'p']);
  expect(await namesOf(other.catalog.listTables('global_temp'))).toEqual(['gv']);
  expect([spark.conf.getAll().k, other.conf.get('k', null)]).toEqual(['1', null]);
  expect(other.range(1).sparkSession).toBe(other);
});

test('the active session is the shared one, until it stops', async () => {
  const spark = SparkSession.builder().getOrCreate();
  expect(SparkSession.active()).toBe(spark);
  await spark.stop();
  expect(SparkSession.getActiveSession()).toBeNull();
});

test("a command's queries can be cancelled", async () => {
  const spark = newSession();
  const create = spark.sql('CREATE TABLE t AS SELECT * FROM range(10)', undefined, {
    signal: AbortSignal.abort(),
  });
  expect(await conditionOf(create)).toBe('OPERATION_CANCELED');
  expect(await spark.catalog.tableExists('t')).toBe(false);
});
