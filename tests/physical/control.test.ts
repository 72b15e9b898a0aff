import { mkdtempSync, readdirSync, readlinkSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { SparkSession } from '../../src/index.js';
import { runtime } from '../../src/platform/index.js';

function session(config = {}) {
  const builder = SparkSession.builder();
  for (const [key, value] of Object.entries(config)) builder.config(key, value);
  return builder.create();
}

const THREADS = { 'kindling.threads': 2, 'kindling.batchSize': 8192, 'kindling.parallel': 'auto' };
const SMALL = { 'kindling.memoryLimit': '1m', 'kindling.batchSize': 8192 };

// None of these would end within the test's time.
const ENDLESS = [
  'SELECT sum(id % 7) FROM range(1000000000000000)',
  'SELECT * FROM range(1000000000000000) WHERE id % 7 > 8',
  'SELECT * FROM range(3000000) a, range(300000) b WHERE a.id + b.id < 0',
  'SELECT * FROM range(3000000) a WHERE EXISTS (SELECT 1 FROM range(300000) b WHERE a.id + b.id < 0)',
];

describe('a signal', () => {
  test.each(ENDLESS)('stops %s, and the session goes on', async (sql) => {
    const spark = session(THREADS);
    const stopped = spark.sql(sql).collect({ signal: AbortSignal.timeout(300) });
    await expect(stopped).rejects.toMatchObject({
      condition: 'OPERATION_CANCELED',
      cause: { name: 'TimeoutError' },
    });
    expect(await spark.sql('SELECT sum(id) FROM range(1000000)').collectArrays()).toEqual([
      [499999500000],
    ]);
  });

  test('that is already aborted lets nothing run', async () => {
    const spark = session();
    let calls = 0;
    spark.udf.register('counted', () => ++calls, 'int');
    const signal = AbortSignal.abort('enough');
    await expect(spark.sql('SELECT counted()').collect({ signal })).rejects.toMatchObject({
      condition: 'OPERATION_CANCELED',
      cause: 'enough',
    });
    expect(calls).toBe(0);
  });

  test('stops only its own query', async () => {
    const spark = session(THREADS);
    const controller = new AbortController();
    const endless = spark.sql(ENDLESS[0]).collect({ signal: controller.signal });
    const counts = [1, 2, 3].map((n) =>
      spark.sql(`SELECT * FROM range(${n}000000) WHERE id % 2 = 0`).count(),
    );
    expect(await Promise.all(counts)).toEqual([500000, 1000000, 1500000]);
    controller.abort();
    await expect(endless).rejects.toMatchObject({ condition: 'OPERATION_CANCELED' });
  });

  test('leaves no half-filled cache', async () => {
    const frame = session().sql('SELECT id FROM range(30000000) WHERE id % 1000 = 0').cache();
    const controller = new AbortController();
    const options = { signal: controller.signal, onProgress: () => controller.abort() };
    await expect(frame.count(options)).rejects.toMatchObject({ condition: 'OPERATION_CANCELED' });
    expect(await frame.count()).toBe(30000);
  });
});

test('progress only grows, and ends with all the rows', async () => {
  const reports = [];
  await session(THREADS)
    .sql('SELECT sum(id % 7) FROM range(50000000)')
    .collect({ onProgress: (progress) => reports.push(progress) });
  const fractions = reports.map(({ fraction }) => fraction);
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  expect(fractions[0]).toBeLessThan(1);
  expect(reports.at(-1)).toEqual({ rowsRead: 50000000, fraction: 1 });
});

test('a stream computes no more than has been asked for', async () => {
  const spark = session({ 'kindling.batchSize': 100 });
  let calls = 0;
  spark.udf.register('counted', () => ++calls, 'int');
  for await (const row of spark.sql('SELECT counted() AS n FROM range(1000000)')) {
    await new Promise((resolve) => setTimeout(resolve, 1));
    if (row.n === 150) break;
  }
  expect(calls).toBe(200);
});

test('EXPLAIN ANALYZE gives the rows and time of each step', async () => {
  const [[plan]] = await session()
    .sql('EXPLAIN ANALYZE SELECT id % 4, count(*) FROM range(1000) WHERE id < 250 GROUP BY 1')
    .collectStrings();
  expect(plan).toMatch(/Range .* \(1000 rows, \d+\.\d ms\)/);
  expect(plan).toMatch(/Filter .* \(250 rows, \d+\.\d ms\)/);
  expect(plan).toMatch(/Read stage 1 \(4 rows, \d+\.\d ms\)/);
});

test('an error on another thread is the one that a single thread raises', async () => {
  const sql = 'SELECT sum(100 DIV (id - 900)) FROM range(1000)';
  const ansi = { 'spark.sql.ansi.enabled': true, 'kindling.batchSize': 10 };
  const failure = (config) =>
    session({ ...ansi, ...config })
      .sql(sql)
      .collect()
      .catch((error) => error.message);
  const alone = await failure({ 'kindling.threads': 1 });
  expect(alone).toMatch(/DIVIDE_BY_ZERO[^]*\^\^\^/);
  expect(await failure({ 'kindling.threads': 2, 'kindling.parallel': 'always' })).toBe(alone);
});

test('a worker that dies fails its query, and another takes its place', async () => {
  const spark = session({ ...THREADS, 'kindling.parallel': 'always' });
  const { postMessage } = Worker.prototype;
  const spy = vi.spyOn(Worker.prototype, 'postMessage');
  onTestFinished(() => spy.mockRestore());
  spy.mockImplementationOnce(function (...message) {
    postMessage.apply(this, message);
    setTimeout(() => void this.terminate(), 100);
  });
  await expect(spark.sql(ENDLESS[0]).collect()).rejects.toThrow(/INTERNAL_ERROR.*worker thread/);
  expect(await spark.sql('SELECT sum(id) FROM range(1000000)').collectArrays()).toEqual([
    [499999500000],
  ]);
  expect(new Set(spy.mock.contexts).size).toBe(2);
});

describe('past the memory limit', () => {
  const ONE_KEY = '(SELECT id, 0 * id AS k FROM range(200000))';
  const FEW = '(SELECT id * 50000 AS id, id DIV 5 AS k FROM range(6))';
  test.each([
    [
      'SELECT max(n), sum(n - id) FROM (SELECT id, row_number() OVER (ORDER BY id) AS n FROM range(300000))',
      [300000, 300000],
    ],
    [
      'SELECT count(DISTINCT id % 70001), count(DISTINCT id DIV 2), count(*) FROM range(200000)',
      [70001, 100000, 200000],
    ],
    [
      'SELECT count(*), sum(size(a)) FROM (SELECT collect_list(id) AS a FROM range(300000) GROUP BY id % 100)',
      [100, 300000],
    ],
    // The filter's estimate makes the side with one key the one that is built.
    [
      `SELECT count(*), count(b.id) FROM (SELECT * FROM range(900000) WHERE id + 1 < 4) a LEFT JOIN ${ONE_KEY} b ON a.id = b.k`,
      [200002, 200000],
    ],
    [
      `SELECT count(*), count(a.id) FROM ${FEW} a FULL JOIN ${ONE_KEY} b ON a.k = b.k AND a.id = b.id`,
      [200002, 6],
    ],
  ])('%s spills', async (sql, row) => {
    expect(await session(SMALL).sql(sql).collectArrays()).toEqual([row]);
  });

  test('the values of one group cannot spill, and it says so', async () => {
    const sql = 'SELECT collect_list(id) FROM range(5000000)';
    const spark = session(SMALL);
    await expect(spark.sql(sql).collect()).rejects.toMatchObject({
      condition: 'UNABLE_TO_ACQUIRE_MEMORY',
      message: expect.stringContaining('kindling.memoryLimit'),
    });
    expect(await spark.range(5).count()).toBe(5);
  });

  test('a sort of many runs is stable', async () => {
    const rows = await session({ 'kindling.memoryLimit': 1, 'kindling.batchSize': 50 })
      .sql('SELECT id FROM range(10000) ORDER BY id * 37 % 11 DESC')
      .collectArrays();
    const ids = Array.from({ length: 10000 }, (_, id) => id);
    expect(rows.flat()).toEqual(ids.sort((a, b) => ((b * 37) % 11) - ((a * 37) % 11)));
  });

  test('COUNT DISTINCT spills', async () => {
    const sql = 'SELECT count(DISTINCT id * 7919 % 1000003) FROM range(2000000)';
    expect(await session(SMALL).sql(sql).collectArrays()).toEqual([[1000003]]);
  });

  test('a folder that cannot be written is named', async () => {
    const spark = session({ ...SMALL, 'spark.local.dir': join(tmpdir(), 'no', 'such', 'folder') });
    await expect(spark.sql('SELECT * FROM range(500000) ORDER BY -id').collect()).rejects.toThrow(
      /TASK_WRITE_FAILED.*such.*spark\.local\.dir/,
    );
  });

  test('a disk that fills is named, and its files are closed', async () => {
    const { openTemporaryFile } = runtime;
    let [room, open] = [3, 0];
    const spy = vi.spyOn(runtime, 'openTemporaryFile').mockImplementation((folder) => {
      const file = openTemporaryFile(folder);
      open++;
      return {
        append(data) {
          if (room-- <= 0) throw new Error('ENOSPC: no space left on device, write');
          return file.append(data);
        },
        close: () => (open--, file.close()),
      };
    });
    onTestFinished(() => spy.mockRestore());
    const spark = session(SMALL);
    await expect(spark.sql('SELECT * FROM range(500000) ORDER BY -id').collect()).rejects.toThrow(
      /TASK_WRITE_FAILED.*no space left/,
    );
    expect([open, await spark.range(5).count()]).toEqual([0, 5]);
  });

  test.runIf(process.platform === 'linux')(
    'no file stays, even when reading stops early',
    async () => {
      const folder = mkdtempSync(join(tmpdir(), 'spill-'));
      onTestFinished(() => rmSync(folder, { recursive: true }));
      const openFiles = () =>
        readdirSync('/proc/self/fd').filter((descriptor) => {
          try {
            return readlinkSync(`/proc/self/fd/${descriptor}`).startsWith(folder);
          } catch {
            return false;
          }
        });
      const spark = session({ ...SMALL, 'spark.local.dir': folder });
      for await (const { id } of spark.sql('SELECT * FROM range(500000) ORDER BY -id')) {
        expect([id, openFiles().length, readdirSync(folder)]).toEqual([499999, 1, []]);
        break;
      }
      expect(openFiles()).toEqual([]);
    },
  );
});
