/** Why the browser's storage failed, as a sentence. */
export function storageTrouble(error: unknown): string {
  const isFull = error instanceof DOMException && error.name === 'QuotaExceededError';
  return `The browser's storage is ${isFull ? 'full' : 'blocked'}.`;
}
