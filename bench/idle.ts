import { cpus } from 'node:os';
import { setTimeout } from 'node:timers/promises';

// In milliseconds.
const STEP = 50;
const MOST_BUSY_IN_A_STEP = 10;
const LEAST_PATIENCE = 250;

/**
 * V8 and the JVM go on compiling and collecting after a turn, and would slow the next engine. The
 * wait has an end, since the machine may be busy with something else.
 */
export async function untilIdle(turnMilliseconds: number): Promise<void> {
  const patience = Math.max(LEAST_PATIENCE, turnMilliseconds / 4);
  for (let waited = 0; waited < patience; waited += STEP) {
    const before = busyTime();
    await setTimeout(STEP);
    if (busyTime() - before <= MOST_BUSY_IN_A_STEP) return;
  }
}

function busyTime(): number {
  return cpus().reduce((total, { times }) => total + times.user + times.nice + times.sys, 0);
}
