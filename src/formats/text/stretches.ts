/** Dividing a large file among threads. */
import { setting } from '../../settings/settings.js';
import { schemeOf } from '../../storage/path.js';
import type { DataFile } from '../../syntax/snapshot.js';
import { decodeUtf8 } from '../../types/utf8.js';
import type { ReadContext } from '../format.js';
import { isCompressed, type Stretch, WHOLE_FILE } from './bytes.js';
import { isUtf8File } from './decode.js';
import { LINE_FEED, lineSeparatorOf } from './lines.js';

/** Less text than this is read before a worker could join in. */
export const LEAST_BYTES_TO_SHARE = 2 ** 23;

/** How far past its ideal place a cut is looked for. */
const SEARCH_BYTES = 1024 * 1024;

/** Where records can span lines: a cut is safe after `lines` lines of which none may start one. */
export interface Continuation {
  readonly lines: number;
  /** A line that lacks this byte starts none. */
  readonly mark: number;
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
    const cut = await findCut(file, window, context, continuation);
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

/** Most files show a cut in a small part of the window. */
async function findCut(
  file: DataFile,
  { start, end }: Stretch,
  context: ReadContext,
  continuation: Continuation | undefined,
): Promise<number | undefined> {
  for (const limit of [Math.min(end, start + (continuation ? 2 ** 18 : 2 ** 14)), end]) {
    const cut = safeCut(
      await context.files.readRange(file, start, Math.min(limit, file.size)),
      continuation,
    );
    if (cut !== undefined) return cut;
  }
  return undefined;
}

function safeCut(window: Uint8Array, continuation: Continuation | undefined): number | undefined {
  let start = window.indexOf(LINE_FEED) + 1;
  if (!continuation || start === 0) return start || undefined;
  let mark = window.indexOf(continuation.mark, start);
  for (let closed = 0; closed < continuation.lines; closed++) {
    const end = window.indexOf(LINE_FEED, start);
    if (end < 0) return undefined;
    if (mark >= 0 && mark < end) {
      const parts = decodeUtf8(window.subarray(start, end)).split('\r');
      if (parts.some((text) => continuation.mayStart(text))) closed = -1;
      mark = window.indexOf(continuation.mark, end);
    }
    start = end + 1;
  }
  return start;
}
