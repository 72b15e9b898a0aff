/** Connection strings: `sc://host:15002/;token=…;use_ssl=true`. */
import { notImplemented, SparkError } from '../../../errors/spark-error.js';
import { environmentVariable } from '../../../platform/index.js';

export interface ClusterAddress {
  /** `host:port`, which is all of an address that may be shown. */
  readonly target: string;
  readonly isLoopback: boolean;
  readonly useTls: boolean;
  readonly token?: string;
  readonly userId: string;
  readonly userAgent: string;
  /** For how long a lost connection is tried again. */
  readonly reconnectMilliseconds: number;
  /** The parameters that have no meaning here. Each is sent with every call. */
  readonly headers: Readonly<Record<string, string>>;
}

const DEFAULT_PORT = 15002;
const DEFAULT_RECONNECT_SECONDS = 15;
const SHAPE = /^sc:\/\/([\w.-]+|\[[\da-f:.]+\])(?::(\d{1,5}))?(?:\/(?:;(.*))?)?$/i;
const LOOPBACK = /^(localhost|127(\.(25[0-5]|2[0-4]\d|1\d\d|[1-9]?\d)){3}|\[::1\])$/i;
const HEADER_NAME = /^(?!.*-bin$)[\w.-]+$/;
const HEADER_VALUE = /^[ -~]*$/;

/** No error quotes the text, since any part of a mistyped one may be a secret. */
export function parseAddress(text: string): ClusterAddress {
  const [, host, port = DEFAULT_PORT, rest = ''] = SHAPE.exec(text) ?? [];
  if (!host || Number(port) > 65535) {
    throw badAddress('It must look like sc://host:15002 or sc://host:15002/;name=value.');
  }
  const {
    token = environmentVariable('SPARK_CONNECT_AUTHENTICATE_TOKEN'),
    use_ssl: ssl,
    user_id: userId = environmentVariable('USER') ?? '',
    user_agent: userAgent = 'kindling',
    reconnect_seconds: seconds = DEFAULT_RECONNECT_SECONDS,
    ...headers
  } = parametersOf(rest);
  if ('session_id' in headers) throw notImplemented('joining a session by its session_id');
  if (!(Number(seconds) >= 0)) throw badAddress('reconnect_seconds must be at least 0.');
  if (![token ?? '', ...Object.values(headers)].every((value) => HEADER_VALUE.test(value ?? ''))) {
    throw badAddress('A token or a header must be printable ASCII.');
  }
  const isLoopback = LOOPBACK.test(host);
  const hasSecret = token !== undefined || 'authorization' in headers;
  return {
    target: `${host}:${port}`,
    isLoopback,
    useTls: usesTls(ssl?.toLowerCase(), hasSecret && !isLoopback),
    token,
    userId,
    userAgent,
    reconnectMilliseconds: Number(seconds) * 1000,
    headers: headers as Record<string, string>,
  };
}

function parametersOf(text: string): Partial<Record<string, string>> {
  const pairs = text.split(';').filter((pair) => pair !== '');
  return Object.fromEntries(
    pairs.map((pair) => {
      const [name, value] = pair.split(/=(.*)/s);
      if (!value || !HEADER_NAME.test(name)) throw badAddress('A parameter must be name=value.');
      try {
        return [name.toLowerCase(), decodeURIComponent(value)];
      } catch {
        throw badAddress('A % in a value must be written as %25.');
      }
    }),
  );
}

function usesTls(asked: string | undefined, isNeeded: boolean): boolean {
  if (asked === undefined) return isNeeded;
  if (asked !== 'true' && asked !== 'false') throw badAddress('use_ssl must be true or false.');
  if (asked === 'false' && isNeeded) {
    throw badAddress('A token goes to another machine only over TLS. Remove use_ssl=false.');
  }
  return asked === 'true';
}

function badAddress(reason: string): SparkError {
  return new SparkError('CONNECT.INVALID_ADDRESS', `The cluster's address is wrong. ${reason}`);
}
