/** The Python processes that run users' functions. `python/kindling_worker` is the other side. */
import { type ChildProcessByStdio, spawn } from 'node:child_process';
import { join } from 'node:path';
import type { Readable, Writable } from 'node:stream';
import { SparkError } from '../../../errors/spark-error.js';
import { PYTHON_FOLDER } from '../python-location.js';

/** Workers can stand in for each other if they have the same. */
export interface PythonEnvironment {
  readonly executable: string;
  readonly variables: Readonly<Record<string, string>>;
}

export interface Frame {
  readonly tag: string;
  readonly payload: Buffer;
}

/** A frame is a letter, the length of its payload in four bytes, and the payload. */
const HEADER_BYTES = 5;
const MOST_IDLE_WORKERS = 8;
const IDLE_MILLISECONDS = 120_000;

export class PythonWorker {
  readonly #process: ChildProcessByStdio<Writable, Readable, null>;
  readonly #chunks: AsyncIterator<Buffer, undefined>;
  /** Says how the process ended. */
  readonly ended: Promise<string>;
  #unread: Buffer = Buffer.alloc(0);

  constructor({ executable, variables }: PythonEnvironment) {
    this.#process = spawn(executable, [join(PYTHON_FOLDER, 'kindling_worker')], {
      env: { ...process.env, ...variables },
      stdio: ['pipe', 'pipe', 'inherit'],
    });
    // A write fails only once the process has ended, which the next read reports.
    this.#process.stdin.on('error', () => undefined);
    this.#chunks = this.#process.stdout[Symbol.asyncIterator]();
    this.ended = new Promise((resolve) => {
      this.#process.on('exit', (code, signal) =>
        resolve(`ended with ${signal ?? `the code ${code}`}.`),
      );
      this.#process.on('error', ({ message }) =>
        resolve(`did not start: ${message}. Set PYSPARK_PYTHON to a Python that has PySpark.`),
      );
    });
  }

  send(tag: string, payload: Uint8Array = Buffer.alloc(0)): void {
    const header = Buffer.alloc(HEADER_BYTES, tag);
    header.writeUInt32BE(payload.length, 1);
    this.#process.stdin.write(header);
    this.#process.stdin.write(payload);
  }

  async receive(): Promise<Frame> {
    const header = await this.#read(HEADER_BYTES);
    return {
      tag: header.toString('latin1', 0, 1),
      payload: await this.#read(header.readUInt32BE(1)),
    };
  }

  kill(): void {
    this.#process.kill('SIGKILL');
    this.#process.stdout.destroy();
  }

  async #read(count: number): Promise<Buffer> {
    const parts = [this.#unread];
    for (let size = this.#unread.length; size < count;) {
      const { value } = await this.#chunks.next().catch(() => ({ value: undefined }));
      if (!value) throw new SparkError('PYTHON_EXCEPTION', `The Python worker ${await this.ended}`);
      parts.push(value);
      size += value.length;
    }
    const bytes = parts.length === 1 ? parts[0] : Buffer.concat(parts);
    this.#unread = bytes.subarray(count);
    return bytes.subarray(0, count);
  }
}

export class PythonPool {
  readonly #all = new Set<PythonWorker>();
  readonly #idle = new Map<
    PythonWorker,
    { readonly key: string; readonly expiry: NodeJS.Timeout }
  >();

  /** Gives the worker that was used last, which is likely to hold the function already. */
  take(environment: PythonEnvironment): PythonWorker {
    const wanted = JSON.stringify(environment);
    const [idle] = [...this.#idle].findLast(([, { key }]) => key === wanted) ?? [];
    if (idle) {
      this.#wake(idle);
      return idle;
    }
    const worker = new PythonWorker(environment);
    this.#all.add(worker);
    void worker.ended.then(() => this.discard(worker));
    return worker;
  }

  giveBack(worker: PythonWorker, environment: PythonEnvironment): void {
    if (!this.#all.has(worker)) return;
    const expiry = setTimeout(() => this.discard(worker), IDLE_MILLISECONDS).unref();
    this.#idle.set(worker, { key: JSON.stringify(environment), expiry });
    if (this.#idle.size > MOST_IDLE_WORKERS) this.discard([...this.#idle.keys()][0]);
  }

  discard(worker: PythonWorker): void {
    this.#wake(worker);
    this.#all.delete(worker);
    worker.kill();
  }

  close(): void {
    for (const worker of this.#all) this.discard(worker);
  }

  #wake(worker: PythonWorker): void {
    clearTimeout(this.#idle.get(worker)?.expiry);
    this.#idle.delete(worker);
  }
}
