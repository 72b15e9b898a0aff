// Four processes append to, merge into, optimize and vacuum one table, and are killed at random:
//   node tests/delta/race.mjs [SECONDS]
// With KINDLING_TEST_S3, as `.ci/minio` sets it, the table is in that bucket.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { SparkSession } from '../../dist/index.js';

const WRITERS = 4;
/** Longer than any statement takes, and short enough for VACUUM to have work. */
const RETAINED_SECONDS = 15;
const store = process.env.KINDLING_TEST_S3 && new URL(process.env.KINDLING_TEST_S3);

const spark = SparkSession.builder()
  .config({
    'kindling.threads': 1,
    ...(store && {
      'spark.hadoop.fs.s3a.endpoint': store.origin,
      'spark.hadoop.fs.s3a.access.key': store.username,
      'spark.hadoop.fs.s3a.secret.key': store.password,
    }),
  })
  .create();

if (process.argv[2] === 'writer') await write(process.argv[3]);
else await race(Number(process.argv[2] ?? 30));

/** A MERGE adds its own row and raises a counter, so the counter shows any update that was lost. */
async function write(table) {
  for (;;) {
    const [id, p, draw] = [crypto.randomUUID(), Math.floor(Math.random() * 4), Math.random()];
    const statement =
      draw < 0.45
        ? `INSERT INTO ${table} VALUES ('${id}', ${p}, 'append', 0), ('${id}', ${p}, 'twin', 0)`
        : draw < 0.85
          ? `MERGE INTO ${table} t USING (FROM VALUES ('${id}'), ('counter') AS v(id)) s ON t.id = s.id AND t.p = ${p}
             WHEN MATCHED THEN UPDATE SET n = n + 1 WHEN NOT MATCHED THEN INSERT (id, p, kind, n) VALUES (s.id, ${p}, 'merge', 0)`
          : `${draw < 0.95 ? 'OPTIMIZE' : 'VACUUM'} ${table}`;
    const say = (word) => writeSync(1, `${word} ${id} ${statement.split(' ')[0]}\n`);
    say('began');
    try {
      await spark.sql(statement);
      say('committed');
    } catch (error) {
      if (!error.condition?.startsWith('DELTA_CONCURRENT')) throw error;
      say('lost');
    }
  }
}

async function race(seconds) {
  const folder = store
    ? `s3:/${store.pathname}/${crypto.randomUUID()}`
    : mkdtempSync(join(tmpdir(), 'kindling-race-'));
  const table = `delta.\`${folder}\``;
  await spark.sql(`CREATE TABLE ${table} USING delta PARTITIONED BY (p)
    TBLPROPERTIES (delta.deletedFileRetentionDuration = '${RETAINED_SECONDS} seconds')
    AS SELECT 'counter' AS id, int(id) AS p, 'counter' AS kind, 0 AS n FROM range(4)`);
  const statements = new Map();
  const end = Date.now() + seconds * 1000;
  let kills = 0;
  const keepWriting = async () => {
    for (; Date.now() < end; kills++) await runUntilKilled(table, statements);
  };
  await Promise.all(Array.from({ length: WRITERS }, keepWriting));

  const rows = await spark
    .sql(`SELECT id, count(*), sum(n) FROM ${table} GROUP BY id`)
    .collectArrays();
  const counts = new Map(rows.map(([id, count]) => [id, count]));
  assert.equal(counts.get('counter'), 4);
  for (const id of counts.keys())
    assert(id === 'counter' || statements.has(id), `No one wrote ${id}.`);
  let merges = 0;
  for (const [id, { verb, state }] of statements) {
    const [count, whole] = [counts.get(id) ?? 0, { INSERT: 2, MERGE: 1 }[verb] ?? 0];
    const allowed = { committed: [whole], lost: [0], began: [0, whole] }[state];
    assert(allowed.includes(count), `${verb} ${id} ${state}, and has ${count} rows.`);
    if (verb === 'MERGE') merges += count;
  }
  assert.equal(rows.find(([id]) => id === 'counter')[2], merges);

  const history = await spark
    .sql(`DESCRIBE HISTORY ${table}`)
    .selectExpr('version', 'unix_millis(timestamp)', "int(operationMetrics['numDeletedFiles'])")
    .collectArrays();
  const retained = history.filter(([, time]) => time > history[0][1] - RETAINED_SECONDS * 1000);
  for (const [version] of retained)
    await spark.sql(`SELECT max(id) FROM ${table} VERSION AS OF ${version}`).collect();
  const tally = (wanted) => [...statements.values()].filter(({ state }) => state === wanted).length;
  const vacuumed = history.reduce((sum, [, , count]) => sum + (count ?? 0), 0);
  console.log(
    `${tally('committed')} statements committed and ${tally('lost')} lost a conflict, among ${kills} kills. ` +
      `VACUUM removed ${vacuumed} files, and all ${retained.length} retained versions can be read.`,
  );
  if (!store) rmSync(folder, { recursive: true });
}

async function runUntilKilled(table, statements) {
  const child = spawn(process.execPath, [fileURLToPath(import.meta.url), 'writer', table], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exit = once(child, 'exit');
  let timer;
  for await (const line of createInterface({ input: child.stdout })) {
    const [state, id, verb] = line.split(' ');
    statements.set(id, { state, verb });
    if (state !== 'began') timer ??= setTimeout(() => child.kill('SIGKILL'), Math.random() * 3000);
  }
  assert.equal((await exit)[1], 'SIGKILL', 'A writer failed.');
}
