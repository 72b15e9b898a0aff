/** The gRPC calls of one session. */
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import grpc from '@grpc/grpc-js';
import { SparkError } from '../../../errors/spark-error.js';
import { cancelled } from '../../../physical/execution/control.js';
import { decode, encode, type Message } from '../../protocol/messages.js';
import { METHODS, SERVICE_NAME } from '../../protocol/service.js';
import type { Address } from './address.js';
import { failureOf, UNAVAILABLE } from './failures.js';

type Method = keyof typeof METHODS;
export type Request<Name extends Method> = Message<(typeof METHODS)[Name][0]>;
export type Response<Name extends Method> = Message<(typeof METHODS)[Name][1]>;

const FIRST_PAUSE = 50;
const LONGEST_PAUSE = 1000;
const CONNECT_TIMEOUT = 20_000;
/** How long a call that only frees something on the server may hold up the program's exit. */
const NOTICE_TIMEOUT = 5000;
/** A gRPC server closes a connection that pings more often than this. */
const PING_INTERVAL = 300_000;

export class Channel {
  readonly #address: Address;
  readonly #client: grpc.Client;
  readonly #session = randomUUID();
  readonly #notices = new Set<Promise<unknown>>();
  readonly #streams = new Set<grpc.ClientReadableStream<unknown>>();
  #isClosed = false;
  /** Sent back with each call, so that a server which lost the session does not start a blank one. */
  #serverSession: string | undefined;

  constructor(address: Address) {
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
    const request = { operation: { get: {} } };
    const deadline = Date.now() + CONNECT_TIMEOUT;
    this.#serverSession = (await this.#unary('Config', request, { deadline })).serverSession;
  }

  /** A call that is safe to repeat, and so outlasts a short loss of the connection. */
  async call<Name extends 'AnalyzePlan' | 'Config'>(
    method: Name,
    request: Request<Name>,
    signal?: AbortSignal,
  ): Promise<Response<Name>> {
    const recover = this.recovery(signal);
    for (;;) {
      try {
        return await this.#unary(method, request, { signal });
      } catch (error) {
        await recover(error);
      }
    }
  }

  /** A call that nobody waits for. If it fails, the server frees the same things later by itself. */
  notify<Name extends Method>(method: Name, request: Request<Name>): Promise<unknown> {
    const notice = this.#unary(method, request, { deadline: Date.now() + NOTICE_TIMEOUT })
      .catch(() => undefined)
      .finally(() => this.#notices.delete(notice));
    this.#notices.add(notice);
    return notice;
  }

  /** The server can send only a few responses beyond those that have been read. */
  async *stream<Name extends 'ExecutePlan' | 'ReattachExecute'>(
    method: Name,
    request: Request<Name>,
    signal: AbortSignal | undefined,
  ): AsyncGenerator<Response<Name>> {
    this.#checkWanted(signal);
    const call = this.#client.makeServerStreamRequest(...this.#prepare(method, request));
    // Cancelling raises an error on the stream, also after its reader has left.
    call.on('error', () => undefined);
    const unwatch = this.#watch(call, signal);
    try {
      for await (const response of call) {
        this.#checkWanted(signal);
        yield response as Response<Name>;
      }
    } catch (error) {
      this.#checkWanted(signal);
      throw this.#explain(error, signal);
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
    if (this.#serverSession) await this.notify('ReleaseSession', {});
    this.#client.close();
  }

  async #unary<Name extends Method>(
    method: Name,
    request: Request<Name>,
    { signal, deadline }: { readonly signal?: AbortSignal; readonly deadline?: number },
  ): Promise<Response<Name>> {
    if (signal?.aborted) throw cancelled(signal.reason);
    const prepared = this.#prepare(method, request);
    return new Promise((resolve, reject) => {
      const call = this.#client.makeUnaryRequest(...prepared, { deadline }, (error, response) => {
        signal?.removeEventListener('abort', cancel);
        if (error) reject(this.#explain(error, signal));
        else resolve(response as Response<Name>);
      });
      const cancel = () => call.cancel();
      signal?.addEventListener('abort', cancel);
    });
  }

  #prepare<Name extends Method>(method: Name, request: Request<Name>) {
    const { token, headers, userId, userAgent } = this.#address;
    const [requestName, responseName] = METHODS[method];
    const bytes = encode(requestName, {
      ...request,
      session: this.#session,
      serverSession: this.#serverSession,
      user: { id: userId },
      client: userAgent,
    });
    const metadata = new grpc.Metadata();
    for (const [name, value] of Object.entries(headers)) metadata.set(name, value);
    if (token !== undefined) metadata.set('authorization', `Bearer ${token}`);
    return [
      `/${SERVICE_NAME}/${method}`,
      (sent: Uint8Array) => Buffer.from(sent.buffer, sent.byteOffset, sent.length),
      (received: Buffer) => decode(responseName, received),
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

  #explain(error: unknown, signal: AbortSignal | undefined): SparkError {
    if (error instanceof SparkError) return error;
    if (signal?.aborted) return cancelled(signal.reason);
    return failureOf(error as grpc.ServiceError, this.#address);
  }
}
