import type { Runtime } from './runtime.js';

/** A page cannot ask what it may use. This is about what a tab gets on a desktop. */
const ASSUMED_MEMORY = 4 * 2 ** 30;

/** One thread and no disk: what does not fit in the memory limit is an error. */
export const browserRuntime: Runtime = {
  parallelism: 1,
  memory: ASSUMED_MEMORY,
  heapLimit: () => Infinity,
  heapShare: () => 0,
  memoryInUse: () => 0,
  residentMemory: () => 0,
  timeZone: () => Intl.DateTimeFormat().resolvedOptions().timeZone,
  nextTurn,
};

/** By a message, since a timer waits 4 ms at least, and a whole second in a hidden tab. */
function nextTurn(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.addEventListener('message', () => {
      port1.close();
      resolve();
    });
    port1.start();
    port2.postMessage(undefined);
  });
}
