import { readFileSync } from 'node:fs';
import { inspect } from 'node:util';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { endpoint, faults, objects, requests } from './object-store.js';
import { failureOf, linesOf, sessionWith, spark } from './reading.js';

const url = `${endpoint}/bucket/a.txt`;
const redirectTo = (location: string) =>
  faults.push((_, response) => response.writeHead(302, { location }).end());

beforeEach(() => {
  objects.set('/bucket/a.txt', Buffer.from('one\ntwo\n'));
  vi.stubEnv('AWS_ENDPOINT_URL_S3', endpoint);
  for (const name of ['ACCESS_KEY_ID', 'SECRET_ACCESS_KEY', 'SESSION_TOKEN'])
    vi.stubEnv(`AWS_${name}`, '');
});

describe('web addresses', () => {
  test('Parquet is read in ranges', async () => {
    const bytes = readFileSync(new URL('files/julian.parquet', import.meta.url));
    objects.set('/bucket/a.parquet', bytes);
    const frame = spark.read.parquet(`${endpoint}/bucket/a.parquet?signature=1`).select('recent');
    expect(await frame.collectStrings()).toEqual([['2000-01-01']]);
    expect(requests.every(({ headers }) => /^bytes=\d+-\d+$/.test(headers.range ?? ''))).toBe(true);
  });

  test('a busy server is asked again, and a broken answer is taken up where it broke', async () => {
    faults.push(
      (_, response) => response.writeHead(503).end(),
      undefined,
      (_, response) => {
        response
          .writeHead(200, { 'content-length': 8 })
          .write('one\nt', () => setTimeout(() => response.destroy(), 200));
      },
    );
    expect(await linesOf(spark.read.text(url))).toEqual(['struct<value:string>', 'one', 'two']);
    expect(requests.at(-1)?.headers.range).toBe('bytes=5-');
  });

  test('credentials are sent, and show in no plan and no error', async () => {
    const secret = `${url.replace('//', '//ann:hunter2@')}?token=hunter2`;
    const log = vi.spyOn(console, 'log').mockImplementation(() => undefined);
    await spark.read.text(secret, { 'fs.s3a.secret.key': 'hunter2' }).explain('extended');
    expect(requests[0].headers.authorization).toBe(`Basic ${btoa('ann:hunter2')}`);
    faults.push((_, response) => response.writeHead(403).end('hunter2'));
    const errors = [
      await failureOf(spark.read.text(secret)),
      await failureOf(spark.read.parquet(secret)),
      await failureOf(spark.read.text(secret.replace('a.txt', 'absent'))),
    ];
    for (const shown of [log.mock.calls, ...errors].map((each) => inspect(each, { depth: 9 }))) {
      expect(shown).toContain(`${endpoint}/bucket/`);
      expect(shown).not.toContain('hunter2');
    }
  });

  test('a confined session follows redirects only within its list', async () => {
    const confined = sessionWith({ 'kindling.allowedPaths': `${endpoint}/bucket` });
    redirectTo('/bucket/a.txt');
    expect(await confined.read.text(url).count()).toBe(2);
    redirectTo('/other/a.txt');
    for (const path of [
      url,
      `${endpoint}/bucket/../other/a.txt`,
      `${endpoint}/bucket/..%2Fother`,
    ]) {
      expect((await failureOf(confined.read.text(path))).condition).toBe('FORBIDDEN_OPERATION');
    }
    expect(requests.filter((request) => request.url?.includes('other'))).toEqual([]);
  });
});

describe('S3', () => {
  test('partitions are written, listed in pages, appended to and overwritten', async () => {
    const path = 's3a://bucket/r&d table';
    const rows = spark.sql('SELECT id, id % 5 AS k FROM range(10)');
    await rows.write.partitionBy('k').json(path);
    await rows.write.partitionBy('k').mode('append').json(path);
    expect(await spark.read.json(`${path}/`).filter('k = id % 5').count()).toBe(20);
    await spark.read
      .json(path)
      .filter('id = 6')
      .write.partitionBy('k')
      .mode('overwrite')
      .json(path);
    expect(await linesOf(spark.read.json('s3://bucket/r*'))).toEqual([
      'struct<id:bigint,k:int>',
      '6\t1',
      '6\t1',
    ]);
    expect(objects.size).toBe(3);
    expect(requests.some(({ headers }) => headers.authorization)).toBe(false);
  });

  test('a large file goes up in parts', async () => {
    await spark.sql("SELECT repeat('x', 1000) FROM range(30000)").write.text('s3://bucket/large');
    expect(requests.filter((request) => request.url?.includes('partNumber'))).toHaveLength(2);
    expect(await spark.read.text('s3://bucket/large').filter('length(value) = 1000').count()).toBe(
      30000,
    );
  });

  test('options win over the environment', async () => {
    vi.stubEnv('AWS_ACCESS_KEY_ID', 'variable');
    vi.stubEnv('AWS_SECRET_ACCESS_KEY', 'secret');
    await spark.read.text('s3://bucket/a.txt');
    await spark.read.text('s3://bucket/a.txt', {
      'fs.s3a.access.key': 'option',
      'fs.s3a.secret.key': 'secret',
    });
    const signers = requests.map(
      ({ headers }) => /Credential=(\w+)/.exec(headers.authorization ?? '')?.[1],
    );
    expect(signers).toEqual(['variable', 'option']);
  });

  test('a confined session reaches no other key and no other endpoint', async () => {
    const { read } = sessionWith({ 'kindling.allowedPaths': 's3://bucket/open' });
    expect((await failureOf(read.text('s3://bucket/a.txt'))).condition).toBe('FORBIDDEN_OPERATION');
    expect((await failureOf(read.text('s3://bucket/open/../a.txt'))).message).toMatch(/no '\.\.'/);
    const elsewhere = read.text('s3://bucket/open/a', { 'fs.s3a.endpoint': `${endpoint}/other` });
    expect((await failureOf(elsewhere)).condition).toBe('FORBIDDEN_OPERATION');
    expect(requests).toEqual([]);
  });
});
