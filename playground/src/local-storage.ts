/**
 * Tabs and history are in `localStorage`, which has a change by the time the page can be left.
 * Its failures get a message, and change nothing on screen.
 */
import { notify } from './notices.js';
import { storageTrouble } from './storage-trouble.js';

const PREFIX = 'kindling.';
let isFailing = false;

function attempt<Value>(work: () => Value): Value | undefined {
  try {
    return work();
  } catch (error) {
    const text = `${storageTrouble(error)} Queries may last only until you leave the page.`;
    if (!isFailing) notify({ kind: 'warning', text, stays: true });
    isFailing = true;
    return undefined;
  }
}

export function readStored(key: string): string | undefined {
  return attempt(() => localStorage.getItem(PREFIX + key)) ?? undefined;
}

/** `undefined` removes the key. Tells whether it worked. */
export function store(key: string, text: string | undefined): boolean {
  const isStored = attempt(() => {
    if (text === undefined) localStorage.removeItem(PREFIX + key);
    else localStorage.setItem(PREFIX + key, text);
    return true;
  });
  return isStored ?? false;
}

export function storedKeys(): string[] {
  const keys = attempt(() => Object.keys(localStorage)) ?? [];
  return keys.filter((key) => key.startsWith(PREFIX)).map((key) => key.slice(PREFIX.length));
}

/** Hears of what another window stores. */
export function onStored(hear: (key: string, text: string) => void): void {
  addEventListener('storage', ({ key, newValue }) => {
    if (key?.startsWith(PREFIX) && newValue !== null) hear(key.slice(PREFIX.length), newValue);
  });
}
