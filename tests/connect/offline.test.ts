import { inspect, promisify } from 'node:util';
import grpc from '@grpc/grpc-js';
import { describe, expect, onTestFinished, test } from 'vitest';
import { parseAddress } from '../../src/connect/client/transport/address.js';
import { SparkSession } from '../../src/index.js';
import { conditionOf, failureOf } from '../session/support.js';
import { remoteSession } from './support.js';

const SECRET = 'open-sesame';

describe('an address', () => {
  test('has defaults, and sends unknown parameters as headers', () => {
    expect(parseAddress('sc://spark.example')).toMatchObject({
      target: 'spark.example:15002',
      useTls: false,
    });
    expect(parseAddress('sc://[::1]:7/;user_id=ada;X-Team=a%3Bb=;use_ssl=TRUE')).toMatchObject({
      target: '[::1]:7',
      userId: 'ada',
      useTls: true,
      headers: { 'x-team': 'a;b=' },
    });
  });

  test.for([
    ['localhost', false],
    ['127.0.0.1', false],
    ['[::1]', false],
    ['spark.example', true],
    ['localhost.example', true],
    ['127.0.0.1.example', true],
    ['127.0.0.999', true],
  ])('of %s with a token uses TLS: %s', ([host, useTls]) => {
    expect(parseAddress(`sc://${host}/;token=${SECRET}`).useTls).toBe(useTls);
    expect(parseAddress(`sc://${host}/;Authorization=${SECRET}`).useTls).toBe(useTls);
  });

  test.for([
    `sc://spark.example/;token=${SECRET};use_ssl=false`,
    `sc://spark.example/;token=${SECRET};use_ssl=yes`,
    `https://spark.example/;token=${SECRET}`,
    `sc://ada:${SECRET}@spark.example`,
    `sc://spark.example;token=${SECRET}`,
    `sc://spark.example/;${SECRET}`,
    `sc://spark.example/;token=${SECRET}%`,
    `sc://spark.example/;token=${SECRET}%0A`,
    `sc://spark.example:99999/;token=${SECRET}`,
  ])('%s is refused, and not quoted', async (text) => {
    const error = await failureOf(() => parseAddress(text));
    expect(error.condition).toBe('CONNECT.INVALID_ADDRESS');
    expect(inspect(error)).not.toContain(SECRET);
  });
});

/** A server that refuses every session, and repeats the header that it was given. */
async function startRefuser() {
  const server = new grpc.Server();
  const heard = [];
  const same = (bytes) => bytes;
  const refuse = ({ metadata }, answer) => {
    heard.push(metadata.getMap());
    answer({ code: grpc.status.UNAUTHENTICATED, details: `Bad ${metadata.get('authorization')}` });
  };
  server.register('/spark.connect.SparkConnectService/Config', refuse, same, same, 'unary');
  const insecure = grpc.ServerCredentials.createInsecure();
  const port = await promisify(server.bindAsync.bind(server))('127.0.0.1:0', insecure);
  onTestFinished(() => server.forceShutdown());
  return { server, heard, url: `sc://127.0.0.1:${port}/;token=${SECRET};x-team=tea` };
}

describe('a remote session', () => {
  test('sends its token, and shows it nowhere', async () => {
    const { heard, url } = await startRefuser();
    const spark = SparkSession.builder().config('spark.remote', url).create();
    const error = await failureOf(spark.range(1).count());
    expect(error.condition).toBe('CONNECT.UNAUTHENTICATED');
    expect(heard[0]).toMatchObject({ authorization: `Bearer ${SECRET}`, 'x-team': 'tea' });
    const shown = inspect([error, spark, spark.conf.getAll()], { depth: 9, showHidden: true });
    expect(shown).not.toContain(SECRET);
  });

  test('fails at once where nothing listens', async () => {
    const { server, url } = await startRefuser();
    await promisify(server.tryShutdown.bind(server))();
    const error = await failureOf(remoteSession(url).range(1).count());
    expect(error.message).toMatch(
      /^\[CONNECT.UNAVAILABLE\] There is no connection to Spark at 127/,
    );
  });

  test('refuses RDDs, registered functions and a limit on paths', async () => {
    const { url } = await startRefuser();
    const spark = remoteSession(url);
    for (const call of [
      () => spark.sparkContext.parallelize([1]),
      () => spark.range(1).rdd,
      () => spark.udf.register('same', (value) => value),
    ]) {
      expect(await conditionOf(call)).toBe('UNSUPPORTED_CONNECT_FEATURE.JAVASCRIPT');
    }
    expect(await conditionOf(() => remoteSession(url, { 'kindling.allowedPaths': '/data' }))).toBe(
      'UNSUPPORTED_CONNECT_FEATURE.ALLOWED_PATHS',
    );
  });

  test('is not confused with the shared session', async () => {
    const { url } = await startRefuser();
    const shared = SparkSession.builder().getOrCreate();
    expect(await conditionOf(() => SparkSession.builder().remote(url).getOrCreate())).toBe(
      'CONNECT.SESSION_ALREADY_EXIST',
    );
    await shared.stop();
  });
});
