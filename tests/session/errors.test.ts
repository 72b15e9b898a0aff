import { expect, test } from 'vitest';
import {
  ArrayType,
  functions as F,
  MapType,
  StructField,
  StructType,
  Window,
} from '../../src/index.js';
import { conditionOf, failureOf, newSession } from './support.js';

const spark = newSession({ 'spark.sql.ansi.enabled': true });
const sales = spark.createDataFrame([{ store: 'Oslo', qty: 0 }]);
sales.createOrReplaceTempView('sales');

test.each([
  ['SELECT 1,\n  stor FROM sales', 'UNRESOLVED_COLUMN.WITH_SUGGESTION', '42703', 'stor', 'store'],
  ['SELECT * FROM sale', 'TABLE_OR_VIEW_NOT_FOUND', '42P01', 'sale', 'sales'],
  ['SELECT uper(store) FROM sales', 'UNRESOLVED_ROUTINE', '42883', 'uper(store)', 'upper'],
  ['SELECT * FROM sales WHERE )', 'PARSE_SYNTAX_ERROR', '42601', ')', undefined],
  ['SELECT 2, 1 / qty FROM sales', 'DIVIDE_BY_ZERO', '22012', '1 / qty', undefined],
])('%s fails with %s', async (sql, condition, sqlState, marked, suggestion) => {
  const error = await failureOf(spark.sql(sql).collect());
  expect(error).toMatchObject({ name: 'SparkError', condition, sqlState });
  const [line, carets] = error.message.split('\n').slice(-2);
  expect(line.slice(carets.indexOf('^'), carets.length)).toBe(marked);
  if (suggestion) expect(error.message).toMatch(new RegExp(`Did you mean \`${suggestion}\``));
});

test('a transformation fails at its first action', async () => {
  const frame = sales.select('stor');
  expect((await failureOf(frame.columns())).message).toContain('Did you mean `store`');
});

test('what Spark has and Kindling lacks is NOT_IMPLEMENTED', async () => {
  expect(await conditionOf(spark.read.format('parquet').load('hdfs:///data'))).toBe(
    'NOT_IMPLEMENTED',
  );
});

test.each([
  () => spark.sql(undefined),
  () => spark.sql('SELECT ?', 1),
  () => spark.table(undefined),
  () => spark.createDataFrame('rows'),
  () => spark.createDataFrame([1]),
  () => spark.read.csv(1),
  () => spark.read.csv('a.csv', true),
  () => spark.udf.register('f', 'body'),
  () => sales.select(1),
  () => sales.selectExpr(1),
  () => sales.filter((row) => row.qty > 0),
  () => sales.withColumn('one', 1),
  () => sales.withColumn(F.col('qty'), F.lit(1)),
  () => sales.alias(),
  () => sales.orderBy(),
  () => sales.createOrReplaceTempView(),
  () => sales.show({ truncate: false }),
  () => sales.show(1, null),
  () => sales.show(1, { truncate: 'wide' }),
  () => sales.explain('fully'),
  () => F.col('qty').alias(),
  () => F.sum('qty').over(Window),
  () => F.lit(Symbol()),
  () => new ArrayType('int'),
  () => new MapType('string', 'int'),
  () => new StructField('a', 'int'),
  () => new StructType([{ name: 'a' }]),
])('%s is the mistake of the caller', async (call) => {
  expect(await conditionOf(call)).toBe('INVALID_ARGUMENT');
});

test('a tree too deep for the call stack gives a named error', async () => {
  const query = spark.sql(`SELECT 1${' + 1'.repeat(50_000)}`);
  expect(await conditionOf(() => query.collect())).toBe('FAILED_TO_PARSE_TOO_COMPLEX');
});
