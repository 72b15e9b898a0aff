import { asSparkError } from '../session/failures.js';
import { harmless } from './controls.js';
import { UsageError } from './options.js';
import { paintFor, type Style } from './styles.js';

/** Whoever read the output has stopped reading. */
export class ClosedPipe extends Error {}

class OutputError extends Error {}

/** Text in which all that came from data or from a user is harmless already. */
export interface Styled {
  readonly styled: string;
}

const ERASE_LINE = '\r\x1b[K';

let showsStatus = false;

// `print` gets each failure through its callback. Unheard, the event would end the process.
process.stdout.on('error', () => undefined);

/**
 * Settles once the text has left the process, so that a slow reader slows the query down. A pipe or
 * a file gets it exactly, and a terminal gets no control characters.
 */
export function print(output: string | Styled): Promise<void> {
  clearStatus();
  return new Promise((resolve, reject) => {
    process.stdout.write(textOf(output), (error?: NodeJS.ErrnoException | null) => {
      if (!error) resolve();
      else if (error.code === 'EPIPE' || error.code === 'ECONNRESET') reject(new ClosedPipe());
      else reject(new OutputError(`Cannot write the output: ${error.message}.`));
    });
  });
}

function textOf(output: string | Styled): string {
  if (typeof output !== 'string') return output.styled;
  return process.stdout.isTTY ? harmless(output) : output;
}

/** A line that is no result, on standard error. */
export function note(text: string, style: Style = 'dim'): void {
  clearStatus();
  console.error(paintFor(process.stderr)(style, harmless(text)));
}

export function complain(message: string): void {
  note(message, 'red');
}

export function messageOf(error: unknown): string {
  const isOurs = error instanceof OutputError || error instanceof UsageError;
  return (isOurs ? error : asSparkError(error)).message;
}

/** In the place of Node's own printing, since a warning may quote a file. */
export function showWarnings(): void {
  // There is no listener under `--no-warnings`.
  if (process.listenerCount('warning') === 0) return;
  process.removeAllListeners('warning');
  process.on('warning', ({ message }) => note(`Warning: ${message}`, 'yellow'));
}

/** A line that stays only until the next is shown or anything is printed. */
export function showStatus(text: string): void {
  process.stderr.write(ERASE_LINE + text);
  showsStatus = true;
}

export function clearStatus(): void {
  if (showsStatus) process.stderr.write(ERASE_LINE);
  showsStatus = false;
}
