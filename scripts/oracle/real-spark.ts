import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { type Engine, type Outcome, STARTING_SETTINGS } from '../../src/sqllogic/engine.js';

const SERVER = fileURLToPath(new URL('server.py', import.meta.url));
const LOG_TAIL_LENGTH = 4000;

/** One local Spark in a child process, which answers each line of JSON with another. */
export class RealSpark implements Engine {
  readonly name = 'spark';
  readonly #child: ChildProcessWithoutNullStreams;
  readonly #replies: AsyncIterator<string>;
  readonly #exit: Promise<unknown>;
  #logTail = '';

  /** Without `settings`, Spark is tuned for many tiny queries. */
  constructor(python: string, settings?: Readonly<Record<string, string>>) {
    this.#child = spawn(python, settings ? [SERVER, JSON.stringify(settings)] : [SERVER]);
    this.#exit = once(this.#child, 'exit');
    this.#replies = createInterface({ input: this.#child.stdout })[Symbol.asyncIterator]();
    this.#child.stderr.on('data', (chunk: Buffer) => {
      this.#logTail = (this.#logTail + chunk.toString()).slice(-LOG_TAIL_LENGTH);
    });
  }

  /** Forgets the tables, views and settings of the statements so far. */
  async startSession(): Promise<void> {
    await this.#ask({ settings: STARTING_SETTINGS });
  }

  async run(sql: string): Promise<Outcome> {
    return JSON.parse(await this.#ask({ sql })) as Outcome;
  }

  async stop(): Promise<void> {
    this.#child.stdin.end();
    await this.#exit;
  }

  async #ask(request: object): Promise<string> {
    this.#child.stdin.write(`${JSON.stringify(request)}\n`);
    const reply = await this.#replies.next();
    if (reply.done) throw new Error(`Spark stopped. It needs Java 17 or 21.\n${this.#logTail}`);
    return reply.value;
  }
}
