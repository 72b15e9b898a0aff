/** A failure that no caller has seen by the end of the program is printed, and fails the process. */

const unseen = new Set<unknown>();
let isListening = false;

export function noteUnseen(error: unknown): void {
  unseen.add(error);
  if (isListening) return;
  isListening = true;
  // A page has no process, and no end to wait for.
  (globalThis as { process?: Partial<NodeJS.Process> }).process?.on?.('exit', reportUnseen);
}

export function noteSeen(error: unknown): void {
  unseen.delete(error);
}

function reportUnseen(): void {
  for (const error of unseen) console.error('A statement that nobody awaited failed:', error);
  if (unseen.size > 0) process.exitCode ||= 1;
}
