// Checks sqllogictest files against real Spark:
//   npm run oracle -- [--record] [--sample RECORDS] [--seed SEED] [FILE…]
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { parseArgs } from 'node:util';
import { SparkError } from '../src/errors/spark-error.js';
import { findSltFiles } from '../src/sqllogic/files.js';
import { readRecords } from '../src/sqllogic/records.js';
import { runFile, summarize } from '../src/sqllogic/run.js';
import { startRealDelta } from './oracle/delta.js';
import { installPySpark } from './oracle/install.js';
import { RealSpark } from './oracle/real-spark.js';
import { SAMPLE_OPTIONS, sampleOf } from './oracle/sample.js';

const { values, positionals } = parseArgs({
  options: { record: { type: 'boolean', default: false }, ...SAMPLE_OPTIONS },
  allowPositionals: true,
});

// A sample is of whole files, since a record needs those before it.
const files = findSltFiles(positionals.length > 0 ? positionals : ['tests/sqllogic']);
const paths = sampleOf(files, values, countRecords);

// Delta's extension changes what other statements do, so its files get a Spark of their own.
const needsDelta = (path: string) => basename(path).startsWith('delta-');
await checkAll(
  paths.filter((path) => !needsDelta(path)),
  () => new RealSpark(installPySpark()),
);
await checkAll(paths.filter(needsDelta), startRealDelta);

async function checkAll(some: readonly string[], start: () => RealSpark): Promise<void> {
  if (some.length === 0) return;
  const spark = start();
  try {
    for (const path of some) {
      if (!(await check(path, spark))) process.exitCode = 1;
    }
  } finally {
    await spark.stop();
  }
}

function countRecords(path: string): number {
  return readRecords(readFileSync(path, 'utf8').split(/\r?\n/), 'spark', path).length;
}

async function check(path: string, spark: RealSpark): Promise<boolean> {
  await spark.startSession();
  try {
    const report = await runFile(path, spark, values.record);
    for (const failure of report.failures) console.log(`${failure}\n`);
    console.log(summarize(path, report));
    return report.failures.length === 0;
  } catch (error) {
    if (!(error instanceof SparkError)) throw error;
    console.error(error.message);
    return false;
  }
}
