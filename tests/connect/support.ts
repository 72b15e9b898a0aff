// `.ci/connect` starts a server and names it in SPARK_REMOTE. Without one, its tests are skipped.
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { onTestFinished } from 'vitest';
import { SparkSession } from '../../src/index.js';

export const SERVER = process.env.SPARK_REMOTE;

/** Runs for hours, and sends no row before its end. */
export const ENDLESS = 'SELECT sum(hash(id)) FROM range(0, 10000000000000, 1, 1)';

/** A session that is stopped when the test ends. */
export function remoteSession(url = SERVER, config = {}) {
  const spark = SparkSession.builder()
    .remote(url)
    .config({ 'spark.sql.session.timeZone': 'UTC', ...config })
    .create();
  onTestFinished(() => spark.stop());
  return spark;
}

/** Stands between a session and the server, to count what passes and to cut it off. */
export async function startProxy(create = createServer) {
  const [, port, parameters] = /:(\d+)\/?(.*)/.exec(SERVER);
  const sockets = new Set();
  const proxy = {
    bytesDown: 0,
    connections: 0,
    /** While it is set, what the server says is lost. */
    isDeaf: false,
    cut: () => sockets.forEach((socket) => socket.destroy()),
  };
  const listener = create((near) => {
    proxy.connections++;
    const far = connect(Number(port), '127.0.0.1');
    for (const [socket, other] of [
      [near, far],
      [far, near],
    ]) {
      sockets.add(socket);
      socket.on('error', () => other.destroy()).on('close', () => other.destroy());
    }
    near.pipe(far);
    far.on('data', (chunk) => {
      proxy.bytesDown += chunk.length;
      if (!proxy.isDeaf) near.write(chunk);
    });
  });
  await once(listener.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    listener.close();
    proxy.cut();
  });
  proxy.url = `sc://localhost:${listener.address().port}/${parameters}`;
  return proxy;
}
