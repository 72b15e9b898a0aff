import { once } from 'node:events';
import { type AddressInfo, connect, createServer } from 'node:net';
import { inspect } from 'node:util';
import { beforeAll, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { failureOf, spark } from '../reading.js';
import { postgres, read, url } from './server.js';

const valueOf = async (expression: string, options = {}) =>
  (await read({ query: `SELECT ${expression} AS value`, ...options }).collectStrings())[0][0];
const append = (to: string, options = {}) =>
  spark.sql('SELECT 2 AS id').write.mode('append').jdbc(to, 'ledger', options);
const ids = async () => (await postgres('SELECT id FROM ledger ORDER BY id')).flat();
const urlFor = (user: string) => url.replace(/user=.*/, `user=${user}&password=hunter2`);

/** A way to the server that sees what the client sends, and can break at a COMMIT. */
async function relay(fault?: 'request lost' | 'answer lost' | 'server lost') {
  const port = /:(\d+)\//.exec(url)![1];
  const sent: Buffer[] = [];
  const server = createServer((client) => {
    const upstream = connect(Number(port), '127.0.0.1');
    onTestFinished(() => void upstream.destroy());
    for (const socket of [client, upstream]) socket.on('error', () => undefined);
    upstream.pipe(client);
    client.on('data', (bytes) => {
      sent.push(bytes);
      if (!fault || !bytes.includes('COMMIT\0')) return void upstream.write(bytes);
      upstream.unpipe(client);
      if (fault === 'request lost') return void client.destroy();
      if (fault === 'server lost') server.close();
      upstream.once('data', () => client.destroy()).resume();
      upstream.write(bytes);
    });
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  const own = (server.address() as AddressInfo).port;
  return { sent, through: (to: string) => `${to.replace(port, String(own))}&sslmode=disable` };
}

describe.skipIf(!url)('connecting to PostgreSQL', () => {
  beforeAll(async () => {
    await postgres(`
      DROP ROLE IF EXISTS trusted, plain;
      CREATE ROLE trusted LOGIN;
      CREATE ROLE plain LOGIN PASSWORD 'hunter2'`);
  });

  beforeEach(async () => {
    await postgres(`
      DROP TABLE IF EXISTS ledger;
      CREATE TABLE ledger (id int UNIQUE DEFERRABLE INITIALLY DEFERRED, key uuid);
      INSERT INTO ledger VALUES (1)`);
  });

  test("libpq's variables have no effect", async () => {
    const variables = {
      PGOPTIONS: '-c search_path=elsewhere',
      PGREPLICATION: 'database',
      PGSSLNEGOTIATION: 'direct',
      PGSSLMODE: 'verify-full',
      PGAPPNAME: 'leaked',
      PGDATABASE: 'absent',
      PGUSER: 'trusted',
      PGCLIENT_ENCODING: 'latin1',
      PGBINARY: 'true',
    };
    for (const [name, value] of Object.entries(variables)) vi.stubEnv(name, value);
    const seen = `concat_ws('|', current_schema, current_setting('application_name'), 'é', 1)`;
    expect(await valueOf(seen, { ApplicationName: '' })).toBe('public|Kindling|é|1');
    await expect(valueOf('1', { url: url.replace(/\?.*/, '') })).rejects.toThrow(/password|user/);
  });

  test('text stays whole when the session changes its encoding', async () => {
    const options = { sessionInitStatement: "SET client_encoding = 'LATIN1'" };
    expect(await valueOf('chr(233)', options)).toBe('é');
  });

  test('channelBinding=require logs in by bound SCRAM alone', async () => {
    const required = { channelBinding: 'require' };
    expect(await valueOf('1', required)).toBe('1');
    for (const other of [
      { sslmode: 'disable' },
      { url: urlFor('trusted') },
      { url: urlFor('plain') },
    ]) {
      expect(await valueOf('1', other)).toBe('1');
      await expect(valueOf('1', { ...other, ...required })).rejects.toThrow('channelBinding');
    }
  });

  test('channelBinding=require gives no password to a server that asks for it plainly', async () => {
    const { sent, through } = await relay();
    const options = { url: through(urlFor('plain')), channelBinding: 'require' };
    await expect(valueOf('1', options)).rejects.toThrow('channelBinding');
    expect(Buffer.concat(sent).toString()).not.toContain('hunter2');
  });

  test.each([
    ['primary', 'off', true],
    ['primary', 'on', false],
    ['secondary', 'off', false],
    ['slave', 'on', true],
    ['preferSecondary', 'off', true],
  ])('targetServerType=%s, where read-only is %s', async (targetServerType, state, connects) => {
    const options = { targetServerType, options: `-c default_transaction_read_only=${state}` };
    if (connects) expect(await valueOf('1', options)).toBe('1');
    else await expect(valueOf('1', options)).rejects.toThrow(/CONNECTION.*targetServerType/);
  });

  test('readOnly refuses every write', async () => {
    await expect(append(`${url}&readOnly=true`)).rejects.toThrow('read-only');
    const overwrite = spark.range(1).write.mode('overwrite');
    await expect(overwrite.jdbc(url, 'ledger', { readOnly: true })).rejects.toThrow('read-only');
    expect(await ids()).toEqual([1]);
    await append(`${url}&readOnly=true&readOnlyMode=ignore`);
    expect(await ids()).toEqual([1, 2]);
  });

  test('readOnly holds for sessionInitStatement only in the mode always', async () => {
    const options = { readOnly: true, sessionInitStatement: 'CREATE TEMP VIEW one AS SELECT 1' };
    expect(await valueOf('(TABLE one)', options)).toBe('1');
    await expect(valueOf('1', { ...options, readOnlyMode: 'always' })).rejects.toThrow('read-only');
  });

  test('socketTimeout limits the wait for an answer', async () => {
    await expect(valueOf('pg_sleep(5)', { socketTimeout: 1 })).rejects.toThrow('timeout');
  });

  test('stringtype=varchar keeps text out of other types', async () => {
    const rows = spark.sql("SELECT 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11' AS key");
    const write = rows.write.mode('append').jdbc(url, 'ledger', { stringtype: 'varchar' });
    await expect(write).rejects.toThrow('is of type uuid');
  });

  test.each([
    'gssEncMode=require',
    'service=reports',
    'host=127.0.0.2',
    'replication=database',
    'sslhostnameverifier=a.Class',
    'authenticationPluginClassName=a.Class',
  ])('%s is refused', async (property) => {
    const failure = await failureOf(read({ url: `${url}&${property}`, dbtable: 'ledger' }));
    expect(failure.condition).toBe('NOT_IMPLEMENTED');
  });

  test('a commit that the server refuses changes nothing, and can hide its details', async () => {
    await append(url);
    const failure = await append(url, { logServerErrorDetail: false }).catch((error) => error);
    expect(failure.message).toContain('duplicate key');
    expect(inspect(failure)).not.toContain('(id)=(2)');
    expect(await ids()).toEqual([1, 2]);
  });

  test('a commit whose answer is lost succeeds', async () => {
    await append((await relay('answer lost')).through(url));
    expect(await ids()).toEqual([1, 2]);
  });

  test('a commit that never arrives fails, and holds no lock', async () => {
    await expect(append((await relay('request lost')).through(url))).rejects.toThrow('terminated');
    await postgres('BEGIN; LOCK ledger NOWAIT; COMMIT');
    expect(await ids()).toEqual([1]);
  });

  test('a commit that nobody can tell of says so', async () => {
    const write = append((await relay('server lost')).through(url));
    await expect(write).rejects.toThrow('may have been written');
  });
});
