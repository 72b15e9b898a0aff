/** An engine in a process of its own, so that its peak memory is its own too. */
import { fork } from 'node:child_process';
import { once } from 'node:events';
import type { EngineName, Query, Rows, Setup } from './engine.js';

export interface Trial {
  /** Absent where the engine cannot express the query. */
  readonly rows?: Rows;
  readonly error?: string;
  readonly milliseconds: number;
  /** Of the process so far. */
  readonly peakBytes: number;
}

export interface Contender {
  readonly name: string;
  run(query: Query): Promise<Trial>;
}

export async function startContender(name: EngineName, setup: Setup): Promise<Contender> {
  const child = fork(new URL('host.ts', import.meta.url), [name, JSON.stringify(setup)]);
  const ended = once(child, 'exit').then(() => {
    throw new Error(`The process of ${name} ended.`);
  });
  const reply = async () => (await Promise.race([once(child, 'message'), ended]))[0] as Trial;
  await reply();
  return {
    name,
    run: (query) => (child.send(query), reply()),
  };
}
