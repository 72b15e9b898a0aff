/** A Spark Connect server over this process's engine. */
import { createHash, randomBytes, timingSafeEqual } from 'node:crypto';
import { isIPv6 } from 'node:net';
import grpc from '@grpc/grpc-js';
import { SparkError } from '../../errors/spark-error.js';
import { initialSettings } from '../../session/configure.js';
import { SERVICE_DEFINITION, serviceOf } from './service.js';
import { Sessions } from './sessions.js';
import { PythonPool } from './udf/pool.js';

export interface ServerOptions {
  readonly host?: string;
  /** By default, any free one. */
  readonly port?: number;
  /** By default, a random one. */
  readonly token?: string;
  /** In PEM. */
  readonly tls?: { readonly certificate: Buffer; readonly key: Buffer };
  readonly settings?: Iterable<readonly [string, string]>;
  /** After how long a session with no request is closed. */
  readonly idleMilliseconds?: number;
  /** How long a query waits for a client that lost its connection. */
  readonly detachedMilliseconds?: number;
}

export interface RunningServer {
  /** What a client connects to. It holds the token. */
  readonly address: string;
  stop(): Promise<void>;
}

/** Where an embedded session's defaults are not Spark's. */
const SPARK_DEFAULTS = [
  ['spark.sql.ansi.enabled', 'true'],
  ['spark.sql.geospatial.enabled', 'false'],
  ['kindling.csv.detect', 'false'],
] as const;

const LOOPBACK = new Set(['localhost', '127.0.0.1', '::1']);
const MOST_MESSAGE_BYTES = 128 * 2 ** 20;

export async function startServer({
  host = 'localhost',
  port = 0,
  token = randomBytes(24).toString('hex'),
  tls,
  settings = [],
  idleMilliseconds = 3_600_000,
  detachedMilliseconds = 20_000,
}: ServerOptions = {}): Promise<RunningServer> {
  if (!tls && !LOOPBACK.has(host)) {
    throw new SparkError(
      'INVALID_ARGUMENT',
      `To listen on ${host}, give a TLS certificate and key.`,
    );
  }
  if (!/^[\w.~-]{16,}$/.test(token)) {
    const message = 'A token has at least 16 characters, of letters, digits and ._~- only.';
    throw new SparkError('INVALID_ARGUMENT', message);
  }
  const python = new PythonPool();
  const initial = initialSettings([...SPARK_DEFAULTS, ...settings]);
  const sessions = new Sessions(initial, python, idleMilliseconds);
  const server = new grpc.Server({
    interceptors: [demanding(token)],
    'grpc.enable_channelz': 0,
    'grpc.max_receive_message_length': MOST_MESSAGE_BYTES,
    // Finds a client whose machine has vanished. A client answers only while it waits for a call.
    'grpc.keepalive_time_ms': 600_000,
    'grpc.keepalive_timeout_ms': 600_000,
  });
  server.addService(SERVICE_DEFINITION, serviceOf(sessions, detachedMilliseconds));
  const stop = async () => {
    // With channelz off, `forceShutdown` does not know of the connections, and leaves them open.
    server.tryShutdown(() => undefined);
    await sessions.close();
    python.close();
  };
  const name = isIPv6(host) ? `[${host}]` : host;
  try {
    const bound = await listen(server, `${name}:${port}`, tls);
    // With no TLS, PySpark sends a token only to this name.
    const place = tls ? `${name}:${bound}/;use_ssl=true` : `localhost:${bound}/`;
    return { address: `sc://${place};token=${token}`, stop };
  } catch (error) {
    await stop();
    throw new SparkError(
      'CONNECT.SERVER_FAILURE',
      `Cannot listen on ${name}:${port}. ${String(error)}`,
    );
  }
}

function listen(server: grpc.Server, address: string, tls: ServerOptions['tls']): Promise<number> {
  const credentials = tls
    ? grpc.ServerCredentials.createSsl(null, [
        { cert_chain: tls.certificate, private_key: tls.key },
      ])
    : grpc.ServerCredentials.createInsecure();
  return new Promise((resolve, reject) =>
    server.bindAsync(address, credentials, (error, port) =>
      error ? reject(error) : resolve(port),
    ),
  );
}

/** Refuses a call by its headers, before any of its messages is read. */
function demanding(token: string): grpc.ServerInterceptor {
  const digestOf = (text: string | Buffer) => createHash('sha256').update(text).digest();
  const expected = digestOf(`Bearer ${token}`);
  return (_, call) =>
    new grpc.ServerInterceptingCall(call, {
      start: (next) =>
        next({
          onReceiveMetadata(metadata, pass) {
            const [given = ''] = metadata.get('authorization');
            if (timingSafeEqual(digestOf(given), expected)) return pass(metadata);
            const details =
              'The token is missing or wrong. Use the address that the server printed.';
            call.sendStatus({ code: grpc.status.UNAUTHENTICATED, details });
          },
        }),
    });
}
