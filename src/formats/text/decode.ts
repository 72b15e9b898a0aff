/** From a file in any compression and encoding to UTF-8. */
import type { DataFile } from '../../syntax/table.js';
import { setting } from '../../settings/settings.js';
import { concatenateBytes } from '../../types/bytes.js';
import { encodeUtf8 } from '../../types/utf8.js';
import type { ReadContext } from '../format.js';
import { decompressed } from './compression.js';
import { declaredEncoding, decoderFor, encodingOf } from './encodings.js';

/** Whole lines of a file, by their bytes. Only uncompressed UTF-8 is ever read in part. */
export interface Stretch {
  readonly start: number;
  readonly end: number;
}

export const WHOLE_FILE: Stretch = { start: 0, end: Infinity };

/** How files start that are often mistaken for text, a character a byte. */
const SIGNATURES = [
  ['PAR1\x15', 'a Parquet file'],
  ['ORC\0', 'an ORC file'],
  ['Obj\x01', 'an Avro file'],
  ['ARROW1\0', 'an Arrow file'],
  ['SQLite format 3\0', 'an SQLite database'],
  ['PK\x03\x04', 'a ZIP archive or an Excel workbook'],
  ['\xd0\xcf\x11\xe0', 'an Excel workbook or another Office file'],
  ['(\xb5/\xfd', 'compressed with Zstandard, which only the extension .zst announces'],
  ['\x1f\x8b\x08', 'compressed with gzip, which only the extension .gz announces'],
];
const HEAD_BYTES = 16;

const UTF8_MARK = [0xef, 0xbb, 0xbf];

/** Whether what the options leave open follows the file, instead of Spark's defaults. */
export function detects({ settings }: ReadContext): boolean {
  return setting(settings, 'kindling.csv.detect');
}

/** The encoding of a file that starts with `head`. */
function encodingFor(head: Uint8Array, context: ReadContext): string {
  const declared = declaredEncoding(context.options);
  return declared === undefined && !detects(context) ? 'utf-8' : encodingOf(head, declared);
}

export async function encodingOfFile(file: DataFile, context: ReadContext): Promise<string> {
  for await (const head of readBytes(file, WHOLE_FILE, context)) return encodingFor(head, context);
  return 'utf-8';
}

/** Chunks with no byte-order mark. Those of a UTF-8 file come as they are: unchecked, cut anywhere. */
export async function* readUtf8(
  file: DataFile,
  stretch: Stretch,
  context: ReadContext,
): AsyncGenerator<Uint8Array> {
  if (stretch.start > 0) {
    yield* readBytes(file, stretch, context);
    return;
  }
  let encoding: string | undefined;
  let decode: ReturnType<typeof decoderFor> | undefined;
  const transcode = async (chunk: Uint8Array | undefined): Promise<Uint8Array> => {
    const text = decode?.(chunk);
    if (text === undefined) throw await undecodable(file, context);
    return encodeUtf8(text);
  };
  for await (let chunk of readBytes(file, stretch, context)) {
    if (encoding === undefined) {
      checkIsText(chunk);
      encoding = encodingFor(chunk, context);
      if (encoding !== 'utf-8') decode = decoderFor(encoding, 'fail');
      else if (UTF8_MARK.every((byte, at) => chunk[at] === byte)) chunk = chunk.subarray(3);
    }
    yield decode ? await transcode(chunk) : chunk;
  }
  if (decode) yield await transcode(undefined);
}

/** The first chunk is long enough to show what the file is, unless the file is shorter. */
export async function* readBytes(
  file: DataFile,
  { start, end }: Stretch,
  { files }: ReadContext,
): AsyncGenerator<Uint8Array> {
  let head: Uint8Array | undefined = new Uint8Array(0);
  let left = end - start;
  for await (const chunk of decompressed(file.path, files.stream(file, start))) {
    // Loops over bytes are fastest when they meet one class of array, and Node has its own.
    const plain = new Uint8Array(chunk.buffer, chunk.byteOffset, Math.min(chunk.length, left));
    const bytes: Uint8Array = head?.length ? concatenateBytes([head, plain]) : plain;
    head = head && bytes.length < HEAD_BYTES ? bytes : undefined;
    if (!head) yield bytes;
    if ((left -= plain.length) === 0) break;
  }
  if (head?.length) yield head;
}

function checkIsText(head: Uint8Array): void {
  const start = String.fromCharCode(...head.subarray(0, HEAD_BYTES));
  const found = SIGNATURES.find(([signature]) => start.startsWith(signature));
  if (found) throw new Error(`it is not text, but ${found[1]}`);
}

/** Reads the file again to find the line, so that a good file never pays for counting. */
export async function undecodable(file: DataFile, context: ReadContext): Promise<Error> {
  const encoding = await encodingOfFile(file, context);
  const decode = decoderFor(encoding, 'replace');
  let line = 1;
  let previous = '';
  for await (const chunk of readBytes(file, WHOLE_FILE, context)) {
    const [text, ...after] = (decode(chunk) ?? '').split('\ufffd', 2);
    line += text.match(/\r\n?|\n/g)?.length ?? 0;
    if (previous.endsWith('\r') && text.startsWith('\n')) line--;
    if (after.length > 0) break;
    previous = text || previous;
  }
  return new Error(
    `line ${line} is not ${encoding.toUpperCase()} text. ` +
      "Set the option encoding to the file's own, such as windows-1252, cp949 or shift_jis",
  );
}
