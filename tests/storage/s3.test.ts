import { inspect } from 'node:util';
import { describe, expect, test } from 'vitest';
import { failureOf, linesOf, spark } from '../sources/reading.js';
import { filesWith, textOf, writeWhole } from './files.js';
import {
  answer,
  breakAfter,
  intercept,
  keys,
  loseAnswer,
  objects,
  put,
  refuse,
  type Request,
  requests,
  uploads,
} from './object-store.js';

const MEGABYTE = 1024 * 1024;
const files = filesWith({ 'multipart.size': '5M', 'attempts.maximum': '2' });
const path = 's3://bucket/a';
const by = (method: string) => (request: Request) => request.method === method;
const asking = (name: string) => (request: Request) => request.query.has(name);
const completes = (request: Request) => request.method === 'POST' && request.query.has('uploadId');

test('partitions are written, listed in pages, appended to and overwritten', async () => {
  const path = 's3a://bucket/r&d table+';
  const rows = spark.sql('SELECT id, id % 5 AS k FROM range(10)');
  await rows.write.partitionBy('k').json(path);
  await rows.write.partitionBy('k').mode('append').json(path);
  expect(await spark.read.json(`${path}/`).filter('k = id % 5').count()).toBe(20);
  await spark.read.json(path).filter('id = 6').write.partitionBy('k').mode('overwrite').json(path);
  expect(await linesOf(spark.read.json('s3://bucket/r*'))).toEqual([
    'struct<id:bigint,k:int>',
    '6\t1',
    '6\t1',
  ]);
  expect(keys().filter((key) => key.endsWith('.json'))).toHaveLength(1);
});

describe('listings', () => {
  test('a folder wins over an object of its name, and both are listed', async () => {
    for (const key of ['t/p', 't/p/', 't/p/x', 't/p_$folder$']) put(key, '');
    expect(await files.status('s3://bucket/t/p')).toMatchObject({ isFolder: true });
    const listed = await files.list('s3://bucket/t');
    expect(listed.map(({ name, isFolder }) => `${name} ${isFolder}`).sort()).toEqual([
      'p false',
      'p true',
    ]);
    expect(await files.list('s3://bucket/t/p')).toMatchObject([{ name: 'x' }]);
  });

  test('an object is found in a bucket that cannot be listed', async () => {
    put('a', 'one');
    intercept(asking('list-type'), refuse(403, 'AccessDenied'), Infinity);
    expect(await files.status(path)).toMatchObject({ size: 3 });
    await expect(files.status('s3://bucket/b')).rejects.toMatchObject({ code: 'EACCES' });
  });

  test('keys with odd characters are read and removed, and no others', async () => {
    const odd = ['t//a', 't///a', 't/a\\', 't/a\\..\\b', 't/ a+b%41?#é ', 't/a'];
    for (const key of odd) put(key, key);
    const listed = await files.list('s3://bucket/t');
    expect((await Promise.all(listed.map((file) => textOf(files, file)))).sort()).toEqual(
      odd.sort(),
    );
    await files.removeFiles(
      listed.map(({ path }) => path).filter((path) => path !== 's3://bucket/t/a'),
    );
    expect(keys()).toEqual(['t/a']);
  });

  test('a read of a folder takes in the keys with a doubled slash', async () => {
    for (const key of ['t/k=1/a.txt', 't/k=1//b.txt', 't//k=2/c.txt']) put(key, 'x\n');
    expect(
      await spark.read.text('s3://bucket/t').select('k').orderBy('k').collectStrings(),
    ).toEqual([['1'], ['1'], ['2']]);
  });

  test.each(['t/./a', 't/../a'])('%s is refused by a read, and can be removed', async (key) => {
    for (const each of [key, 'a', 't/a']) put(each, 'x\n');
    expect((await failureOf(spark.read.text('s3://bucket/t'))).message).toContain(`'${key}'`);
    await files.removeFiles([`s3://bucket/${key}`]);
    expect(keys()).toEqual(['a', 't/a']);
  });

  test('an overwrite removes every odd key, and none outside its folder', async () => {
    for (const key of ['a', 't', 't//a', 't/./a', 't/../a', 't/a\\..\\b', 't/p', 't/p/a'])
      put(key, 'old');
    await spark.sql("SELECT 'new'").write.mode('overwrite').text('s3://bucket/t');
    const everything = spark.read.text('s3://bucket/t', { recursiveFileLookup: true });
    expect(await everything.collectStrings()).toEqual([['new']]);
    expect(keys().filter((key) => !/part-|_SUCCESS|_kindling/.test(key))).toEqual(['a', 't']);
  });

  test.each([
    '<ListBucketResult><IsTruncated>true</IsTruncated></ListBucketResult>',
    '<ListBucketResult><IsTruncated>true</IsTruncated><NextContinuationToken>1</NextContinuationToken></ListBucketResult>',
    '<ListBucketResult><IsTruncated>false</IsTruncated><Contents><Key>a/b</Key></Contents>',
    '<html><body>Log in</body></html>',
    '<Error><Code>InternalError</Code></Error>\n',
    '',
  ])('%j is not taken for a listing', async (body) => {
    intercept(asking('list-type'), (response) => response.end(body), Infinity);
    await expect(files.list(path)).rejects.toThrow('the server');
  });
});

describe('reads', () => {
  test('a read gives the version that was listed, or fails', async () => {
    put('t/a', 'one');
    const found = [
      (await files.list('s3://bucket/t'))[0],
      (await files.status('s3://bucket/t/a'))!,
    ];
    for (const file of found) expect(await textOf(files, file)).toBe('one');
    put('t/a', 'two');
    for (const file of found) {
      await expect(files.readRange(file, 0, 1)).rejects.toThrow(
        /FAILED_READ_FILE.*has been changed/,
      );
    }
    objects.clear();
    await expect(textOf(files, found[0])).rejects.toMatchObject({ code: 'ENOENT' });
  });

  test('a broken download resumes, but in no other version', async () => {
    put('a', 'one two');
    intercept(by('GET'), breakAfter(5));
    expect(await textOf(files, { path })).toBe('one two');
    intercept(
      by('GET'),
      breakAfter(5, () => put('a', '1')),
    );
    await expect(textOf(files, { path })).rejects.toThrow('has been changed');
  });

  test("an error shows nothing of the store's message", async () => {
    const body = '<Error><Code>InvalidToken</Code><Message>hunter2</Message></Error>';
    intercept(by('GET'), (response) => response.writeHead(400).end(body));
    const failure = await textOf(files, { path }).catch((error) => error);
    expect(failure.message).toBe('the server answered 400 InvalidToken');
    expect(inspect(failure, { depth: 9, showHidden: true })).not.toContain('hunter2');
  });
});

describe('writes', () => {
  const large = Buffer.alloc(11 * MEGABYTE, 'abcdefg');

  test('the parts of a large object are equal, however it is written', async () => {
    await writeWhole(files, path, large.subarray(0, 7), large.subarray(7));
    const sizes = requests.filter(asking('partNumber')).map(({ body }) => body.length / MEGABYTE);
    expect(sizes).toEqual([5, 5, 1]);
    expect(objects.get('/bucket/a')?.bytes.equals(large)).toBe(true);
  });

  test.each(['', '\n'])(
    'an error inside a 200 fails the upload, and leaves nothing: %j',
    async (end) => {
      const body = `<Error><Code>InternalError</Code></Error>${end}`;
      intercept(completes, (response) => response.end(body), Infinity);
      await expect(writeWhole(files, path, large)).rejects.toThrow('the server');
      expect([objects.size, uploads.size]).toEqual([0, 0]);
    },
  );

  test('an upload whose last answer is lost succeeds', async () => {
    intercept(completes, loseAnswer);
    await writeWhole(files, path, large);
    expect(keys()).toEqual(['a']);
  });

  test.each([
    [400, 'RequestTimeout'],
    [409, 'ConditionalRequestConflict'],
    [503, 'SlowDown'],
  ])('%d %s is tried again', async (status, code) => {
    intercept(by('PUT'), refuse(status, code));
    expect(await files.createIfAbsent(path, Buffer.from('mine'))).toBe(true);
  });

  test.each([1, Infinity])(
    'a conditional write knows itself after %d lost answers',
    async (times) => {
      intercept(by('PUT'), loseAnswer, times);
      expect(await files.createIfAbsent(path, Buffer.from('same'))).toBe(true);
      intercept(by('PUT'), loseAnswer, times);
      expect(await files.createIfAbsent(path, Buffer.from('same'))).toBe(false);
    },
  );

  test('with no metadata, it knows itself by its bytes', async () => {
    intercept(
      by('PUT'),
      (response, request) => {
        answer({ ...request, headers: { 'if-none-match': '*' } });
        response.destroy();
      },
      Infinity,
    );
    expect(await files.createIfAbsent(path, Buffer.from('mine'))).toBe(true);
    expect(await files.createIfAbsent(path, Buffer.from('other'))).toBe(false);
  });

  test('a conditional write that never arrives rejects', async () => {
    intercept(by('PUT'), (response) => response.destroy(), Infinity);
    await expect(files.createIfAbsent(path, Buffer.from('mine'))).rejects.toThrow(
      'connection failed',
    );
  });
});

describe('removing', () => {
  test('goes in batches, and spares a folder of the same name', async () => {
    const names = Array.from({ length: 1500 }, (_, index) => `t/${index}`);
    for (const key of [...names, 't/0/kept']) put(key, '');
    await files.removeFiles([...names, 'absent'].map((key) => `s3://bucket/${key}`));
    expect([keys(), requests.length]).toEqual([['t/0/kept'], 2]);
  });

  test('a key that the store keeps is an error', async () => {
    const body =
      '<DeleteResult><Error><Key>a</Key><Code>AccessDenied</Code></Error></DeleteResult>';
    intercept(asking('delete'), (response) => response.end(body));
    await expect(files.removeFiles([path])).rejects.toThrow("'a' (AccessDenied)");
  });

  test('a store that has no batches is asked key by key', async () => {
    for (const key of ['a', 'a/', 'a/b/c', 'ab']) put(key, '');
    intercept(asking('delete'), refuse(501, 'NotImplemented'));
    await files.remove(path);
    expect(keys()).toEqual(['ab']);
  });
});
