import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { installPySpark } from '../scripts/oracle/install.js';
import { RealSpark } from '../scripts/oracle/real-spark.js';
import { Campaign } from './campaign.js';
import { againstSpark, selfChecks } from './checks.js';
import { QUERIES_PER_SEED } from './generate/cases.js';
import { indexByResult } from './generate/expressions.js';
import { findSignatures } from './generate/signatures.js';
import { engineOf, Runner } from './runner.js';

const USAGE = `Usage: npm run fuzz -- [options] > findings.slt

Prints each difference as an .slt case. Progress and the summary go to standard error.

Options:
  --seed N       The first seed (0). Each seed stands for ${QUERIES_PER_SEED} queries
  --queries N    How many to run (10000)
  --spark        Compare with real Spark, instead of with Kindling under other settings
  --once         Give each query one check, in turn: fewer comparisons, of more queries
  --strict       Also report an error on one side only, where another plan may avoid it
  --shrink N     The most runs to spend on shrinking one difference (400)
  --module FILE  The build to test (dist/index.js)`;

const SEEDS_BETWEEN_REPORTS = 4;
const COMMONEST_ERRORS = 12;

const { values: options } = parseArgs({
  options: {
    seed: { type: 'string', default: '0' },
    queries: { type: 'string', default: '10000' },
    spark: { type: 'boolean', default: false },
    once: { type: 'boolean', default: false },
    strict: { type: 'boolean', default: false },
    shrink: { type: 'string', default: '400' },
    module: { type: 'string', default: 'dist/index.js' },
    help: { type: 'boolean', default: false },
  },
});
const numbers = [options.seed, options.queries, options.shrink];
if (options.help || !numbers.every((text) => /^\d+$/.test(text))) {
  console.error(USAGE);
  process.exit(options.help ? 0 : 2);
}
const [firstSeed, queries, shrinkAttempts] = numbers.map(Number);

const { SparkSession } = (await import(
  pathToFileURL(options.module).href
)) as typeof import('../src/index.js');
const session = SparkSession.builder().create();
const kindling = new Runner(engineOf(session, { withSchemas: options.spark }));
const spark = options.spark ? new RealSpark(installPySpark()) : undefined;
const campaign = new Campaign({
  kindling,
  checks: spark ? [againstSpark(new Runner(spark))] : selfChecks(kindling),
  functions: indexByResult(await findSignatures()),
  shrinkAttempts,
  isStrict: options.strict,
  checksOnce: options.once,
});

let seed = firstSeed;
let differences = 0;
try {
  await spark?.startSession();
  while (campaign.queries < queries) {
    for (const finding of await campaign.runSeed(seed)) {
      console.log(finding);
      differences++;
    }
    if (++seed % SEEDS_BETWEEN_REPORTS === 0) printProgress();
  }
} finally {
  printSummary();
  await Promise.all([session.stop(), spark?.stop()]);
}
if (differences > 0) process.exitCode = 1;

function printProgress(): void {
  console.error(
    `${campaign.queries} queries, ${differences} differences. Go on with --seed ${seed}`,
  );
}

function printSummary(): void {
  const errors = [...campaign.errors].sort(([, a], [, b]) => b - a);
  const failed = errors.reduce((total, [, count]) => total + count, 0);
  console.error(`${campaign.withRows} queries gave rows, and ${failed} an error. The commonest:`);
  for (const [condition, count] of errors.slice(0, COMMONEST_ERRORS)) {
    console.error(`${String(count).padStart(8)}  ${condition}`);
  }
  new console.Console(process.stderr).table(campaign.verdicts);
  printProgress();
}
