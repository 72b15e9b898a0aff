/** The gRPC calls of one session. */
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  create,
  type DescMessage,
  fromBinary,
  type MessageInitShape,
  type MessageShape,
  toBinary,
} from '@bufbuild/protobuf';
import grpc from '@grpc/grpc-js';
import { SparkError } from '../../../errors/spark-error.js';
import { cancelled } from '../../../errors/cancelled.js';
import { SparkConnectService } from '../../protocol/generated/spark/connect/base_pb.js';
import type { ClusterAddress } from './address.js';
import { failureOfCall, planTooLarge, UNAVAILABLE } from './failures.js';

type Methods = typeof SparkConnectService.method;
type Method = keyof Methods;
export type RequestOf<Name extends Method> = MessageInitShape<Methods[Name]['input']>;
export type ResponseOf<Name extends Method> = MessageShape<Methods[Name]['output']>;

interface CallLimits {
  readonly signal?: AbortSignal;
  readonly deadline?: number;
}

const FIRST_PAUSE = 50;
const LONGEST_PAUSE = 1000;
const CONNECT_TIMEOUT = 20_000;
/** How long a call that the program can do without may hold it up. */
const NOTICE_TIMEOUT = 5000;
/** A gRPC server closes a connection that pings more often than this. */
const PING_INTERVAL = 300_000;

export class Channel {
  readonly #address: ClusterAddress;
  readonly #client: grpc.Client;
  readonly #session = randomUUID();
  readonly #notices = new Set<Promise<unknown>>();
  readonly #streams = new Set<grpc.ClientReadableStream<unknown>>();
  #isClosed = false;
  /** Sent back with each call, so that a server which lost the session does not start a blank one. */
  #serverSession: string | undefined;

  constructor(address: ClusterAddress) {
    this.#address = address;
    const { credentials } = grpc;
    const security = address.useTls ? credentials.createSsl() : credentials.createInsecure();
    this.#client = new grpc.Client(`dns:${address.target}`, security, {
      'grpc.max_receive_message_length': -1,
      'grpc.initial_reconnect_backoff_ms': FIRST_PAUSE,
      'grpc.max_reconnect_backoff_ms': LONGEST_PAUSE,
      'grpc.keepalive_time_ms': PING_INTERVAL,
      // A proxy would take a token that is meant for this machine away from it, in clear text.
      'grpc.enable_http_proxy': address.isLoopback ? 0 : 1,
    });
  }

  /** Makes the first call, which is not tried again: a wrong address should fail at once. */
  async open(): Promise<void> {
    const request: RequestOf<'config'> = { operation: { opType: { case: 'get', value: {} } } };
    const deadline = Date.now() + CONNECT_TIMEOUT;
    this.#serverSession = (await this.#unary('config', request, { deadline })).serverSideSessionId;
  }

  /** A call that is safe to repeat, and so outlasts a short loss of the connection. */
  async call<Name extends 'analyzePlan' | 'config'>(
    method: Name,
    request: RequestOf<Name>,
    signal?: AbortSignal,
  ): Promise<ResponseOf<Name>> {
    const recover = this.recovery(signal);
    for (;;) {
      try {
        return await this.#unary(method, request, { signal });
      } catch (error) {
        await recover(error);
      }
    }
  }

  /** A call that need not succeed: the server frees the same things later by itself. */
  notify<Name extends Method>(method: Name, request: RequestOf<Name>): Promise<unknown> {
    const notice = this.#attempt(method, request).finally(() => this.#notices.delete(notice));
    this.#notices.add(notice);
    return notice;
  }

  /** The server can send only a few responses beyond those that have been read. */
  async *stream<Name extends 'executePlan' | 'reattachExecute'>(
    method: Name,
    request: RequestOf<Name>,
    signal: AbortSignal | undefined,
  ): AsyncGenerator<ResponseOf<Name>> {
    this.#checkWanted(signal);
    const call = this.#client.makeServerStreamRequest(...this.#prepare(method, request));
    // Cancelling raises an error on the stream, also after its reader has left.
    call.on('error', () => undefined);
    const unwatch = this.#watch(call, signal);
    try {
      for await (const response of call) {
        this.#checkWanted(signal);
        yield response as ResponseOf<Name>;
      }
    } catch (error) {
      this.#checkWanted(signal);
      throw await this.#explain(error, signal);
    } finally {
      unwatch();
      call.cancel();
    }
  }

  /** Gives a function that waits for the next try after a lost connection, and throws all else. */
  recovery(signal: AbortSignal | undefined): (error: unknown) => Promise<void> {
    let deadline: number | undefined;
    let pause = FIRST_PAUSE;
    return async (error) => {
      deadline ??= Date.now() + this.#address.reconnectMilliseconds;
      const isLost = error instanceof SparkError && error.condition === UNAVAILABLE;
      if (!isLost || Date.now() >= deadline) throw error;
      await sleep(pause, undefined, { signal }).catch(() => this.#checkWanted(signal));
      pause = Math.min(pause * 2, LONGEST_PAUSE);
    };
  }

  /** Cancels the streams that are still open, and frees the session on the server. */
  async close(): Promise<void> {
    this.#isClosed = true;
    for (const stream of this.#streams) stream.cancel();
    await Promise.all(this.#notices);
    if (this.#serverSession) await this.notify('releaseSession', {});
    this.#client.close();
  }

  async #unary<Name extends Method>(
    method: Name,
    request: RequestOf<Name>,
    limits: CallLimits,
  ): Promise<ResponseOf<Name>> {
    try {
      return await this.#send(method, request, limits);
    } catch (error) {
      throw await this.#explain(error, limits.signal);
    }
  }

  /** `undefined` if the call fails, or takes long. */
  #attempt<Name extends Method>(
    method: Name,
    request: RequestOf<Name>,
    signal?: AbortSignal,
  ): Promise<ResponseOf<Name> | undefined> {
    const deadline = Date.now() + NOTICE_TIMEOUT;
    return this.#send(method, request, { signal, deadline }).catch(() => undefined);
  }

  #send<Name extends Method>(
    method: Name,
    request: RequestOf<Name>,
    { signal, deadline }: CallLimits,
  ): Promise<ResponseOf<Name>> {
    return new Promise((resolve, reject) => {
      if (signal?.aborted) throw cancelled(signal.reason);
      const prepared = this.#prepare(method, request);
      const call = this.#client.makeUnaryRequest(...prepared, { deadline }, (error, response) => {
        signal?.removeEventListener('abort', cancel);
        if (error) reject(error);
        else resolve(response as ResponseOf<Name>);
      });
      const cancel = () => call.cancel();
      signal?.addEventListener('abort', cancel);
    });
  }

  #prepare<Name extends Method>(method: Name, request: RequestOf<Name>) {
    const { token, headers, userId, userAgent } = this.#address;
    const { name, input, output } = SparkConnectService.method[method];
    const bytes = encoded(input, {
      ...request,
      sessionId: this.#session,
      clientObservedServerSideSessionId: this.#serverSession,
      userContext: { userId },
      clientType: userAgent,
    });
    const metadata = new grpc.Metadata();
    for (const [name, value] of Object.entries(headers)) metadata.set(name, value);
    if (token !== undefined) metadata.set('authorization', `Bearer ${token}`);
    return [
      `/${SparkConnectService.typeName}/${name}`,
      (sent: Uint8Array) => Buffer.from(sent.buffer, sent.byteOffset, sent.length),
      // A response may repeat the plan, whose nesting the server has limited already.
      (received: Buffer) => fromBinary<DescMessage>(output, received, { recursionLimit: Infinity }),
      bytes,
      metadata,
    ] as const;
  }

  #watch(call: grpc.ClientReadableStream<unknown>, signal: AbortSignal | undefined): () => void {
    const cancel = () => call.cancel();
    signal?.addEventListener('abort', cancel);
    this.#streams.add(call);
    return () => {
      signal?.removeEventListener('abort', cancel);
      this.#streams.delete(call);
    };
  }

  #checkWanted(signal: AbortSignal | undefined): void {
    if (signal?.aborted) throw cancelled(signal.reason);
    if (this.#isClosed) throw new SparkError('OPERATION_CANCELED', 'The session was stopped.');
  }

  async #explain(error: unknown, signal: AbortSignal | undefined): Promise<unknown> {
    if (signal?.aborted) return cancelled(signal.reason);
    if (!isServiceError(error)) return error;
    return failureOfCall(error, this.#address, (errorId) =>
      this.#attempt('fetchErrorDetails', { errorId }, signal),
    );
  }
}

function isServiceError(error: unknown): error is grpc.ServiceError {
  return error instanceof Error && 'metadata' in error && error.metadata instanceof grpc.Metadata;
}

/** The library refuses a number that does not fit its field, and recurses over the plan. */
function encoded(schema: DescMessage, request: Record<string, unknown>): Uint8Array {
  try {
    return toBinary(schema, create(schema, request));
  } catch (error) {
    if (error instanceof RangeError) throw planTooLarge();
    const message = `The request cannot be sent to Spark: ${(error as Error).message}.`;
    throw new SparkError('INVALID_ARGUMENT', message);
  }
}
