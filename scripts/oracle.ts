// Checks sqllogictest files against real Spark: npm run oracle -- [--record] [FILE…]
import { parseArgs } from 'node:util';
import { SparkError } from '../src/errors/spark-error.js';
import { findSltFiles } from '../src/sqllogic/files.js';
import { runFile, summarize } from '../src/sqllogic/run.js';
import { installPySpark } from './oracle/install.js';
import { RealSpark } from './oracle/real-spark.js';

const { values, positionals } = parseArgs({
  options: { record: { type: 'boolean', default: false } },
  allowPositionals: true,
});

const spark = new RealSpark(installPySpark());
try {
  for (const path of findSltFiles(positionals.length > 0 ? positionals : ['tests/sqllogic'])) {
    if (!(await check(path))) process.exitCode = 1;
  }
} finally {
  await spark.stop();
}

async function check(path: string): Promise<boolean> {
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
