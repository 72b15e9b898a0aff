// Runs the tests that need a cluster, against the Connect server in PySpark's package.
// Arguments go to vitest in place of the usual files.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import { type AddressInfo, connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { installPySpark } from './oracle/install.js';

const HOST = '127.0.0.1';
const START_TIMEOUT = 180_000;
const FIND_HOME =
  'import importlib.util as u; print(u.find_spec("pyspark").submodule_search_locations[0])';

/** One core and one partition fix the order of rows. The rest suits many tiny queries. */
const SETTINGS = {
  'spark.master': 'local[1]',
  'spark.connect.grpc.binding.address': HOST,
  'spark.connect.progress.reportInterval': '500ms',
  'spark.driver.extraJavaOptions': '-XX:TieredStopAtLevel=1 -XX:+UseSerialGC',
  'spark.ui.enabled': 'false',
  'spark.sql.shuffle.partitions': '1',
  'spark.sql.adaptive.enabled': 'false',
  'spark.sql.artifact.isolation.enabled': 'false',
};

const folder = mkdtempSync(join(tmpdir(), 'kindling-connect-'));
const log = join(folder, 'server.log');
const [port, token] = [await freePort(), randomUUID()];
const server = startServer();
const exit = once(server, 'exit');
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => server.kill('SIGKILL'));
try {
  await untilListening();
  const SPARK_REMOTE = `sc://${HOST}:${port}/;token=${token}`;
  const frames = ['programs', 'guide', 'arrow'].map((name) => `tests/dataframe/${name}.test.ts`);
  const files = ['tests/connect', 'tests/examples', ...frames];
  const chosen = process.argv.slice(2);
  const toKill = { SPARK_REMOTE, KINDLING_TEST_SERVER_TO_KILL: String(server.pid) };
  const outcomes =
    chosen.length > 0
      ? [passes(chosen, { SPARK_REMOTE })]
      : [passes(files, { SPARK_REMOTE }), passes(['tests/connect/killed-server'], toKill)];
  if (outcomes.includes(false)) process.exitCode = 1;
} finally {
  server.kill('SIGKILL');
  await exit;
  rmSync(folder, { recursive: true, force: true });
}

async function freePort(): Promise<number> {
  const probe = createServer().listen(0, HOST);
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}

function startServer() {
  const home = execFileSync(installPySpark(), ['-c', FIND_HOME], { encoding: 'utf8' }).trim();
  const settings = {
    ...SETTINGS,
    'spark.connect.grpc.binding.port': port,
    'spark.local.dir': folder,
  };
  const options = Object.entries(settings).flatMap(([key, value]) => ['--conf', `${key}=${value}`]);
  const main = ['--class', 'org.apache.spark.sql.connect.service.SparkConnectServer'];
  const own = { SPARK_HOME: home, SPARK_LOCAL_IP: HOST, SPARK_CONNECT_AUTHENTICATE_TOKEN: token };
  const output = openSync(log, 'w');
  return spawn(join(home, 'bin/spark-submit'), [...main, ...options, 'spark-internal'], {
    cwd: folder,
    env: { ...process.env, SPARK_REMOTE: undefined, ...own },
    stdio: ['ignore', output, output],
  });
}

async function untilListening(): Promise<void> {
  const deadline = Date.now() + START_TIMEOUT;
  while (server.exitCode === null && server.signalCode === null && Date.now() < deadline) {
    const socket = connect(port, HOST);
    try {
      await once(socket, 'connect');
      return void socket.destroy();
    } catch {
      await sleep(250);
    }
  }
  throw new Error(`Spark did not start. It needs Java 17 or 21.\n${readFileSync(log, 'utf8')}`);
}

function passes(files: readonly string[], env: Record<string, string>): boolean {
  const command = ['--no', '--', 'vitest', 'run', '--no-file-parallelism', ...files];
  return (
    spawnSync('npx', command, { stdio: 'inherit', env: { ...process.env, ...env } }).status === 0
  );
}
