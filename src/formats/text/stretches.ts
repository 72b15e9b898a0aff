/** Dividing a large file among threads. */
import type { DataFile } from '../../syntax/snapshot.js';
import { setting } from '../../settings/settings.js';
import { concatenateBytes } from '../../types/bytes.js';
import { decodeUtf8 } from '../../types/utf8.js';
import type { ReadContext } from '../format.js';
import { schemeOf } from '../../storage/path.js';
import { isCompressed, readBytes, type Stretch, WHOLE_FILE } from './bytes.js';
import { isUtf8File } from './decode.js';
import { LINE_FEED, lineSeparatorOf } from './lines.js';

/** How far past its ideal place a cut is looked for. */
const SEARCH_BYTES = 1024 * 1024;

/** Where records can span lines: a cut is safe after `lines` lines of which none may start one. */
export interface Continuation {
  readonly lines: number;
  mayStart(text: string): boolean;
}

/** Stretches that start where records do. A cut that cannot be proved safe is not made. */
export async function divideFile(
  file: DataFile,
  context: ReadContext,
  continuation?: Continuation,
): Promise<Stretch[]> {
  if (!(await isDivisible(file, context))) return [WHOLE_FILE];
  const step = setting(context.settings, 'kindling.textMorselBytes');
  const starts = [0];
  for (let from = step; from < file.size - step / 2; from += step) {
    const window = { start: from, end: from + Math.min(step, SEARCH_BYTES) };
    const chunks: Uint8Array[] = [];
    for await (const chunk of readBytes(file, window, context)) chunks.push(chunk);
    const cut = safeCut(concatenateBytes(chunks), continuation);
    if (cut !== undefined) starts.push(from + cut);
  }
  return starts.map((start, at) => ({ start, end: starts.at(at + 1) ?? Infinity }));
}

/** A web server need not serve ranges. */
export async function isDivisible(file: DataFile, context: ReadContext): Promise<boolean> {
  if (file.size < 1.5 * setting(context.settings, 'kindling.textMorselBytes')) return false;
  if (isCompressed(file) || schemeOf(file.path)?.startsWith('http')) return false;
  if (lineSeparatorOf(context.options) !== undefined) return false;
  return isUtf8File(file, context);
}

function safeCut(window: Uint8Array, continuation: Continuation | undefined): number | undefined {
  let start = window.indexOf(LINE_FEED) + 1;
  for (let closed = 0; start > 0 && continuation && closed < continuation.lines;) {
    const end = window.indexOf(LINE_FEED, start) + 1;
    const lines = decodeUtf8(window.subarray(start, end)).split(/[\r\n]/);
    closed = lines.some((text) => continuation.mayStart(text)) ? 0 : closed + 1;
    start = end;
  }
  return start > 0 ? start : undefined;
}
