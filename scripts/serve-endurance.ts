// Eight clients send queries to the built server. They interrupt some, and cut others off.
// It fails on a wrong answer, or if the server's heap grows. The argument is the number of queries.
import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { create, fromBinary, toBinary } from '@bufbuild/protobuf';
import grpc from '@grpc/grpc-js';
import { tableFromIPC } from 'apache-arrow';
import {
  type ExecutePlanResponse,
  SparkConnectService,
} from '../src/connect/protocol/generated/spark/connect/base_pb.js';
import type { RequestOf } from '../src/connect/client/transport/channel.js';

const QUERIES = Number(process.argv[2] ?? 100_000);
const CLIENTS = 8;
const QUERIES_PER_SESSION = 500;
const MOST_GROWTH_MEGABYTES = 30;
const REPORT_MEMORY =
  "data:text/javascript,process.on('SIGUSR2',()=>{gc();const m=process.memoryUsage();console.log((m.heapUsed+m.external)/2**20)})";

const server = spawn(
  process.execPath,
  ['--expose-gc', '--import', REPORT_MEMORY, 'dist/cli.js', 'serve', '--port', '0'],
  { stdio: ['ignore', 'pipe', 'inherit'] },
);
const lines = createInterface(server.stdout);
const [address] = (await once(lines, 'line')) as [string];
const headers = new grpc.Metadata();
headers.set('authorization', `Bearer ${address.split('token=')[1]}`);
const megabytes: number[] = [];
lines.on('line', (line) => megabytes.push(Math.round(Number(line))));
const counts = { answered: 0, interrupted: 0, cutOff: 0, wrong: 0 };
let begun = 0;

try {
  await Promise.all(Array.from({ length: CLIENTS }, runClient));
} finally {
  server.kill();
}
console.log(counts, 'MB in use after each tenth:', megabytes.join(' '));
// A reading may catch the rows of a query that is about to be stopped, so the least of several counts.
const growth = Math.min(...megabytes.slice(-3)) - Math.min(...megabytes.slice(0, 3));
if (counts.wrong > 0 || !(growth <= MOST_GROWTH_MEGABYTES)) process.exitCode = 1;

async function runClient(): Promise<void> {
  const client = new grpc.Client(new URL(address).host, grpc.credentials.createInsecure(), {
    'grpc.use_local_subchannel_pool': 1,
    'grpc.enable_http_proxy': 0,
  });
  while (begun < QUERIES) {
    const sessionId = randomUUID();
    for (let count = 0; count < QUERIES_PER_SESSION && begun < QUERIES; count++) {
      if (++begun % Math.ceil(QUERIES / 10) === 0) server.kill('SIGUSR2');
      await runQuery(client, sessionId, begun);
    }
    await call(client, 'releaseSession', { sessionId }).toArray();
  }
  client.close();
}

async function runQuery(client: grpc.Client, sessionId: string, number: number): Promise<void> {
  const [operationId, size] = [randomUUID(), (number % 50) + 1];
  const isStopped = number % 100 === 0;
  const query = isStopped
    ? 'SELECT id FROM range(1000000000000)'
    : `SELECT sum(id) + ${number} FROM range(${size})`;
  const stream = call(client, 'executePlan', {
    sessionId,
    operationId,
    plan: { opType: { case: 'root', value: { relType: { case: 'sql', value: { query } } } } },
  });
  if (!isStopped) {
    const [{ responseType }] = (await stream.toArray()) as ExecutePlanResponse[];
    const table = responseType.case === 'arrowBatch' && tableFromIPC(responseType.value.data);
    const isRight =
      table && Number(table.getChildAt(0)?.get(0)) === (size * (size - 1)) / 2 + number;
    counts[isRight ? 'answered' : 'wrong']++;
    return;
  }
  await once(stream, 'data');
  const failed = once(stream, 'error') as Promise<[Error]>;
  if (number % 200 === 0) {
    stream.cancel();
    counts.cutOff++;
    await failed;
    return;
  }
  await call(client, 'interrupt', { sessionId, interruptType: 1 }).toArray();
  counts[(await failed)[0].message.includes('OPERATION_CANCELED') ? 'interrupted' : 'wrong']++;
}

/** A unary call looks the same on the wire as a stream of one response. */
function call<Name extends 'executePlan' | 'interrupt' | 'releaseSession'>(
  client: grpc.Client,
  name: Name,
  request: RequestOf<Name>,
): grpc.ClientReadableStream<unknown> {
  const { input, output, name: method } = SparkConnectService.method[name];
  const bytes = Buffer.from(toBinary(input, create(input, request as never)));
  const path = `/${SparkConnectService.typeName}/${method}`;
  const decode = (answer: Buffer) => fromBinary(output, answer);
  return client.makeServerStreamRequest(path, (same) => same, decode, bytes, headers);
}
