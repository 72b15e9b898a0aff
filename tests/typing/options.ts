/** Compiled, and never run, by `typing.test.ts`. */
import { expectTypeOf } from 'vitest';
import { SparkSession } from '../../src/index.js';

const spark = SparkSession.builder().create();
const { write } = spark.range(1);
declare const anyOptions: Record<string, string>;

spark.read.csv('a', { header: true, INFERSCHEMA: 'true', 'fs.s3a.endpoint': 'x' });
spark.read.csv('a', anyOptions);
spark.read.parquet('a', 'b', { mergeSchema: true });
spark.read.load('a', { format: 'jdbc', anything: 1 });
await write.csv('a', { mode: 'overwrite', partitionBy: ['id'], header: true });
// @ts-expect-error A slip.
spark.read.csv('a', { heder: true });
// @ts-expect-error A slip.
spark.read.parquet('a', { mergeSchemas: true });
// @ts-expect-error A slip.
await write.csv('a', { header: true, seperator: ';' });

const [first] = await spark.read
  .schema('id INT NOT NULL')
  .option('header', true)
  .csv('a')
  .collect();
expectTypeOf(first.id).toEqualTypeOf<number | null>();
const [second] = await spark.read.json('a', { schema: 'name STRING' }).collect();
expectTypeOf(second.name).toEqualTypeOf<string | null>();

let reader = spark.read.schema('id INT');
reader = spark.read;
reader.text('a');
