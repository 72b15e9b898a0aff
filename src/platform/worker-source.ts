/** The script of worker threads as text. Only the build for bundlers has it, in this file's place. */
export function workerSource(): string | undefined {
  return undefined;
}
