/** From the bytes of a text file to UTF-8, as the option `encoding` says. */
import type { Charset } from '../../codecs/charsets.js';
import { byteOrderMarkOf, describeNonText, hasWideCharacters } from '../../codecs/signatures.js';
import { invalidOption, type OptionReader } from '../../functions/records/options.js';
import { setting } from '../../settings/settings.js';
import type { DataFile } from '../../syntax/snapshot.js';
import { encodeUtf8 } from '../../types/utf8.js';
import type { ReadContext } from '../format.js';
import { readBytes, type Stretch, WHOLE_FILE } from './bytes.js';

export const UTF8 = 'UTF-8';

/** In upper case, with a hyphen after UTF. */
export function declaredEncoding(options: OptionReader): string | undefined {
  const given = options.text('encoding') ?? options.text('charset');
  return given?.toUpperCase().replace(/^UTF[-_]?(\d+)[-_]?/, 'UTF-$1');
}

export async function loadCharset(encoding: string): Promise<Charset> {
  const charset = (await import('../../codecs/charsets.js')).findCharset(encoding);
  if (charset) return charset;
  throw invalidOption('encoding', encoding, 'a character set such as UTF-8 or windows-1252');
}

/** Spark puts U+FFFD for bytes that are not UTF-8. We do so only for a caller who asked for that. */
export function replacesBadBytes({ options, settings }: ReadContext): boolean {
  return declaredEncoding(options) === UTF8 || !setting(settings, 'kindling.csv.detect');
}

/** The encoding that the option or the file's byte-order mark declares, and else UTF-8. */
function encodingOf(head: Uint8Array, { options, settings }: ReadContext): string {
  const declared = declaredEncoding(options);
  if (declared === undefined && !setting(settings, 'kindling.csv.detect')) return UTF8;
  const marked = byteOrderMarkOf(head)?.encoding;
  if (marked !== undefined && !marked.startsWith(declared ?? marked)) {
    throw new Error(
      `its byte-order mark says ${marked}, and the option encoding says ${declared}. ` +
        'Leave the option out',
    );
  }
  const encoding = marked ?? declared;
  if (encoding !== undefined || !hasWideCharacters(head)) return encoding ?? UTF8;
  throw new Error(
    "it is not UTF-8 text. Set the option encoding to the file's own, such as UTF-16LE",
  );
}

async function encodingOfFile(file: DataFile, context: ReadContext): Promise<string> {
  for await (const head of readBytes(file, WHOLE_FILE, context)) return encodingOf(head, context);
  return UTF8;
}

export async function isUtf8File(file: DataFile, context: ReadContext): Promise<boolean> {
  return (await encodingOfFile(file, context)) === UTF8;
}

/** Chunks with no byte-order mark. Those of a UTF-8 file come as they are: unchecked, cut anywhere. */
export async function* readUtf8(
  file: DataFile,
  stretch: Stretch,
  context: ReadContext,
): AsyncGenerator<Uint8Array> {
  let isFirst = stretch.start === 0;
  let decode: ReturnType<Charset['decoder']> | undefined;
  const checked = async (text: string | undefined): Promise<Uint8Array> => {
    if (text === undefined) throw await undecodable(file, context);
    return encodeUtf8(text);
  };
  for await (let chunk of readBytes(file, stretch, context)) {
    if (isFirst) {
      const kind = describeNonText(chunk);
      if (kind !== undefined) throw new Error(`it is not text, but ${kind}`);
      const encoding = encodingOf(chunk, context);
      const mark = byteOrderMarkOf(chunk);
      if (mark?.encoding === encoding) chunk = chunk.subarray(mark.length);
      if (encoding !== UTF8) decode = (await loadCharset(encoding)).decoder(true);
      isFirst = false;
    }
    yield decode ? await checked(decode(chunk, false)) : chunk;
  }
  if (decode) yield await checked(decode(new Uint8Array(0), true));
}

/** Reads the file again to find the line, so that a good file never pays for counting. */
export async function undecodable(file: DataFile, context: ReadContext): Promise<Error> {
  const encoding = await encodingOfFile(file, context);
  const decode = (await loadCharset(encoding)).decoder(false);
  let line = 1;
  let previous = '';
  for await (const chunk of readBytes(file, WHOLE_FILE, context)) {
    const [text, ...after] = (decode(chunk, false) ?? '').split('\ufffd', 2);
    line += text.match(/\r\n?|\n/g)?.length ?? 0;
    if (previous.endsWith('\r') && text.startsWith('\n')) line--;
    if (after.length > 0) break;
    previous = text || previous;
  }
  return new Error(
    `line ${line} is not ${encoding} text. ` +
      "Set the option encoding to the file's own, such as windows-1252, cp949 or shift_jis",
  );
}
