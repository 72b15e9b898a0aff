// The library in a Vite build with no configuration, under a policy that forbids eval and WebAssembly.
/* global fixture */
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, before, test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build, preview } from 'vite';
import { launchBrowser } from './browser.mjs';

const POLICY = "default-src 'self'; img-src data:";
const outDir = mkdtempSync(join(tmpdir(), 'kindling-strict-'));
let browser, server, page, url;

const redirecting = {
  name: 'redirecting',
  configurePreviewServer({ middlewares }) {
    middlewares.use('/moved.csv', (_, response) => {
      response.writeHead(302, { location: '/orders.csv' }).end();
    });
  },
};

/** Runs in a later task than the driver's, since the policy does not bind the driver. */
function inPage(work, argument) {
  const call = `(${work})(${JSON.stringify(argument)})`;
  return page.evaluate(`new Promise((resume) => setTimeout(resume)).then(() => ${call})`);
}

before(async () => {
  const root = fileURLToPath(new URL('strict', import.meta.url));
  const config = { root, configFile: false, build: { outDir, emptyOutDir: true } };
  await build({ ...config, logLevel: 'error' });
  writeFileSync(join(outDir, 'orders.csv'), 'city,qty\nOslo,2\nRome,3\nOslo,4\n');
  server = await preview({
    ...config,
    logLevel: 'warn',
    appType: 'mpa',
    plugins: [redirecting],
    preview: { host: '127.0.0.1', port: 0, headers: { 'Content-Security-Policy': POLICY } },
  });
  [url] = server.resolvedUrls.local;
  browser = await launchBrowser();
  page = await browser.newPage();
  await page.goto(url);
});

after(async () => {
  await browser?.close();
  await server?.close();
  rmSync(outDir, { recursive: true });
});

test('the policy is in force', async () => {
  assert.deepEqual(await inPage(() => fixture.refusals), ['EvalError', 'CompileError']);
});

test('SQL and DataFrames run', async () => {
  const rows = await inPage(async () => {
    const { spark, functions: F, assertDataFrameEqual } = fixture;
    await assertDataFrameEqual(spark.sql('SELECT 1 AS n'), [{ n: 1 }]);
    const parity = F.col('id').mod(2).alias('odd');
    return spark.range(100_000).groupBy(parity).agg(F.sum('id')).orderBy('odd').collectArrays();
  });
  assert.deepEqual(rows, [
    [0, 49_999 * 50_000],
    [1, 50_000 * 50_000],
  ]);
});

test('functions that load a library run', async () => {
  const sql = `SELECT md5(''), regexp_extract('a12', '[0-9]+', 0), xpath_int('<a>7</a>', 'a'),
    string(aes_decrypt(aes_encrypt('hi', '0123456789abcdef'), '0123456789abcdef'))`;
  assert.deepEqual(await inPage((text) => fixture.spark.sql(text).collectArrays(), sql), [
    ['d41d8cd98f00b204e9800998ecf8427e', '12', 7, 'hi'],
  ]);
});

test('Parquet and CSV are read from addresses relative to the page, through a redirect', async () => {
  const rows = await inPage(() => {
    const { spark } = fixture;
    const orders = spark.read.csv('moved.csv', { header: true, inferSchema: true });
    const cities = spark.read.parquet('cities.parquet');
    return spark.sql`SELECT country, size(tags), sum(qty) FROM ${orders} JOIN ${cities} USING (city)
      GROUP BY ALL ORDER BY 1`.collectArrays();
  });
  assert.deepEqual(rows, [
    ['Italy', 0, 3],
    ['Norway', 2, 6],
  ]);
});

test('a confined session follows no redirect', async () => {
  const message = await inPage((allowed) => {
    const spark = fixture.SparkSession.builder().config('kindling.allowedPaths', allowed).create();
    return spark.read
      .csv('moved.csv')
      .count()
      .catch((error) => error.message);
  }, `${url}moved.csv`);
  assert.match(message, /It redirects/);
});

test('a Blob and a compressed File are read', async () => {
  const counts = await inPage(
    (bytes) => {
      const { spark } = fixture;
      const file = new File([Uint8Array.from(bytes)], 'lines.csv.gz');
      const blob = new Blob(['{"a":1}\n{"a":2}\n']);
      return Promise.all([spark.read.json(blob).count(), spark.read.csv(file).count()]);
    },
    [...gzipSync('1,é\n'.repeat(50_000))],
  );
  assert.deepEqual(counts, [2, 50_000]);
});

test('a gzip file that is cut short, or has a second member, is an error', async () => {
  const member = [...gzipSync('1\n2\n')];
  for (const bytes of [member.slice(0, -4), [...member, ...member]]) {
    const outcome = await inPage((given) => {
      const file = new File([Uint8Array.from(given)], 'lines.csv.gz');
      return fixture.spark.read
        .csv(file)
        .count()
        .catch((error) => error.condition);
    }, bytes);
    assert.match(String(outcome), /^FAILED_READ_FILE/);
  }
});

test('Arrow tables go out and come back', async () => {
  const rows = await inPage(async () => {
    const { spark } = fixture;
    const table = await spark.sql("VALUES (1, 'a', array(1)), (2, NULL, NULL)").toArrow();
    return spark.createDataFrame(table).collectArrays();
  });
  assert.deepEqual(rows, [
    [1, 'a', [1]],
    [2, null, null],
  ]);
});

test('it runs in a worker', async () => {
  assert.equal(await inPage(() => fixture.fromWorker), 3);
});

test('a long query leaves the page its timers', async () => {
  const condition = await inPage(() => {
    const endless = fixture.spark.sql('SELECT max(hash(id)) FROM range(1000000000000)');
    return endless.collect({ signal: AbortSignal.timeout(200) }).catch((error) => error.condition);
  });
  assert.equal(condition, 'OPERATION_CANCELED');
});

test('what needs Node says so', async () => {
  const conditions = await inPage(() => {
    const { spark, SparkSession, runSltFile } = fixture;
    const attempts = [
      () => spark.read.jdbc(`jdbc:postgresql://${globalThis.location.host}/shop`, 'orders').count(),
      () =>
        SparkSession.builder().remote(`sc://${globalThis.location.host}`).create().range(1).count(),
      () => runSltFile('a.slt'),
      () => spark.read.csv('file:///orders.csv').count(),
      () => spark.range(1).write.csv('out'),
    ];
    return Promise.all(
      attempts
        .map(async (attempt) => attempt())
        .map((failing) => failing.catch((error) => error.condition ?? error.message)),
    );
  });
  const [unbuilt, invalid] = ['NOT_IMPLEMENTED', 'INVALID_ARGUMENT'];
  assert.deepEqual(conditions, [unbuilt, unbuilt, unbuilt, invalid, invalid]);
});
