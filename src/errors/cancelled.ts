import { SparkError } from './spark-error.js';

export function cancelled(reason?: unknown): SparkError {
  const timedOut = reason instanceof Error && reason.name === 'TimeoutError';
  const message = timedOut ? 'The query ran out of time.' : 'The query was cancelled.';
  return new SparkError('OPERATION_CANCELED', message, { cause: reason });
}

export function throwIfCancelled(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw cancelled(signal.reason);
}

/** Settles as the work does, or fails as soon as the signal is aborted. */
export async function unlessCancelled<Result>(
  signal: AbortSignal | undefined,
  start: () => Promise<Result>,
): Promise<Result> {
  if (!signal) return start();
  throwIfCancelled(signal);
  let abort = (): void => undefined;
  const aborted = new Promise<never>((_, reject) => {
    abort = () => reject(cancelled(signal.reason));
  });
  signal.addEventListener('abort', abort);
  try {
    return await Promise.race([aborted, start()]);
  } finally {
    signal.removeEventListener('abort', abort);
  }
}
