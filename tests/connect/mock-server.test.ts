// What the protocol allows and Spark seldom does, from a server that says what a test tells it to.
import { inspect, promisify } from 'node:util';
import { create, fromBinary, toBinary } from '@bufbuild/protobuf';
import { anyPack } from '@bufbuild/protobuf/wkt';
import grpc from '@grpc/grpc-js';
import { tableFromArrays, tableToIPC } from 'apache-arrow';
import { describe, expect, onTestFinished, test } from 'vitest';
import { ErrorInfoSchema } from '../../src/connect/protocol/generated/google/rpc/error_details_pb.js';
import { StatusSchema } from '../../src/connect/protocol/generated/google/rpc/status_pb.js';
import { SparkConnectService } from '../../src/connect/protocol/generated/spark/connect/base_pb.js';
import { failureOf, valuesOf } from '../session/support.js';
import { remoteSession } from './support.js';

const TOKEN = 'open-sesame';

async function sessionOn({ executePlan, fetchErrorDetails }) {
  const server = new grpc.Server();
  const serve = ({ name, input, output }, kind, handler) =>
    server.register(
      `/${SparkConnectService.typeName}/${name}`,
      handler,
      (response) => Buffer.from(toBinary(output, create(output, response))),
      (bytes) => fromBinary(input, bytes),
      kind,
    );
  const { method } = SparkConnectService;
  serve(method.config, 'unary', (_, answer) => answer(null, {}));
  if (executePlan) serve(method.executePlan, 'serverStream', executePlan);
  if (fetchErrorDetails) {
    serve(method.fetchErrorDetails, 'unary', ({ request }, answer) =>
      answer(null, fetchErrorDetails(request)),
    );
  }
  const insecure = grpc.ServerCredentials.createInsecure();
  const port = await promisify(server.bindAsync.bind(server))('127.0.0.1:0', insecure);
  onTestFinished(() => server.forceShutdown());
  return remoteSession(`sc://127.0.0.1:${port}/;token=${TOKEN}`);
}

/** The error of a query that fails with a text, and with facts or bytes as its details. */
async function errorFrom(text, facts, fetchErrorDetails) {
  const metadata = new grpc.Metadata();
  if (facts)
    metadata.set('grpc-status-details-bin', Buffer.isBuffer(facts) ? facts : packed(facts));
  const executePlan = (call) =>
    call.emit('error', { code: grpc.status.INTERNAL, details: text, metadata });
  const spark = await sessionOn({ executePlan, fetchErrorDetails });
  return failureOf(spark.range(1).collect());
}

function packed(metadata) {
  const details = [anyPack(ErrorInfoSchema, create(ErrorInfoSchema, { metadata }))];
  return Buffer.from(toBinary(StatusSchema, create(StatusSchema, { details })));
}

const namesOf = ({ condition, sqlState }) => [condition, sqlState];

describe('an error', () => {
  const TEXT = '[FROM_A_NEWER.SPARK] It failed. SQLSTATE: 22ZZZ';

  test.for([
    ['in its facts', { errorClass: 'FROM_A_NEWER.SPARK', sqlState: '22ZZZ' }],
    ['when its facts lack the condition', { sqlState: '22ZZZ' }],
    ['when its details cannot be fetched', { sqlState: '22ZZZ', errorId: 'one' }],
    ['when a proxy drops its facts', undefined],
    ['when its facts are damaged', Buffer.of(0xff)],
  ])('keeps the names that it has %s', async ([, facts]) => {
    const error = await errorFrom(TEXT, facts);
    expect(namesOf(error)).toEqual(['FROM_A_NEWER.SPARK', '22ZZZ']);
    expect(error.message).toBe(TEXT);
  });

  test('has the whole message and the causes that the server holds, without the token', async () => {
    const errors = [
      { message: `No disk for ${TOKEN}`, causeIdx: 1 },
      { message: 'All of it', causeIdx: 0, sparkThrowable: { errorClass: 'A', sqlState: '58030' } },
    ];
    const error = await errorFrom('All o...', { errorId: 'one' }, ({ errorId }) =>
      errorId === 'one' ? { errors, rootErrorIdx: 1 } : {},
    );
    expect([...namesOf(error), error.message]).toEqual(['A', '58030', '[A] All of it']);
    expect(error.cause.message).toContain('No disk for');
    expect(error.cause.cause).toBeUndefined();
    expect(inspect(error)).not.toContain(TOKEN);
  });

  test('hides a password in the statement that it quotes', async () => {
    const text = "[PARSE_SYNTAX_ERROR] No. SQLSTATE: 42601\n== SQL ==\nOPTIONS (password 'hush') x";
    const error = await errorFrom(text, { errorClass: 'PARSE_SYNTAX_ERROR' });
    expect(error.message).toContain("password '****'");
    expect(inspect(error)).not.toContain('hush');
  });

  test('keeps a SQLSTATE that comes with no condition', async () => {
    const error = await errorFrom('It failed', { sqlState: '08006' });
    expect(namesOf(error)).toEqual(['CONNECT.SERVER_FAILURE', '08006']);
  });

  test('of a bad plan keeps a stable condition', async () => {
    const facts = { classes: 'InvalidPlanInput', errorClass: 'BAD_PLAN', sqlState: '56K00' };
    expect(namesOf(await errorFrom('No', facts))).toEqual(['BAD_PLAN', '56K00']);
  });

  test("with no stable name has Kindling's, and Spark's as its cause", async () => {
    const facts = { classes: 'AnalysisException', errorClass: '_LEGACY_ERROR_TEMP_1' };
    const { condition, cause } = await errorFrom('No', facts);
    expect([condition, cause.condition]).toEqual(['INVALID_QUERY', '_LEGACY_ERROR_TEMP_1']);
  });
});

test('rows that come before the schema, or with it, are kept', async () => {
  const fields = [{ name: 'n', dataType: { kind: { case: 'integer', value: {} } } }];
  const schema = { kind: { case: 'struct', value: { fields } } };
  const row = (n) => {
    const data = tableToIPC(tableFromArrays({ n: Int32Array.of(n) }), 'stream');
    return { responseType: { case: 'arrowBatch', value: { data, rowCount: 1n } } };
  };
  const complete = { responseType: { case: 'resultComplete', value: {} } };
  const spark = await sessionOn({
    executePlan(call) {
      for (const response of [row(1), { ...row(2), schema }, row(3), complete])
        call.write(response);
      call.end();
    },
  });
  expect(await valuesOf(spark.range(3))).toEqual([1, 2, 3]);
});

describe('a request is refused before it is sent', () => {
  test('if its plan doubles in each round of a loop', async () => {
    let frame = (await sessionOn({})).range(1);
    for (let round = 0; round < 40; round++) frame = frame.union(frame);
    expect((await failureOf(frame.collect())).message).toMatch(/too large.*localCheckpoint/);
  });

  test('if it repeats many rows', async () => {
    let frame = (await sessionOn({})).createDataFrame([['x'.repeat(2 ** 20)]], 'text STRING');
    for (let round = 0; round < 12; round++) frame = frame.union(frame);
    expect((await failureOf(frame.collect())).message).toMatch(/too large.*localCheckpoint/);
  });

  test('if its plan is too deep to encode', async () => {
    let frame = (await sessionOn({})).range(1);
    for (let step = 0; step < 10_000; step++) frame = frame.distinct();
    expect((await failureOf(frame.collect())).message).toMatch(/too large.*localCheckpoint/);
  });

  test('if a number does not fit its field', async () => {
    const frame = (await sessionOn({})).range(1).repartition(2 ** 32 + 1);
    expect((await failureOf(frame.collect())).condition).toBe('INVALID_ARGUMENT');
  });
});
