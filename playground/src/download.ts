import { element } from './dom.js';
import type { Download } from './engine/protocol.js';

/** Time for the browser to start the download. */
const LINK_MILLISECONDS = 60_000;

export function download({ name, blob }: Download): void {
  const href = URL.createObjectURL(blob);
  element('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), LINK_MILLISECONDS);
}
