/** Schemas, casts, and columns that hold arrays, maps and structs. */
import {
  ArrayType,
  BinaryType,
  BooleanType,
  ByteType,
  DateType,
  DecimalType,
  DoubleType,
  FloatType,
  functions as F,
  IntegerType,
  LongType,
  MapType,
  ShortType,
  StringType,
  StructField,
  StructType,
  TimestampType,
} from 'kindling-sql';
import { spark } from './setup.js';

const { col } = F;
const teas = [
  ['assam', 4, 2.5],
  ['sencha', 2, 3.25],
];

// A schema is a list of names, DDL or a StructType. Inferred, whole numbers are BIGINT.
await spark.createDataFrame(teas, ['tea', 'minutes', 'grams']).printSchema();
await spark.createDataFrame(teas, 'tea STRING, minutes INT, grams DOUBLE').printSchema();
const teaSchema = new StructType([
  new StructField('tea', new StringType(), false),
  new StructField('minutes', new IntegerType(), true),
  new StructField('grams', new DoubleType(), true),
]);
await spark.createDataFrame(teas, teaSchema).printSchema();
await spark.createDataFrame([{ minutes: 4, tea: 'assam' }]).show();

const everyType = new StructType()
  .add('tiny', new ByteType())
  .add('small', new ShortType())
  .add('big', new LongType())
  .add('single', new FloatType())
  .add('money', new DecimalType(12, 2))
  .add('bytes', new BinaryType())
  .add('flag', new BooleanType())
  .add('day', new DateType())
  .add('instant', new TimestampType())
  .add('list', new ArrayType(new StringType()))
  .add('lookup', new MapType(new StringType(), new IntegerType()));
await spark.createDataFrame([], everyType).printSchema();

// A cast that fails gives NULL, unless spark.sql.ansi.enabled is set.
const text = spark.createDataFrame(
  [
    ['7', '1.5'],
    ['seven', '2'],
  ],
  ['id', 'weight'],
);
const typed = text
  .withColumn('id', col('id').cast(new IntegerType()))
  .withColumn('weight', col('weight').cast('double'));
await typed.printSchema();
await typed.show();
await text.filter(col('id').cast('int').isNotNull()).show();

// An array is an ARRAY, and a Map is a MAP.
const blends = spark.createDataFrame(
  [
    [
      'breakfast',
      ['assam', 'ceylon'],
      new Map([
        ['grams', 250],
        ['tins', 3],
      ]),
    ],
  ],
  ['blend', 'leaves', 'stock'],
);
await blends.printSchema();
await blends.select('blend', F.explode(col('leaves')).alias('leaf')).show();
await blends.select(col('leaves').getItem(0).alias('base'), col('stock').getItem('tins')).show();

// An object fills a STRUCT.
const address = new StructType([
  new StructField('town', new StringType()),
  new StructField('code', new StringType()),
]);
const shops = spark.createDataFrame(
  [['Dock', { town: 'Bergen', code: '5003' }]],
  new StructType([
    new StructField('shop', new StringType(), false),
    new StructField('address', address),
  ]),
);
await shops.printSchema();
await shops.select(col('address.code'), col('address').getField('town')).show();
