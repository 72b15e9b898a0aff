import { fstatSync } from 'node:fs';
import type { Progress } from '../physical/execution/options.js';
import { clearStatus, showStatus } from './output.js';
import { isPaging } from './pager.js';
import { isScreen, screenWidthOf } from './styles.js';

const QUIET_MILLISECONDS = 500;
const LONGEST_BAR = 40;

/** Runs `work`, with a bar on standard error once it has taken long enough to need one. */
export async function withProgressBar(
  isWanted: boolean,
  work: (onProgress?: (progress: Progress) => void) => Promise<void>,
): Promise<void> {
  if (!isWanted || !ownsScreen()) return work();
  const started = performance.now();
  try {
    await work((progress) => {
      const elapsed = performance.now() - started;
      if (elapsed < QUIET_MILLISECONDS || isPaging()) return;
      showStatus(progressLine(progress, elapsed, screenWidthOf(process.stderr)));
    });
  } finally {
    clearStatus();
  }
}

/** At the other end of a pipe, a pager may be drawing on the same terminal. */
function ownsScreen(): boolean {
  return isScreen(process.stderr) && (process.stdout.isTTY || fstatSync(1).isFile());
}

/** Narrower than `width`, since a line that wraps cannot be erased. */
export function progressLine(
  { fraction, rowsRead }: Progress,
  milliseconds: number,
  width: number,
): string {
  const percent = `${Math.floor(fraction * 100)}%`.padStart(4);
  const figures = `${rowsRead.toLocaleString('en')} rows read, ${duration(milliseconds)}`;
  const length = Math.max(0, Math.min(LONGEST_BAR, width - LONGEST_BAR));
  const bar = '█'.repeat(Math.floor(fraction * length)).padEnd(length, '░');
  return `${percent} ${bar} ${figures}`.slice(0, width - 1);
}

export function duration(milliseconds: number): string {
  const whole = Math.round(milliseconds);
  return whole < 1000 ? `${whole} ms` : `${(milliseconds / 1000).toFixed(1)} s`;
}
