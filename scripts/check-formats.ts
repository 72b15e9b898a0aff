/**
 * Checks Kindling's reading of every Parquet and ORC file in some folders against real Spark's, and
 * has Spark, DuckDB and pyarrow read a Parquet copy that Kindling wrote.
 *
 * Where Spark cannot read a file, its expected
 * contents decide: NAME_expect.csv, or JSON lines in NAME.jsn.gz. Failing those, DuckDB does.
 *
 *     TZ=UTC npx tsx scripts/check-formats.ts FOLDER…
 */
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, extname, join, resolve } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { DuckDBInstance } from '@duckdb/node-api';
import { type DataFrame, SparkSession } from '../src/index.js';
import { installPySpark } from './oracle/install.js';
import { RealSpark } from './oracle/real-spark.js';

const TIME_TYPE = 'spark.sql.timeType.enabled';
const PYARROW_COUNT = `import sys, pyarrow.parquet
table = pyarrow.parquet.read_table(sys.argv[1])
table.validate(full=True)
print(table.num_rows)`;

const kindling = SparkSession.builder()
  .config('spark.sql.session.timeZone', 'UTC')
  .config(TIME_TYPE, true)
  .create();
const spark = new RealSpark(installPySpark());
const copies = mkdtempSync(join(tmpdir(), 'kindling-formats-'));

const queryOf = (format: string, path: string) => `SELECT * FROM ${format}.\`${path}\``;

/** The schema, then a line a row. Bytes that are not UTF-8 show alike in both engines. */
async function ownLines(frame: DataFrame): Promise<string[]> {
  const rows = await frame.collectStrings();
  return [(await frame.schema()).catalogString(), ...rows.map((row) => row.join('\t'))];
}

async function sparkLines(query: string): Promise<string[] | undefined> {
  const outcome = await spark.run(query);
  if (outcome.kind !== 'answer') return undefined;
  return [outcome.schema, ...outcome.rows.map((row) => row.join('\t'))];
}

/** A line a row. Times are cut to microseconds, and have no zeros at the end of their fraction. */
async function expectedLines(path: string): Promise<string[] | undefined> {
  const stem = path.slice(0, -extname(path).length);
  if (existsSync(`${stem}_expect.csv`)) {
    return (await ownLines(kindling.read.csv(`${stem}_expect.csv`, { header: true }))).slice(1);
  }
  if (!existsSync(`${stem}.jsn.gz`)) return undefined;
  const lines = gunzipSync(readFileSync(`${stem}.jsn.gz`))
    .toString()
    .trim()
    .split('\n');
  const inMicroseconds = (text: string) =>
    text.replace(/(?<=:\d\d)\.\d+$/, (fraction) => fraction.slice(0, 7).replace(/\.?0*$/, ''));
  return lines.map((line) => inMicroseconds(String(JSON.parse(line))));
}

/** DuckDB rewrites the file in the common encodings, so that Spark can print it. */
async function duckDbLines(path: string): Promise<string[]> {
  const rewritten = join(copies, 'duckdb.parquet');
  const duck = await (await DuckDBInstance.create()).connect();
  await duck.run('COPY (FROM read_parquet($1)) TO $2 (FORMAT parquet)', [path, rewritten]);
  duck.closeSync();
  return (await sparkLines(queryOf('parquet', rewritten))) ?? [];
}

/** Each decodes every value of the file, and counts the rows. */
async function checkOtherReaders(path: string, rowCount: number): Promise<void> {
  const duck = await (await DuckDBInstance.create()).connect();
  await duck.run('CREATE TABLE copy AS FROM read_parquet($1)', [path]);
  const [[duckCount]] = (await duck.runAndReadAll('SELECT count(*)::INT FROM copy')).getRowsJson();
  duck.closeSync();
  const arrowCount = Number(execFileSync('python3', ['-c', PYARROW_COUNT, path]));
  if (duckCount === rowCount && arrowCount === rowCount) return;
  throw new Error(`of a copy, DuckDB reads ${Number(duckCount)} rows and pyarrow ${arrowCount}`);
}

function assertSame(own: readonly string[], expected: readonly string[], whose: string): void {
  for (let at = 0; at < Math.max(own.length, expected.length); at++) {
    if (own[at] === expected[at]) continue;
    throw new Error(`line ${at} is\n  ${own[at]}\nand ${whose} has\n  ${expected[at]}`);
  }
}

async function check(path: string): Promise<string> {
  const query = queryOf(extname(path).slice(1), path);
  const own = await ownLines(kindling.sql(query));
  const real = await sparkLines(query);
  const expected = real ? undefined : await expectedLines(path);
  if (expected) assertSame(own.slice(1), expected, 'the expected file');
  else assertSame(own, real ?? (await duckDbLines(path)), real ? 'Spark' : 'DuckDB');

  const copy = join(copies, basename(path));
  await kindling.sql(query).write.mode('overwrite').parquet(copy);
  assertSame(own, (await sparkLines(queryOf('parquet', copy))) ?? [], "Spark's reading of a copy");
  const [part] = readdirSync(copy).filter((name) => name.endsWith('.parquet'));
  await checkOtherReaders(join(copy, part), own.length - 1);
  return `${own.length - 1} rows, as ${expected ? 'expected' : `${real ? 'Spark' : 'DuckDB'} reads them`}`;
}

const paths = process.argv
  .slice(2)
  .flatMap((folder) => readdirSync(folder).map((name) => resolve(folder, name)))
  .filter((path) => /\.(parquet|orc)$/.test(path));
let passed = 0;
try {
  await spark.startSession();
  await spark.run(`SET ${TIME_TYPE} = true`);
  for (const path of paths) {
    try {
      console.log(`ok    ${basename(path)}: ${await check(path)}`);
      passed++;
    } catch (error) {
      console.log(`FAIL  ${basename(path)}: ${(error as Error).message}`);
    }
  }
} finally {
  await spark.stop();
  rmSync(copies, { recursive: true });
}
console.log(`${passed} of ${paths.length} files pass.`);
process.exitCode = passed === paths.length && passed > 0 ? 0 : 1;
