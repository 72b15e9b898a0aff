/** One running plan, whose responses outlive the stream that asked for them. */
import { randomUUID } from 'node:crypto';
import { create, type MessageInitShape, toBinary } from '@bufbuild/protobuf';
import type { StatusObject } from '@grpc/grpc-js';
import { throwIfCancelled, unlessCancelled } from '../../errors/cancelled.js';
import { SparkError } from '../../errors/spark-error.js';
import type { Progress, RunOptions } from '../../physical/execution/options.js';
import { ExecutePlanResponseSchema } from '../protocol/generated/spark/connect/base_pb.js';

export type Response = Exclude<
  MessageInitShape<typeof ExecutePlanResponseSchema>,
  { $typeName: string }
>;

/** The stream of a call, as far as an execution uses it. */
export interface ResponseStream {
  readonly cancelled: boolean;
  write(bytes: Uint8Array): boolean;
  end(): void;
  emit(event: 'error', status: StatusObject): unknown;
  on(event: 'drain' | 'cancelled', listener: () => void): unknown;
}

export interface ExecutionRequest {
  readonly ids: { sessionId: string; serverSideSessionId: string; operationId: string };
  readonly tags: readonly string[];
  readonly isReattachable: boolean;
  /** How long it waits for a client whose stream has ended to come back. */
  readonly detachedMilliseconds: number;
  readonly statusOf: (error: unknown) => StatusObject;
  readonly onRelease: () => void;
}

/** What is kept of the responses that were sent, in case they were lost on the way. */
const MOST_RETAINED_BYTES = 32 * 2 ** 20;
const PROGRESS_MILLISECONDS = 2000;
const PROGRESS_STEPS = 100;

export class Execution {
  readonly #request: ExecutionRequest;
  readonly #controller = new AbortController();
  readonly #retained: { readonly id: string; readonly bytes: Uint8Array }[] = [];
  #retainedBytes = 0;
  /** The id of the response before the first that is retained. */
  #lastDropped: string | undefined;
  #stream: ResponseStream | undefined;
  #isWritable = false;
  #wake: (() => void) | undefined;
  #outcome: StatusObject | 'complete' | undefined;
  #expiry: NodeJS.Timeout | undefined;
  #lastProgress = Date.now();

  constructor(request: ExecutionRequest) {
    this.#request = request;
  }

  get tags(): readonly string[] {
    return this.#request.tags;
  }

  /** Takes the next response only when the client has room for it. */
  async run(produce: (options: RunOptions) => AsyncIterable<Response>): Promise<void> {
    const { signal } = this.#controller;
    try {
      const onProgress = (progress: Progress) => this.#report(progress);
      for await (const response of produce({ signal, onProgress })) {
        this.#send(response);
        while (!this.#isWritable) {
          await unlessCancelled(signal, () => new Promise<void>((wake) => (this.#wake = wake)));
        }
        if (response.responseType?.case === 'arrowBatch') throwIfCancelled(signal);
      }
      if (this.#request.isReattachable) {
        this.#send({ responseType: { case: 'resultComplete', value: {} } });
      }
      this.#outcome = 'complete';
    } catch (error) {
      this.#outcome = this.#request.statusOf(error);
    }
    this.#finish();
  }

  /** Sends what follows the response `after` to this stream, in the place of any other. */
  attach(stream: ResponseStream, after?: string): void {
    const position = this.#retained.findIndex(({ id }) => id === after);
    if (position < 0 && after !== this.#lastDropped) {
      const message = 'The responses from that position on are no longer kept.';
      throw new SparkError('INVALID_CURSOR.POSITION_NOT_AVAILABLE', message);
    }
    clearTimeout(this.#expiry);
    this.#stream?.end();
    this.#stream = stream;
    stream.on('drain', () => this.#stream === stream && this.#resume());
    stream.on('cancelled', () => this.#stream === stream && this.#detach());
    for (const { bytes } of this.#retained.slice(position + 1)) stream.write(bytes);
    if (stream.cancelled) this.#detach();
    else if (this.#outcome) this.#finish();
    else this.#resume();
  }

  /** Tells whether it was still running. */
  interrupt(): boolean {
    const isRunning = !this.#outcome && !this.#controller.signal.aborted;
    if (isRunning) this.#controller.abort();
    return isRunning;
  }

  releaseUntil(responseId: string): void {
    const count = this.#retained.findIndex(({ id }) => id === responseId) + 1;
    for (let dropped = 0; dropped < count; dropped++) this.#dropFirst();
  }

  release(): void {
    clearTimeout(this.#expiry);
    this.interrupt();
    this.#request.onRelease();
  }

  #send(response: Response): void {
    const id = randomUUID();
    const whole = { ...response, ...this.#request.ids, responseId: id };
    const bytes = toBinary(ExecutePlanResponseSchema, create(ExecutePlanResponseSchema, whole));
    this.#isWritable = this.#stream?.write(bytes) ?? false;
    if (!this.#request.isReattachable) return;
    this.#retained.push({ id, bytes });
    this.#retainedBytes += bytes.length;
    while (this.#retainedBytes > MOST_RETAINED_BYTES && this.#retained.length > 1) {
      this.#dropFirst();
    }
  }

  #dropFirst(): void {
    const [{ id, bytes }] = this.#retained.splice(0, 1);
    this.#lastDropped = id;
    this.#retainedBytes -= bytes.length;
  }

  #report({ fraction }: Progress): void {
    if (!this.#isWritable || Date.now() - this.#lastProgress < PROGRESS_MILLISECONDS) return;
    this.#lastProgress = Date.now();
    const stage = {
      numTasks: BigInt(PROGRESS_STEPS),
      numCompletedTasks: BigInt(Math.floor(fraction * PROGRESS_STEPS)),
      done: fraction === 1,
    };
    const value = { stages: [stage], numInflightTasks: 1n };
    this.#send({ responseType: { case: 'executionProgress', value } });
  }

  #resume(): void {
    this.#isWritable = true;
    this.#wake?.();
  }

  #finish(): void {
    if (!this.#stream || !this.#outcome) return;
    if (this.#outcome === 'complete') this.#stream.end();
    else this.#stream.emit('error', this.#outcome);
    this.#detach();
  }

  #detach(): void {
    this.#stream = undefined;
    this.#isWritable = false;
    const { isReattachable, detachedMilliseconds } = this.#request;
    if (!isReattachable) return this.release();
    this.#expiry = setTimeout(() => this.release(), detachedMilliseconds).unref();
  }
}
