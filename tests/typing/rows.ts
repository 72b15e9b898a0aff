/** Compiled, and never run, by `typing.test.ts`. */
import { expectTypeOf } from 'vitest';
import {
  type Column,
  type DataFrame,
  type Decimal,
  functions as F,
  type GroupedData,
  Row,
  SparkSession,
  type Timestamp,
} from '../../src/index.js';
import type { Known } from '../../src/dataframe/typing/rows.js';

declare function columnsOf<Given>(frame: DataFrame<Given>): Known<Given>;
declare const name: string;
declare const names: string[];
type Nothing = Record<never, never>;

const spark = SparkSession.builder().create();
const sales = spark.createDataFrame([{ store: 'Oslo', qty: 2 }]);
const stores = spark.createDataFrame([{ store: 'Oslo', open: true }]);

// From objects
expectTypeOf(columnsOf(sales)).toEqualTypeOf<{ store: string; qty: number }>();
expectTypeOf((await sales.collect())[0].qty).toEqualTypeOf<number>();
expectTypeOf((await sales.first())?.other).toEqualTypeOf<unknown>();
for await (const row of sales) row.store.toUpperCase();
expectTypeOf(
  columnsOf(spark.createDataFrame([{ at: new Date(), list: [1, undefined] }])),
).toEqualTypeOf<{ at: Timestamp; list: (number | null)[] }>();
expectTypeOf(
  (await spark.createDataFrame([{ a: 1 }, { a: 2, b: 'x' }]).collect())[0].b,
).toEqualTypeOf<string | null | undefined>();
expectTypeOf(columnsOf(spark.createDataFrame([[1, 2]]))).toEqualTypeOf<Nothing>();
expectTypeOf(columnsOf(spark.createDataFrame([new Row(1)]))).toEqualTypeOf<Nothing>();
expectTypeOf(columnsOf(spark.createDataFrame([{ a: 1 }], ['b']))).toEqualTypeOf<Nothing>();

// From DDL
expectTypeOf(
  columnsOf(
    spark.createDataFrame(
      [],
      `id BIGINT NOT NULL, \`unit price\` DECIMAL(6, 2),
  tags: map<string, array<int>>, home STRUCT<city: STRING, since DATE>`,
    ),
  ),
).toEqualTypeOf<{
  id: number | bigint;
  'unit price': Decimal | null;
  tags: Map<string, (number | null)[] | null> | null;
  home: { city: string | null; since: string | null } | null;
}>();
expectTypeOf(
  columnsOf(spark.createDataFrame([], "a INT COMMENT 'x, y INT'")),
).toEqualTypeOf<Nothing>();
expectTypeOf(
  columnsOf(spark.createDataFrame([], 'struct<a: int, b: int>')),
).toEqualTypeOf<Nothing>();
expectTypeOf(columnsOf(spark.createDataFrame([{ a: 1 }], name))).toEqualTypeOf<Nothing>();

// From the caller
interface Sale {
  store: string;
  qty: number;
}
const declared = spark.table<Sale>('sales');
expectTypeOf(await declared.filter('qty > 0').orderBy('qty').limit(1).collect()).toEqualTypeOf<
  Sale[]
>();
expectTypeOf(await (await spark.sql<Sale>('…')).collect()).toEqualTypeOf<Sale[]>();
expectTypeOf(await declared.select('qty').collect()).toEqualTypeOf<{ qty: number }[]>();
declare function takesSales(frame: DataFrame<Sale>): void;
takesSales(sales);
takesSales(declared.withColumn('one', F.lit(1)));
// @ts-expect-error It has no qty.
takesSales(stores);
// @ts-expect-error Nor has this.
takesSales(declared.drop('qty'));

// Columns
expectTypeOf(
  columnsOf(sales.select(['store'], F.col('qty').alias('n'), F.col('qty').cast('string'))),
).toEqualTypeOf<{ store: string; n: number; qty: string | null }>();
expectTypeOf(columnsOf(sales.select('*', F.lit(true).alias('qty')))).toEqualTypeOf<Sale>();
expectTypeOf(columnsOf(sales.select('store', F.expr('1 AS qty'), 'qty'))).toEqualTypeOf<{
  store: string;
  qty: unknown;
}>();
expectTypeOf(columnsOf(sales.select('QTY', 's.store'))).toEqualTypeOf<{
  QTY: unknown;
  store: unknown;
}>();
expectTypeOf(columnsOf(sales.select(F.col('s.a').cast('int')))).toEqualTypeOf<Nothing>();
expectTypeOf(columnsOf(sales.select(...names))).toEqualTypeOf<Nothing>();
expectTypeOf(columnsOf(sales.select(name as 'store' | 'qty'))).toEqualTypeOf<Nothing>();
expectTypeOf(columnsOf(sales.drop('QTY'))).toEqualTypeOf<{ store: string }>();
expectTypeOf(columnsOf(sales.drop(name))).toEqualTypeOf<Nothing>();
expectTypeOf(columnsOf(sales.drop('store', F.expr('qty')))).toEqualTypeOf<Nothing>();
expectTypeOf(columnsOf(sales.withColumn('Qty', F.col('qty').gt(1)))).toEqualTypeOf<{
  store: string;
  Qty: boolean | null;
}>();
expectTypeOf(columnsOf(sales.withColumn('qty', F.col('qty').plus(1)))).toEqualTypeOf<{
  store: string;
  qty: unknown;
}>();
expectTypeOf(columnsOf(sales.withColumn(name, F.lit(1)))).toEqualTypeOf<Nothing>();
expectTypeOf(columnsOf(sales.withColumns({ qty: F.col('store') }))).toEqualTypeOf<{
  store: string;
  qty: string;
}>();
expectTypeOf(columnsOf(sales.withColumnRenamed('qty', 'n'))).toEqualTypeOf<{
  store: string;
  n: number;
}>();
expectTypeOf(columnsOf(sales.withColumnRenamed('qty', 'store'))).toEqualTypeOf<{
  store: unknown;
}>();

// Joins and unions
expectTypeOf(columnsOf(sales.join(stores, 'store'))).toEqualTypeOf<{
  store: string;
  qty: number;
  open: boolean;
}>();
expectTypeOf(columnsOf(sales.join(stores, ['store'], 'LEFT_OUTER'))).toEqualTypeOf<{
  store: string;
  qty: number;
  open: boolean | null;
}>();
expectTypeOf(columnsOf(sales.join(stores, 'store', 'full'))).toEqualTypeOf<{
  store: string | null;
  qty: number | null;
  open: boolean | null;
}>();
expectTypeOf(columnsOf(sales.join(stores, 'store', 'left_anti'))).toEqualTypeOf<Sale>();
expectTypeOf(columnsOf(sales.join(stores, 'store', name))).toEqualTypeOf<Nothing>();
expectTypeOf(columnsOf(spark.table('t').join(stores, 'store'))).toEqualTypeOf<{
  store: unknown;
  open: unknown;
}>();
expectTypeOf(columnsOf(sales.union(stores))).toEqualTypeOf<{ store: unknown; qty: unknown }>();
expectTypeOf(columnsOf(sales.unionByName(declared))).toEqualTypeOf<Sale>();

// Aggregates
expectTypeOf(
  columnsOf(
    sales
      .groupBy('store')
      .agg(
        F.max('qty'),
        F.sum('qty').alias('total'),
        F.avg(F.col('qty')).alias('mean'),
        F.count('*').alias('n'),
      ),
  ),
).toEqualTypeOf<{ store: string; total: number | bigint | null; mean: number | null; n: number }>();
expectTypeOf(columnsOf(sales.rollup('store').count())).toEqualTypeOf<{
  store: string | null;
  count: number;
}>();
expectTypeOf(columnsOf(sales.groupBy('store').pivot('qty').count())).toEqualTypeOf<{
  store: string;
}>();
expectTypeOf(columnsOf(sales.groupBy('store').agg({ qty: 'sum' }))).toEqualTypeOf<{
  store: string;
}>();
expectTypeOf(
  columnsOf(sales.agg(F.min('store').alias('first'), F.sum(F.col('qty').plus(1)).alias('more'))),
).toEqualTypeOf<{ first: string | null; more: unknown }>();
expectTypeOf((await sales.collectJSON())[0].store).toEqualTypeOf<string>();

// Programs that were written for untyped rows
let frame = spark.createDataFrame([{ a: 1 }]);
frame = frame.withColumn('a', F.lit('text')).drop('a');
frame = frame.groupBy('b').count();
frame = spark.sql('SELECT 1');
frame = declared;
let column = F.col('a');
column = column.plus(1).alias('b');
let groups = sales.groupBy('store');
groups = stores.rollup('open');
export const loose: [DataFrame[], Column, GroupedData] = [[frame, sales, declared], column, groups];
export const asserted: Sale[] = await spark.table('sales').collect();
export const cell = (await sales.collect())[0][name];
export const either = (name ? sales : stores)
  .select('store')
  .transform((df: DataFrame) => df.limit(1));
export const united = [sales, stores].reduce((all, next) => all.union(next));
export const folded = names.reduce((df, each) => df.withColumn(each, F.lit(1)), sales);
export const summed = names.map((each) => F.col(each)).reduce((all, next) => all.plus(next));
