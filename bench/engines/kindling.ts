import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type * as Kindling from '../../src/index.js';
import { type Engine, quoted, runStatements, type Setup } from '../engine.js';
import { scoreOf } from '../suites/mixed.js';

/** Takes the built package, which is what users run. */
export async function start({ module, tables, cached, threads }: Setup): Promise<Engine> {
  const { SparkSession } = (await import(pathToFileURL(resolve(module)).href)) as typeof Kindling;
  const spark = SparkSession.builder()
    .config('kindling.threads', threads)
    .config('spark.sql.session.timeZone', 'UTC')
    .create();
  spark.udf.register('score', scoreOf, 'int');
  for (const [name, path] of Object.entries(tables)) {
    await spark.read.parquet(path).createOrReplaceTempView(name);
    if (cached) await spark.sql(`CACHE TABLE ${quoted(name, '`')}`);
  }
  return { run: ({ sql }) => runStatements(sql, (text) => spark.sql(text).collectStrings()) };
}
