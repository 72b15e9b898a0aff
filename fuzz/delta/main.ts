// Runs generated histories on Kindling and on real Delta, and compares the rows after each step:
//   npm run fuzz:delta -- [--seed 0] [--histories 2000] [--steps 8]
// In every third history the two take turns on one table. Spark and deltalake then read that table.
import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { isDeepStrictEqual, parseArgs } from 'node:util';
import { installDeltalake, startRealDelta } from '../../scripts/oracle/delta.js';
import { type Engine, type Outcome, STARTING_SETTINGS } from '../../src/sqllogic/engine.js';
import { engineOf } from '../runner.js';
import { historyOf, SETTINGS } from './history.js';

const { values: options } = parseArgs({
  options: {
    seed: { type: 'string', default: '0' },
    histories: { type: 'string', default: '2000' },
    steps: { type: 'string', default: '8' },
    module: { type: 'string', default: 'dist/index.js' },
  },
});

const { SparkSession } = (await import(
  pathToFileURL(options.module).href
)) as typeof import('../../src/index.js');
const kindling = engineOf(SparkSession.builder().config(STARTING_SETTINGS).create(), {
  withSchemas: false,
});
const deltalake = spawn(installDeltalake(), [fileURLToPath(new URL('read.py', import.meta.url))]);
const readings = createInterface({ input: deltalake.stdout })[Symbol.asyncIterator]();
deltalake.stderr.resume();
const spark = startRealDelta();
const totals = {
  histories: 0,
  steps: 0,
  differences: 0,
  readByDeltalake: 0,
  declinedByDeltalake: 0,
};
try {
  await spark.startSession();
  for (const setting of SETTINGS) await Promise.all([kindling.run(setting), spark.run(setting)]);
  for (let seed = Number(options.seed); totals.histories < Number(options.histories); seed++) {
    const folder = mkdtempSync(join(tmpdir(), 'kindling-delta-'));
    const difference = await differenceIn(seed, folder);
    totals.histories++;
    if (difference) {
      totals.differences++;
      console.log(`Seed ${seed}, in ${folder}: ${difference}`);
    } else {
      rmSync(folder, { recursive: true });
    }
    console.error(`After seed ${seed}: ${JSON.stringify(totals)}`);
  }
} finally {
  deltalake.stdin.end();
  await spark.stop();
}
process.exitCode = totals.differences > 0 ? 1 : 0;

async function differenceIn(seed: number, folder: string): Promise<string | undefined> {
  const { statements, hasChangeFeed } = historyOf(seed, Number(options.steps));
  const [ours, theirs] = [join(folder, 'ours'), join(folder, 'theirs')];
  for (const [step, statement] of statements.entries()) {
    const writer = seed % 3 === 0 && step % 2 === seed % 2 ? spark : kindling;
    const outcomes = [await run(writer, statement, ours), await run(spark, statement, theirs)];
    // Maintenance reports on files, which the two lay out differently.
    const hasCounts = /^(UPDATE|DELETE|MERGE)/.test(statement);
    const [own, real] = outcomes.map((it) =>
      hasCounts || it.kind === 'failure' ? it : { ...it, rows: [] },
    );
    const found =
      compared(own, real) ??
      (step > 0
        ? await differenceOf('SELECT * FROM #', [kindling, ours], [spark, theirs])
        : undefined);
    totals.steps++;
    if (found) return `${found}\nafter\n${statements.slice(0, step + 1).join(';\n')}`;
  }
  const queries = [
    'SELECT * FROM #',
    'SELECT * FROM # WHERE id > 5',
    'SELECT * FROM # VERSION AS OF 1',
  ];
  if (hasChangeFeed) queries.push("SELECT * FROM table_changes('#', 0)");
  for (const query of queries) {
    const found = await differenceOf(query, [kindling, ours], [spark, ours]);
    if (found) return `${query}: ${found}`;
  }
  const [own, real] = [
    await run(kindling, 'DESCRIBE HISTORY #', ours),
    await run(spark, 'DESCRIBE HISTORY #', ours),
  ];
  const summary = (it: Outcome) =>
    it.kind === 'answer' ? { ...it, rows: it.rows.map((row) => [row[0], row[1], row[4]]) } : it;
  return (
    compared(summary(own), summary(real)) ?? differenceFromDeltalake([ours, theirs], hasChangeFeed)
  );
}

function run(engine: Engine, statement: string, path: string): Promise<Outcome> {
  return engine.run(statement.replaceAll('#', `delta.\`${path}\``));
}

async function differenceOf(query: string, ...readers: (readonly [Engine, string])[]) {
  // As JSON, both spell nested values alike.
  const sql = `SELECT to_json(struct(*), map('timestampFormat', 'yyyy-MM-dd HH:mm:ss.SSSSSS')) FROM (${query})`;
  const outcomes: Outcome[] = [];
  for (const [engine, path] of readers) outcomes.push(await run(engine, sql, path));
  return (
    outcomes.find((it) => it.kind === 'failure')?.message ?? compared(outcomes[0], outcomes[1])
  );
}

function compared(...outcomes: Outcome[]): string | undefined {
  const [own, real] = outcomes.map((it) =>
    it.kind === 'failure' ? it.condition?.split('.')[0] : it.rows.map(String).sort(),
  );
  return isDeepStrictEqual(own, real)
    ? undefined
    : outcomes.map((it) => JSON.stringify(it)).join('\nagainst\n');
}

async function readByDeltalake(path: string): Promise<Record<string, unknown>> {
  deltalake.stdin.write(`${path}\n`);
  const reading = await readings.next();
  if (reading.done) throw new Error(`deltalake stopped while it read ${path}`);
  return JSON.parse(reading.value) as Record<string, unknown>;
}

/** It may decline or misread a part of our table, if it does the same with real Delta's. */
async function differenceFromDeltalake(
  [path, theirs]: readonly string[],
  hasChangeFeed: boolean,
): Promise<string | undefined> {
  const read = await readByDeltalake(path);
  const outcomeOf = (part: unknown) => (Object.hasOwn(part as object, 'error') ? 'error' : part);
  const numbers = async (sql: string) => {
    const outcome = await run(kindling, sql, path);
    return outcome.kind === 'answer'
      ? outcome.rows.map(([id]) => Number(id)).sort((a, b) => a - b)
      : [];
  };
  const expected = {
    ids: await numbers('SELECT id FROM #'),
    versions: (await numbers('DESCRIBE HISTORY #')).length,
    ...(hasChangeFeed && { changes: await numbers("SELECT id FROM table_changes('#', 0)") }),
  };
  for (const [part, value] of Object.entries(expected)) {
    const text = JSON.stringify(read[part]);
    if (isDeepStrictEqual(read[part], value)) totals.readByDeltalake++;
    else if (
      isDeepStrictEqual(outcomeOf(read[part]), outcomeOf((await readByDeltalake(theirs))[part]))
    )
      totals.declinedByDeltalake++;
    else return `deltalake reads the ${part} as ${text}, and not ${JSON.stringify(value)}`;
  }
  return undefined;
}
