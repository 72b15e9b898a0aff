/**
 * Times TypeScript's check of a chain of 50 steps over 100 columns, against the built declarations.
 * Run `npm run build`, then `npx tsx bench/suites/type-checking.ts [FOLDER]`.
 */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import ts from 'typescript';

const COLUMNS = 100;
const STEPS = 50;
const TARGET_MILLISECONDS = 2000;

const names = Array.from({ length: COLUMNS }, (_, at) => `c${at}`);
const quoted = (some: readonly string[]) => some.map((name) => `'${name}'`).join(', ');

/** Each kind of step that changes the row type comes in turn. None takes `c0` or `c99` away. */
function stepAt(at: number): string {
  const steps = [
    `withColumn('new${at}', F.col('c${at + 1}').gt(0))`,
    `withColumnRenamed('c${at}', 'old${at}')`,
    `join(spark.createDataFrame([{ c0: 1, joined${at}: 'x' }]), 'c0', 'left')`,
    `drop('c${at}')`,
    `select('*', F.col('c99').alias('copy${at}'))`,
  ];
  return steps[at % steps.length];
}

function programFor(module: string): string {
  const steps = Array.from({ length: STEPS - 2 }, (_, at) => stepAt(at));
  return `import { SparkSession, functions as F } from ${JSON.stringify(module)};
    const spark = SparkSession.builder().create();
    const [row] = await spark
      .createDataFrame([], '${names.map((name) => `${name} INT NOT NULL`).join(', ')}')
      .select(${quoted(names)})
      .${steps.join('\n.')}
      .groupBy('c99', 'new0', 'joined47').agg(F.max('copy44').alias('most'))
      .collect();
    export const typed: [number, boolean | null, string | null, number | null] =
      [row.c99, row.new0, row.joined47, row.most];`;
}

const folder = mkdtempSync(join(tmpdir(), 'kindling-typing-'));
try {
  const path = join(folder, 'chain.mts');
  writeFileSync(path, programFor(resolve(process.argv[2] ?? 'dist', 'index.js')));
  const started = performance.now();
  const program = ts.createProgram([path], {
    strict: true,
    skipLibCheck: true,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.NodeNext,
    types: [],
  });
  const parsed = performance.now();
  const usage = process.cpuUsage();
  const faults = program.getSemanticDiagnostics(program.getSourceFile(path));
  const [checking, reading] = [performance.now() - parsed, parsed - started];
  const processor = process.cpuUsage(usage).user / 1000;
  for (const { messageText } of faults) {
    console.error(ts.flattenDiagnosticMessageText(messageText, '\n'));
  }
  console.log(
    `TypeScript ${ts.version} checked ${STEPS} steps over ${COLUMNS} columns in ${checking.toFixed(0)} ms ` +
      `(${processor.toFixed(0)} ms of processor time), after ${reading.toFixed(0)} ms of reading declarations.`,
  );
  if (faults.length > 0 || checking > TARGET_MILLISECONDS) process.exitCode = 1;
} finally {
  rmSync(folder, { recursive: true });
}
