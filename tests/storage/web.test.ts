import { readFileSync } from 'node:fs';
import { inspect } from 'node:util';
import { gzipSync } from 'node:zlib';
import { beforeEach, expect, test, vi } from 'vitest';
import { failureOf, sessionWith, spark } from '../sources/reading.js';
import { filesWith, textOf } from './files.js';
import { answer, breakAfter, endpoint, intercept, put, refuse, requests } from './object-store.js';

const url = `${endpoint}/bucket/a.txt`;
const files = filesWith();
const always = () => true;
const redirectTo = (location: string) => intercept(always, refuse(302, '', { location }));
const LINES = Array.from({ length: 20_000 }, (_, line) => `${(line * 7919) % 10007}\n`).join('');
const opened = async (path = url) => (await files.status(path))!;

beforeEach(() => put('a.txt', 'one\ntwo\n'));

test('Parquet is read in ranges', async () => {
  put('a.parquet', readFileSync(new URL('../sources/files/julian.parquet', import.meta.url)));
  const frame = spark.read.parquet(`${endpoint}/bucket/a.parquet?signature=1`).select('recent');
  expect(await frame.collectStrings()).toEqual([['2000-01-01']]);
  expect(requests.every(({ headers }) => /^bytes=\d+-\d+$/.test(headers.range ?? ''))).toBe(true);
});

test('an empty file is empty, and a missing one is missing', async () => {
  put('a.txt', '');
  expect(await opened()).toMatchObject({ size: 0 });
  expect(await textOf(files, await opened())).toBe('');
  expect(await files.status(`${url}.absent`)).toBeUndefined();
});

test('a busy server is asked again, no sooner than it says', async () => {
  const started = Date.now();
  intercept(always, refuse(429, '', { 'retry-after': '1' }));
  expect(await textOf(files, { path: url })).toBe('one\ntwo\n');
  expect(Date.now() - started).toBeGreaterThan(990);
});

test('a broken answer is taken up where it broke', async () => {
  intercept(always, breakAfter(5));
  expect(await textOf(files, { path: url })).toBe('one\ntwo\n');
  expect(requests.at(-1)?.headers.range).toBe('bytes=5-');
});

test.each(['1\n', 'ONE\nTWO\n', 'one\ntwo\nthree\n'])('no read goes on in %j', async (changed) => {
  const file = await opened();
  intercept(
    always,
    breakAfter(5, () => put('a.txt', changed)),
  );
  await expect(textOf(files, { path: url })).rejects.toThrow('has been changed');
  await expect(files.readRange(file, 0, 1)).rejects.toThrow('has been changed');
});

test('with no tag, the time or the size shows a change', async () => {
  const serve = (text: string, headers = {}) =>
    intercept(always, (response) =>
      response.writeHead(200, { 'content-length': text.length, ...headers }).end(text),
    );
  serve('one', { 'last-modified': 'Mon, 01 Jan 2024 00:00:00 GMT' });
  const file = await opened();
  serve('two', { 'last-modified': 'Tue, 02 Jan 2024 00:00:00 GMT' });
  await expect(textOf(files, file)).rejects.toThrow('has been changed');
  serve('three');
  await expect(textOf(files, file)).rejects.toThrow('has been changed');
});

test('an answer that nothing identifies is not resumed', async () => {
  intercept(always, (response) => {
    response.write('one\n');
    setTimeout(() => response.destroy(), 200);
  });
  await expect(textOf(files, { path: url })).rejects.toThrow('the connection failed');
});

test.each(['8', '*'])(
  'ranges that come in pieces of a total of %s are read whole',
  async (total) => {
    intercept(
      always,
      (response, request) => {
        const start = Number(/\d+/.exec(request.headers.range!)![0]);
        const [status, body, headers] = answer({
          ...request,
          headers: { range: `bytes=${start}-${start + 2}` },
        });
        const range = String(headers?.['content-range']).replace(/\d+$/, total);
        response.writeHead(status, { ...headers, 'content-range': range }).end(body);
      },
      Infinity,
    );
    expect(await opened()).toMatchObject({ size: 8 });
    expect(await textOf(files, await opened())).toBe('one\ntwo\n');
  },
);

test('an encoded file is decoded, also in ranges and after a break', async () => {
  put('a.txt', gzipSync(LINES), { 'content-encoding': 'gzip' });
  const file = await opened();
  expect(file.size).toBe(LINES.length);
  const tail = await files.readRange(file, file.size - 9, file.size);
  expect(Buffer.from(tail).toString()).toBe(LINES.slice(-9));
  intercept(({ headers }) => !headers.range, breakAfter(9000));
  expect(await textOf(files, file)).toBe(LINES);
});

test('an encoded file that is cut short is an error', async () => {
  put('a.txt', gzipSync(LINES).subarray(0, 9000), { 'content-encoding': 'gzip' });
  await expect(textOf(files, { path: url })).rejects.toThrow('its encoding is damaged');
});

test('a .gz with a Content-Encoding is decompressed once', async () => {
  put('a.txt.gz', gzipSync(LINES), { 'content-encoding': 'gzip' });
  expect(await spark.read.text(`${url}.gz`).count()).toBe(20_000);
});

test('credentials are sent, and show in no plan and no error', async () => {
  const secret = `${url.replace('//', '//ann:hunter2@')}?token=hunter2`;
  const log = vi.spyOn(console, 'log').mockImplementation(() => undefined);
  await spark.read.text(secret, { 'fs.s3a.secret.key': 'hunter2' }).explain('extended');
  expect(requests[0].headers.authorization).toBe(`Basic ${btoa('ann:hunter2')}`);
  intercept(always, refuse(403, 'hunter2'));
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
  for (const path of [url, `${endpoint}/bucket/../other/a.txt`, `${endpoint}/bucket/..%2Fother`]) {
    expect((await failureOf(confined.read.text(path))).condition).toBe('FORBIDDEN_OPERATION');
  }
  expect(requests.filter(({ path }) => path.includes('other'))).toEqual([]);
});
