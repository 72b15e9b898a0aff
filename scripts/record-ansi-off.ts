// Most of Spark's own tests run in ANSI mode, which is not our default. This runs those core suites
// through real Spark with it off, and writes them again with the outcomes, for the same scorer:
//   npm run oracle:ansi-off -- [PATTERN…]
//   node ../shared/conformance/score.mjs --cases .oracle/ansi-off
// Suites are taken in the order of the patterns. One that is written already is skipped.
import { fork } from 'node:child_process';
import { on } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Outcome } from '../src/sqllogic/engine.js';
import { endsOrdered } from '../src/sqllogic/fill.js';

const CONFORMANCE = '../shared/conformance';
const CASES = join(CONFORMANCE, 'cases');
const COPIES = '.oracle/ansi-off';
const ANSI = 'spark.sql.ansi.enabled';

interface Header {
  readonly tier: string;
  readonly config: Readonly<Record<string, string>>;
}

interface Case {
  readonly sql: string;
  readonly schema?: string;
  readonly output?: string;
  readonly error?: string;
}

const session = fileURLToPath(new URL('ansi-off/recording-session.ts', import.meta.url));
const runner = fork(join(CONFORMANCE, 'suite.mjs'), [session]);
runner.on('exit', (code) => process.exit(code));
for (const file of suiteFiles(process.argv.slice(2))) await record(file);
runner.disconnect();

function suiteFiles(patterns: readonly string[]): Set<string> {
  const files = readdirSync(CASES, { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.jsonl'))
    .sort();
  if (patterns.length === 0) return new Set(files);
  return new Set(patterns.flatMap((text) => files.filter((file) => new RegExp(text).test(file))));
}

async function record(file: string): Promise<void> {
  const [path, copy] = [resolve(CASES, file), join(COPIES, file)];
  const lines = readFileSync(path, 'utf8').trimEnd().split('\n');
  const [{ tier, config }, ...cases] = lines.map((line) => JSON.parse(line)) as [Header, ...Case[]];
  if (tier !== 'core' || config[ANSI] !== 'true' || existsSync(copy)) return;

  // The statements that set up the suite's tables come first.
  const outcomes = (await outcomesOf(path)).slice(-cases.length);
  const header: Header = { tier, config: { ...config, [ANSI]: 'false' } };
  const records = [header, ...cases.map((test, index) => expecting(test, outcomes[index]))];
  mkdirSync(dirname(copy), { recursive: true });
  writeFileSync(copy, records.map((line) => `${JSON.stringify(line)}\n`).join(''));
  console.log(`${file}: ${cases.length} statements`);
}

async function outcomesOf(path: string): Promise<Outcome[]> {
  const outcomes: Outcome[] = [];
  runner.send(path);
  for await (const [message] of on(runner, 'message')) {
    if (message === 'end') break;
    if (message.recorded) outcomes.push(message.recorded);
  }
  return outcomes;
}

function expecting(given: Case, outcome: Outcome): Case {
  const { sql } = given;
  if (outcome.kind === 'failure') {
    const { condition = '*' } = outcome;
    return { sql, error: condition.startsWith('INTERNAL_ERROR') ? '*' : condition };
  }
  const isSetUp = given.output === undefined && given.error === undefined;
  if (isSetUp || outcome.schema === 'struct<>') return { sql };
  const lines = outcome.rows.map((row) => row.join('\t'));
  const output = (endsOrdered(sql) ? lines : lines.toSorted()).join('\n');
  return { sql, schema: outcome.schema, output: output.replace(/[ \t\n\r\f\v]+$/, '') };
}
