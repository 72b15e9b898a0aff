/** Whoever read the output has stopped reading. */
export class ClosedPipe extends Error {}

export class OutputError extends Error {}

// `print` gets each failure through its callback. Unheard, the event would end the process.
process.stdout.on('error', () => undefined);

/** Settles once the text has left the process, so that a slow reader slows the query down. */
export function print(text: string): Promise<void> {
  return new Promise((resolve, reject) => {
    process.stdout.write(text, (error?: NodeJS.ErrnoException | null) => {
      if (!error) resolve();
      else if (error.code === 'EPIPE' || error.code === 'ECONNRESET') reject(new ClosedPipe());
      else reject(new OutputError(`Cannot write the output: ${error.message}.`));
    });
  });
}
