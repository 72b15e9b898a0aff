import { gzipSync } from 'node:zlib';
import { ListMultipartUploadsCommand, PutBucketPolicyCommand, S3Client } from '@aws-sdk/client-s3';
import { describe, expect, test } from 'vitest';
import { sessionWith } from '../sources/reading.js';
import { filesWith, textOf, writeWhole } from './files.js';
import { bucket, hasMinio, newFolder, properties, settings } from './minio.js';

const files = filesWith({ ...properties, 'multipart.size': '5M' });
const large = Buffer.alloc(11_000_000, 'abcdefg');
const store = new S3Client({
  endpoint: properties.endpoint,
  region: 'us-east-1',
  credentials: { accessKeyId: properties['access.key'], secretAccessKey: properties['secret.key'] },
});

describe.skipIf(!hasMinio)('MinIO', () => {
  test('a partitioned table is written, appended to and overwritten', async () => {
    const [spark, path] = [sessionWith(settings), newFolder()];
    const rows = spark.sql("SELECT id, concat('a b+%é/', id % 3) AS k FROM range(9)");
    await rows.write.partitionBy('k').parquet(path);
    await rows.write.partitionBy('k').mode('append').parquet(path);
    expect(await spark.read.parquet(path).count()).toBe(18);
    await rows.filter('id = 4').write.partitionBy('k').mode('overwrite').parquet(path);
    expect(await spark.read.parquet(path).collectStrings()).toEqual([['4', 'a b+%é/1']]);
  });

  test('odd keys are listed, read and removed', async () => {
    const folder = newFolder();
    const names = [
      ' a ',
      'a+b',
      'a%2Bb',
      'a\\b',
      "a&<'>",
      'a?b#c',
      'a\rb',
      'a\u0001b',
      '한😀',
    ].sort();
    for (const name of names) await writeWhole(files, `${folder}/${name}`, name);
    const listed = await files.list(folder);
    expect(listed.map(({ name }) => name)).toEqual(names);
    expect(await Promise.all(listed.map((file) => textOf(files, file)))).toEqual(names);
    await files.remove(folder);
    expect(await files.status(folder)).toBeUndefined();
  });

  test('more keys than one page holds are listed and removed', async () => {
    const folder = newFolder();
    const paths = Array.from({ length: 1100 }, (_, index) => `${folder}/${1000 + index}`);
    await Promise.all(paths.map((path) => writeWhole(files, path)));
    expect((await files.list(folder)).map(({ path }) => path)).toEqual(paths);
    await files.removeFiles(paths.slice(1));
    expect(await files.list(folder)).toMatchObject([{ name: '1000', size: 0 }]);
    expect(await textOf(files, { path: paths[0] })).toBe('');
  }, 120_000);

  test('of many conditional writes, exactly one wins', async () => {
    const path = `${newFolder()}/mark`;
    const writers = Array.from({ length: 12 }, (_, writer) => String(writer));
    const won = await Promise.all(writers.map((it) => files.createIfAbsent(path, Buffer.from(it))));
    expect(writers.filter((_, at) => won[at])).toEqual([await textOf(files, { path })]);
  });

  test('an encrypted object goes up in parts, and is read in one version only', async () => {
    const folder = newFolder();
    const encrypting = filesWith({
      ...properties,
      'multipart.size': '5M',
      'encryption.algorithm': 'SSE-KMS',
      'encryption.key': 'test',
    });
    await writeWhole(encrypting, `${folder}/a`, large);
    const [file] = await files.list(folder);
    expect(large.equals(await files.readAll(file))).toBe(true);
    await writeWhole(files, file.path, 'other');
    await expect(files.readRange(file, 0, 1)).rejects.toThrow('has been changed');
  });

  test('an aborted upload leaves nothing', async () => {
    const path = `${newFolder()}/a`;
    const query = { Bucket: bucket, Prefix: path.slice(`s3://${bucket}/`.length) };
    const pending = async () =>
      (await store.send(new ListMultipartUploadsCommand(query))).Uploads ?? [];
    const sink = await files.create(path);
    await sink.write(large);
    expect(await pending()).toHaveLength(1);
    await sink.abort();
    expect([await pending(), await files.status(path)]).toEqual([[], undefined]);
  });

  test('a .gz with a Content-Encoding is decompressed once', async () => {
    const path = `${newFolder()}/a.txt.gz`;
    await writeWhole(
      filesWith({ ...properties, 'object.content.encoding': 'gzip' }),
      path,
      gzipSync('one\n'),
    );
    expect(await sessionWith(settings).read.text(path).collectStrings()).toEqual([['one']]);
  });

  test('a public object is read with no credentials, and no other is', async () => {
    const Resource = `arn:aws:s3:::${bucket}/public/*`;
    const Statement = [{ Effect: 'Allow', Principal: '*', Action: 's3:GetObject', Resource }];
    const Policy = JSON.stringify({ Version: '2012-10-17', Statement });
    await store.send(new PutBucketPolicyCommand({ Bucket: bucket, Policy }));
    for (const key of ['public/a', 'private/a'])
      await writeWhole(files, `s3://${bucket}/${key}`, 'x');
    const { read } = sessionWith({ 'spark.hadoop.fs.s3a.endpoint': properties.endpoint });
    expect(await read.text(`s3://${bucket}/public/a`).count()).toBe(1);
    await expect(read.text(`s3://${bucket}/private/a`).count()).rejects.toThrow('403');
  });
});
