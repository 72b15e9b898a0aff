import { readdirSync, readFileSync } from 'node:fs';
import { createServer as createPlainServer } from 'node:http';
import { createServer, request as send } from 'node:https';
import { text } from 'node:stream/consumers';
import { inspect } from 'node:util';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { unpack } from '../sources/iceberg/tables.js';
import { failureOf, sessionWith } from '../sources/reading.js';
import * as azurite from './azurite.js';
import { anonymous, azureFiles, endpoint, host, newFolder, withKey } from './azurite.js';
import { textOf, writeWhole } from './files.js';

const files = azureFiles();
let container;

async function listen(server) {
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void server.close());
  return `127.0.0.1:${server.address().port}`;
}

async function newFile(contents = 'hello') {
  const path = `${newFolder()}/file.txt`;
  await writeWhole(files, path, contents);
  return path;
}

const linesAt = (path, settings) => sessionWith(settings).read.text(path).collectStrings();

describe.skipIf(!azurite.hasAzurite)('Azurite', () => {
  beforeAll(async () => void (container = await azurite.openContainer()));

  test('a partitioned table is written, appended to and overwritten', async () => {
    const [spark, path] = [sessionWith(withKey), newFolder()];
    const rows = spark.sql("SELECT id, concat('a b+%é/', id % 3) AS k FROM range(9)");
    await rows.write.partitionBy('k').parquet(path);
    await expect(rows.write.parquet(path)).rejects.toThrow(/PATH_ALREADY_EXISTS/);
    await rows.write.partitionBy('k').mode('append').parquet(path);
    expect(await spark.read.parquet(`${path}/k=*0`).count()).toBe(6);
    await rows.filter('id = 4').write.partitionBy('k').mode('overwrite').parquet(path);
    const older = path.replace('abfss', 'wasbs').replace('.dfs.', '.blob.');
    expect(await spark.read.parquet(older).collectStrings()).toEqual([['4', 'a b+%é/1']]);
  });

  test('a Delta table is merged into, read as it was, and vacuumed', async () => {
    const spark = sessionWith({
      ...withKey,
      'spark.databricks.delta.retentionDurationCheck.enabled': false,
    });
    const path = `${newFolder()}/a b`;
    const table = `delta.\`${path}\``;
    const sumOf = async (from) =>
      String(await spark.sql(`SELECT sum(v) FROM ${from}`).collectStrings());
    await spark.sql(`CREATE TABLE ${table} USING delta PARTITIONED BY (k)
      TBLPROPERTIES ('delta.checkpointInterval' = 2, 'delta.enableDeletionVectors' = true)
      AS SELECT id, concat('a b%é/', id % 2) k, 1 v FROM range(10)`);
    await spark.sql(`MERGE INTO ${table} t USING (SELECT id, 'new' k, 100 v FROM range(9, 11)) s
      ON t.id = s.id WHEN MATCHED THEN UPDATE SET * WHEN NOT MATCHED THEN INSERT *`);
    await spark.sql(`DELETE FROM ${table} WHERE id = 0`);
    expect([await sumOf(table), await sumOf(`${table} VERSION AS OF 0`)]).toEqual(['208', '10']);
    await spark.sql(`OPTIMIZE ${table}`);
    const clone = `delta.\`${newFolder()}\``;
    await spark.sql(`CREATE TABLE ${clone} SHALLOW CLONE ${table}`);
    await new Promise((resolve) => setTimeout(resolve, 1100));
    await spark.sql(`VACUUM ${table} RETAIN 0 HOURS`);
    expect([await sumOf(table), await sumOf(clone)]).toEqual(['208', '208']);
    await expect(sumOf(`${table} VERSION AS OF 0`)).rejects.toThrow(/FILE_NOT_EXIST/);
    const log = await files.list(`${path}/_delta_log`);
    expect(log.some(({ name }) => name.includes('.checkpoint.'))).toBe(true);
  }, 120_000);

  test('sessions that race to append to a Delta table each commit once', async () => {
    const path = newFolder();
    const append = (id) =>
      sessionWith(withKey)
        .range(id, id + 1)
        .write.format('delta')
        .mode('append')
        .save(path);
    await append(0);
    await Promise.all([1, 2, 3, 4].map(append));
    const rows = sessionWith(withKey).read.format('delta').load(path).orderBy('id');
    expect(String(await rows.collectStrings())).toBe('0,1,2,3,4');
    expect(await files.list(`${path}/_delta_log`, '00000000000000000004.json')).toHaveLength(1);
  }, 120_000);

  test('an Iceberg table that was copied there is read', async () => {
    const [local, path] = [
      `${unpack('warehouse/db/positions/')}/warehouse/db/positions`,
      newFolder(),
    ];
    for (const name of readdirSync(local, { recursive: true }).filter((it) => /\.\w+$/.test(it))) {
      await writeWhole(files, `${path}/${name}`, readFileSync(`${local}/${name}`));
    }
    const rowsAt = (place) =>
      sessionWith(withKey).read.format('iceberg').load(place).orderBy('id').collect();
    expect(await rowsAt(path)).toEqual(await rowsAt(local));
  });

  test('odd names are listed, read and removed', async () => {
    const folder = newFolder();
    const names = [' a', 'a+b', 'a%2Bb', 'a%2Fb', "a&<'>", 'a?b#c', '007', '한😀'].sort();
    for (const name of names) await writeWhole(files, `${folder}/${name}`, name);
    const listed = await files.list(folder);
    expect(listed.map(({ name }) => name)).toEqual(names);
    expect(await Promise.all(listed.map((file) => textOf(files, file)))).toEqual(names);
    expect(await files.list(folder, 'a%')).toHaveLength(2);
    await files.remove(folder);
    expect(await files.status(folder)).toBeUndefined();
  });

  test('the blobs that mark folders are no files', async () => {
    const folder = newFolder();
    const name = folder.split('/').at(-1);
    for (const marked of [name, `${name}/empty`, `${name}/full`]) {
      await container.uploadBlockBlob(marked, '', 0, { metadata: { hdi_isfolder: 'true' } });
    }
    await writeWhole(files, `${folder}/full/a`);
    expect(await files.list(folder)).toMatchObject([
      { name: 'empty', isFolder: true },
      { name: 'full', isFolder: true },
    ]);
    expect(await files.status(`${folder}/empty`)).toMatchObject({ isFolder: true });
    expect(await textOf(files, { path: `${folder}/full/a` })).toBe('');
    await files.remove(folder);
    expect(await files.status(folder)).toBeUndefined();
  });

  test('a large file goes in blocks, and shows only when it is closed', async () => {
    const [path, large] = [`${newFolder()}/large`, Buffer.alloc(17_000_000, 'abcdefg')];
    const sink = await files.create(path);
    await sink.write(large);
    expect(await files.status(path)).toBeUndefined();
    await sink.close();
    expect(large.equals(await files.readAll({ path }))).toBe(true);
    expect(large.subarray(9e6, 9e6 + 5).equals(await files.readRange({ path }, 9e6, 9e6 + 5))).toBe(
      true,
    );
    await expect(files.readRange({ path }, 16e6, 18e6)).rejects.toThrow(/ends too soon/);
  });

  test('a file that was replaced is not read as the old one', async () => {
    const path = await newFile();
    const seen = [await files.status(path), ...(await files.list(path.replace('/file.txt', '')))];
    expect(seen[0].version).toBe(seen[1].version);
    await writeWhole(files, path, 'HELLO');
    await expect(textOf(files, seen[1])).rejects.toThrow(/changed since it was opened/);
  });

  test('of many conditional writes, exactly one wins', async () => {
    const path = `${newFolder()}/mark`;
    const writers = Array.from({ length: 12 }, (_, writer) => String(writer));
    const wins = await Promise.all(
      writers.map((it) => files.createIfAbsent(path, Buffer.from(it))),
    );
    expect(writers.filter((_, at) => wins[at])).toEqual([await textOf(files, { path })]);
  });

  test('a conditional write whose answer is lost still knows that it won', async () => {
    let drops = 1;
    const proxy = createPlainServer((request, response) => {
      const { method, headers, url } = request;
      const forwarded = send(endpoint + url, { method, headers }, (answer) => {
        if (method === 'PUT' && drops-- > 0) return response.destroy();
        answer.pipe(response.writeHead(answer.statusCode, answer.headers));
      });
      request.pipe(forwarded);
    });
    const through = azureFiles({
      ...withKey,
      'fs.azure.abfs.endpoint': `http://${await listen(proxy)}`,
    });
    const path = `${newFolder()}/mark`;
    expect(await through.createIfAbsent(path, Buffer.from('a'))).toBe(true);
    expect(drops).toBe(-1);
    expect(await through.createIfAbsent(path, Buffer.from('a'))).toBe(false);
  });

  test('a shared access signature grants what it says', async () => {
    const path = await newFile();
    const expiresOn = new Date(Date.now() + 600_000);
    const token = new URL(await container.generateSasUrl({ permissions: 'rl', expiresOn })).search;
    const signed = { ...anonymous, [`spark.hadoop.fs.azure.sas.fixed.token.${host}`]: token };
    expect(await linesAt(path, signed)).toEqual([['hello']]);
    expect(
      await linesAt(path, { ...anonymous, [`fs.azure.sas.lake.${host}`]: token }),
    ).toHaveLength(1);
    const refusal = await sessionWith(signed)
      .range(1)
      .write.json(newFolder())
      .catch((error) => error);
    expect(refusal.message).toMatch(/403/);
    expect(inspect(refusal, { depth: 20 })).not.toMatch(/sig=/);
  });

  test("an application's secret is exchanged for a token", async () => {
    const pem = (name) => readFileSync(`${azurite.tls}/${name}.pem`);
    const entra = createServer(
      { key: pem('key'), cert: pem('cert') },
      async (request, response) => {
        const base = `https://${request.headers.host}/tenant`;
        const secret = new URLSearchParams(await text(request)).get('client_secret');
        const now = Math.floor(Date.now() / 1000);
        const claims = {
          aud: 'https://storage.azure.com',
          iss: 'https://sts.windows.net/tenant/',
          iat: now,
          nbf: now - 9,
          exp: now + 900,
        };
        const parts = [{ alg: 'HS256', typ: 'JWT' }, claims, 'signature'];
        const token = parts.map((part) => Buffer.from(JSON.stringify(part)).toString('base64url'));
        const answer =
          request.method === 'GET'
            ? {
                issuer: `${base}/v2.0`,
                authorization_endpoint: `${base}/authorize`,
                token_endpoint: `${base}/token`,
                jwks_uri: `${base}/keys`,
              }
            : secret === 'right'
              ? { token_type: 'Bearer', expires_in: 900, access_token: token.join('.') }
              : { error: 'invalid_client', error_description: `AADSTS7000215: ${secret}` };
        response.writeHead('error' in answer ? 401 : 200).end(JSON.stringify(answer));
      },
    );
    const address = await listen(entra);
    const signingIn = (secret) => ({
      ...anonymous,
      'fs.azure.account.auth.type': 'OAuth',
      'fs.azure.account.oauth.provider.type':
        'org.apache.hadoop.fs.azurebfs.oauth2.ClientCredsTokenProvider',
      'fs.azure.account.oauth2.client.id': 'me',
      'fs.azure.account.oauth2.client.secret': secret,
      'fs.azure.account.oauth2.client.endpoint': `https://${address}/tenant/oauth2/token`,
    });
    const path = await newFile();
    const failure = await failureOf(sessionWith(signingIn('mistaken')).read.text(path));
    expect(failure.message).toMatch(/signing in to Microsoft Entra failed AADSTS7000215/);
    expect(inspect(failure, { depth: 20 })).not.toContain('mistaken');
    expect(await linesAt(path, signingIn('right'))).toEqual([['hello']]);
  });

  test('a wrong key is named nowhere', async () => {
    const wrong = { ...anonymous, 'fs.azure.account.key': 'd3Jvbmcta2V5' };
    const failure = await failureOf(sessionWith(wrong).read.text(await newFile()));
    expect(failure.message).toMatch(/abfss:\/\/lake@kindling.*answered 40[03]/);
    expect(inspect(failure, { depth: 20 })).not.toMatch(/d3Jvbmcta2V5|SharedKey/);
  });

  test('what is missing', async () => {
    const spark = sessionWith(withKey);
    expect((await failureOf(spark.read.text(newFolder()))).condition).toBe('PATH_NOT_FOUND');
    const { message } = await failureOf(spark.read.text(`abfss://none@${host}/a`));
    expect(message).toMatch(/ContainerNotFound/);
  });

  test('a confined session reads what it is allowed', async () => {
    const path = await newFile();
    const allowed = `wasbs://lake@kindling.blob.core.windows.net,${endpoint}`;
    expect(await linesAt(path, { ...withKey, 'kindling.allowedPaths': allowed })).toEqual([
      ['hello'],
    ]);
  });
});
