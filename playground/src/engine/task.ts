/** The worker does one task at a time, so a warning or a read belongs to the one that is running. */
import type { ActionOptions } from '../../../src/dataframe/results/actions.js';
import type { Report } from './protocol.js';

export const report = (message: Report) => postMessage(message);

let lastTask: Promise<unknown> = Promise.resolve();
let running: AbortSignal | undefined;
let gathered: string[] | undefined;
const preparations: (() => void)[] = [];

export function beforeEachTask(prepare: () => void): void {
  preparations.push(prepare);
}

export function runTask<Value>(signal: AbortSignal, work: () => Promise<Value>): Promise<Value> {
  const task = lastTask.then(() => {
    signal.throwIfAborted();
    for (const prepare of preparations) prepare();
    running = signal;
    return work().finally(() => (running = undefined));
  });
  lastTask = task.catch(() => undefined);
  return task;
}

/** The options for each action of the running task. */
export function taskOptions(): ActionOptions {
  return { signal: running, onProgress: (progress) => report({ progress }) };
}

/** For the steps after the one from which there is no way back. */
export function ignoreCancellation(): void {
  running = undefined;
}

export function warn(warning: string): void {
  if (gathered) gathered.push(warning);
  else report({ warning, stays: false });
}

/** For what is true beyond the running task, such as a full storage. */
export function warnLastingly(warning: string): void {
  report({ warning, stays: true });
}

/** Keeps the warnings of some work from the page, and gives them. */
export async function gatheringWarnings<Value>(
  work: () => Promise<Value>,
): Promise<{ value: Value; warnings: string[] }> {
  const warnings: string[] = (gathered = []);
  try {
    return { value: await work(), warnings: [...new Set(warnings)] };
  } finally {
    gathered = undefined;
  }
}
