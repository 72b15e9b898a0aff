/** Reading and writing CSV and JSON. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import {
  DateType,
  DoubleType,
  IntegerType,
  LongType,
  StringType,
  StructField,
  StructType,
} from 'kindling-sql';
import { dataFile, spark } from './setup.js';

// PySpark's keyword arguments are a trailing object.
const staff = spark.read.csv(dataFile('staff.csv'), {
  header: true,
  inferSchema: true,
  sep: ',',
  nullValue: 'NA',
  dateFormat: 'yyyy-MM-dd',
});
await staff.printSchema();

// A schema saves the pass that infers types.
const staffSchema = new StructType([
  new StructField('name', new StringType()),
  new StructField('age', new IntegerType()),
  new StructField('team', new StringType()),
  new StructField('salary', new DoubleType()),
  new StructField('hired', new DateType()),
]);
await spark.read.csv(dataFile('staff.csv'), { header: true, schema: staffSchema }).show(2);
await spark.read.schema(staffSchema).option('header', true).csv(dataFile('staff.csv')).show(1);

// Columns that come from files can always be NULL, whatever the schema says.
await spark.read.json(dataFile('ferries.jsonl')).printSchema();
const ferrySchema = new StructType([
  new StructField('origin', new StringType(), true),
  new StructField('crossings', new LongType(), false, { unit: 'a week' }),
]);
await spark.read.format('json').schema(ferrySchema).load(dataFile('ferries.jsonl')).printSchema();

const folder = mkdtempSync(join(tmpdir(), 'kindling-tour-'));
try {
  await staff.coalesce(1).write.csv(join(folder, 'csv'), { header: true });
  await spark.read.csv(join(folder, 'csv'), { header: true }).show(2);

  await staff.write.json(join(folder, 'json'));
  await spark.read.json(join(folder, 'json')).orderBy('name').show(4);
} finally {
  rmSync(folder, { recursive: true });
}

// A table or a view brings its own schema.
await staff.createOrReplaceTempView('staff');
await spark.read.table('staff').show(1);
