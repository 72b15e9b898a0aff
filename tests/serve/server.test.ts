import { connect } from 'node:http2';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { BinaryWriter, WireType } from '@bufbuild/protobuf/wire';
import { status } from '@grpc/grpc-js';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Artifacts } from '../../src/connect/server/artifacts.js';
import { startServer } from '../../src/connect/server/server.js';
import { SparkSession } from '../../src/index.js';
import { numbersIn, RawClient, REATTACHABLE, sqlPlan } from './support.js';

const ENDLESS = 'SELECT sum(hash(id)) FROM range(1000000000000)';
const ALL = { interruptType: 1 };

async function served(options) {
  const server = await startServer(options);
  onTestFinished(() => server.stop());
  const connect = (token) => {
    const client = new RawClient(server.address, token);
    onTestFinished(() => client.close());
    return client;
  };
  const session = () => SparkSession.builder().remote(server.address).create();
  return { address: server.address, connect, session };
}

function begin(client, query, more = {}) {
  const request = { plan: sqlPlan(query), operationId: randomUUID(), ...more };
  const stream = client.stream('executePlan', request).on('error', () => undefined);
  return { stream, operationId: request.operationId };
}

test('demands its token', async () => {
  const { address, connect } = await served();
  expect(address).toMatch(/^sc:\/\/localhost:\d+\/;token=[\da-f]{48}$/);
  for (const token of ['', 'wrong']) {
    const refused = { code: status.UNAUTHENTICATED };
    await expect(connect(token).numbers('SELECT 1')).rejects.toMatchObject(refused);
    await expect(connect(token).call('config', {})).rejects.toMatchObject(refused);
  }
  expect(await connect().numbers('SELECT 1')).toEqual([1]);
});

test('stopping closes the connection of an idle client', async () => {
  const server = await startServer();
  const connection = connect(`http://${new URL(server.address).host}`);
  await once(connection, 'remoteSettings');
  const closed = once(connection, 'close');
  await server.stop();
  await closed;
  expect(connection.closed || connection.destroyed).toBe(true);
});

test('refuses another interface with no TLS, and a short token', async () => {
  await expect(startServer({ host: '0.0.0.0' })).rejects.toThrow('give a TLS certificate');
  await expect(startServer({ token: 'abc' })).rejects.toThrow('at least 16');
});

test("has Spark's defaults, and keeps its secrets", async () => {
  const { connect } = await served({ settings: [['fs.s3a.secret.key', 'hidden']] });
  const client = connect();
  await expect(client.numbers('SELECT 1 / 0')).rejects.toThrow('DIVIDE_BY_ZERO');
  const { pairs } = await client.call('config', {
    operation: { opType: { case: 'getAll', value: {} } },
  });
  const values = Object.fromEntries(pairs.map(({ key, value }) => [key, value]));
  expect(values['kindling.csv.detect']).toBe('false');
  expect(values['fs.s3a.secret.key']).toContain('redacted');
});

test('a confined server runs no Python, and reads no other file', async () => {
  const client = (await served({ settings: [['kindling.allowedPaths', 'examples']] })).connect();
  const value = { functionName: 'f', function: { case: 'pythonUdf', value: { evalType: 100 } } };
  const command = { commandType: { case: 'registerFunction', value } };
  const plan = { opType: { case: 'command', value: command } };
  await expect(client.stream('executePlan', { plan }).toArray()).rejects.toThrow(
    'functions are off',
  );
  await expect(client.numbers('SELECT * FROM text.`package.json`')).rejects.toThrow('allowedPaths');
  await expect(client.numbers('SET kindling.allowedPaths=*')).rejects.toThrow('CANNOT_MODIFY');
});

test.each(['pyfiles/../a.py', 'pyfiles/..', 'files/a/b', 'jars/a.jar'])(
  'refuses the artifact %s',
  (name) =>
    expect(new Artifacts().add(name, Buffer.from(''), true)).rejects.toThrow('NOT_IMPLEMENTED'),
);

test('refuses malformed, deep and oversized messages, and goes on', async () => {
  const client = (await served()).connect();
  const field = (number, bytes) =>
    new BinaryWriter().tag(number, WireType.LengthDelimited).bytes(bytes).finish();
  let relation = new Uint8Array();
  for (let depth = 0; depth < 5000; depth++) relation = field(4, field(1, relation));
  const run = (request) => client.stream('executePlan', request).toArray();
  await expect(run(field(3, field(1, relation)))).rejects.toThrow('nests too deeply');
  await expect(run(Uint8Array.of(10, 200))).rejects.toThrow('not a valid message');
  await expect(run({})).rejects.toThrow('lacks a plan');
  await expect(run({ sessionId: 'x' })).rejects.toThrow('INVALID_HANDLE.FORMAT');
  const local = { relType: { case: 'localRelation', value: { data: Buffer.alloc(64, 7) } } };
  await expect(run({ plan: { opType: { case: 'root', value: local } } })).rejects.toThrow('Arrow');
  const tooLarge = { code: status.RESOURCE_EXHAUSTED };
  await expect(run(new Uint8Array(129 * 2 ** 20))).rejects.toMatchObject(tooLarge);
  expect(await client.numbers('SELECT 1')).toEqual([1]);
});

test('a client that reattaches gets each row once', async () => {
  const client = (await served()).connect();
  const query = 'SELECT id FROM range(1000000)';
  const { stream, operationId } = begin(client, query, { requestOptions: REATTACHABLE });
  const [first] = await once(stream, 'data');
  stream.cancel();
  const again = { operationId, lastResponseId: first.responseId };
  const rest = await client.stream('reattachExecute', again).toArray();
  const ids = [first, ...rest].flatMap(numbersIn);
  expect([ids.length, ids.every((id, at) => id === at)]).toEqual([1_000_000, true]);
  expect(rest.at(-1).responseType.case).toBe('resultComplete');
  await client.call('releaseExecute', { operationId, release: { case: 'releaseAll', value: {} } });
  await expect(client.stream('reattachExecute', again).toArray()).rejects.toThrow('ABANDONED');
});

test('a query waits for a client that does not read', async () => {
  const client = (await served()).connect();
  // It would fail within a second if it ran on.
  const { stream, operationId } = begin(client, 'SELECT 1 / (20000000 - id) FROM range(30000000)');
  // Until its first read, gRPC's client takes in all that it is sent.
  await once(stream, 'readable');
  await sleep(2000);
  expect((await client.call('interrupt', ALL)).interruptedIds).toEqual([operationId]);
});

test('a long query or write holds up no other client, and a tag interrupts it', async () => {
  const { connect } = await served();
  const [busy, other] = [connect(), connect()];
  const query = begin(busy, ENDLESS, { tags: ['slow'] });
  begin(busy, `CREATE TABLE t AS SELECT (${ENDLESS}) AS n`);
  await sleep(300);
  await other.numbers('CREATE TEMP VIEW v AS SELECT 7');
  expect(await other.numbers('SELECT * FROM v')).toEqual([7]);
  const failed = once(query.stream, 'error');
  const byTag = { interruptType: 2, interrupt: { case: 'operationTag', value: 'slow' } };
  expect((await busy.call('interrupt', byTag)).interruptedIds).toEqual([query.operationId]);
  expect((await failed)[0].details).toContain('OPERATION_CANCELED');
});

test('a client that vanishes frees its query', async () => {
  const client = (await served({ detachedMilliseconds: 50 })).connect();
  const { stream } = begin(client, ENDLESS, { requestOptions: REATTACHABLE });
  await sleep(200);
  stream.cancel();
  await sleep(1000);
  expect((await client.call('interrupt', ALL)).interruptedIds).toEqual([]);
});

test('an idle session expires', async () => {
  const client = (await served({ idleMilliseconds: 50 })).connect();
  await client.numbers('SELECT 1');
  const later = () => sleep(200).then(() => client.numbers('SELECT 1'));
  await vi.waitFor(() => expect(later()).rejects.toThrow('SESSION_CLOSED'), 10_000);
});

test("no client's insert is lost", async () => {
  const { session } = await served();
  const sessions = [session(), session(), session()];
  await sessions[0].sql('CREATE TABLE t (n INT)');
  const insert = async (spark) => {
    for (let n = 0; n < 10; n++) await spark.sql('INSERT INTO t VALUES (?)', [n]);
  };
  await Promise.all(sessions.map(insert));
  expect(await sessions[1].table('t').count()).toBe(30);
  await Promise.all(sessions.map((spark) => spark.stop()));
});
