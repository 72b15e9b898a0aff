import { notImplemented } from '../../errors/spark-error.js';
import type { DataFile } from '../../plan/table.js';
import { fileSystem } from '../../platform/index.js';
import { concatenateBytes } from '../../types/bytes.js';
import type { OptionReader } from '../options.js';
import { declaredEncoding, decoderFor, encodingOf } from './encodings.js';

/** How files start that are often mistaken for text, a character a byte. */
const SIGNATURES = [
  ['PAR1\x15', 'a Parquet file'],
  ['ORC\0', 'an ORC file'],
  ['Obj\x01', 'an Avro file'],
  ['ARROW1\0', 'an Arrow file'],
  ['SQLite format 3\0', 'an SQLite database'],
  ['PK\x03\x04', 'a ZIP archive or an Excel workbook'],
  ['\xd0\xcf\x11\xe0', 'an Excel workbook or another Office file'],
  ['\x1f\x8b\x08', 'compressed with gzip, which only the extension .gz announces'],
];
const HEAD_BYTES = 16;

/** A file's text in chunks, with no byte-order mark and no character split between chunks. */
export async function* readText(file: DataFile, options: OptionReader): AsyncGenerator<string> {
  const declared = declaredEncoding(options);
  let encoding: string | undefined;
  let decode: ReturnType<typeof decoderFor> | undefined;
  const textOf = async (chunk: Uint8Array | undefined): Promise<string> => {
    const text = decode?.(chunk);
    if (text === undefined) throw await undecodable(file, encoding ?? 'utf-8');
    return text;
  };
  for await (const chunk of readBytes(file)) {
    if (!decode) {
      checkIsText(chunk);
      encoding = encodingOf(chunk, declared);
      // Spark replaces bytes that are not UTF-8. We do so only for a caller who named that encoding.
      decode = decoderFor(encoding, declared === 'utf-8' ? 'replace' : 'fail');
    }
    yield await textOf(chunk);
  }
  if (decode) yield await textOf(undefined);
}

/** The first chunk is long enough to show what the file is, unless the file is shorter. */
async function* readBytes({ path }: DataFile): AsyncGenerator<Uint8Array> {
  let head: Uint8Array | undefined = new Uint8Array(0);
  for await (const chunk of fileSystem.stream(path, compressionOf(path))) {
    const bytes: Uint8Array = head?.length ? concatenateBytes([head, chunk]) : chunk;
    head = head && bytes.length < HEAD_BYTES ? bytes : undefined;
    if (!head) yield bytes;
  }
  if (head?.length) yield head;
}

function compressionOf(path: string): 'gzip' | undefined {
  const extension = /\.(gz|bz2|deflate|lz4|snappy|zst|zstd)$/.exec(path)?.[1];
  if (extension === undefined) return undefined;
  if (extension === 'gz') return 'gzip';
  throw notImplemented(`text compressed as .${extension}`);
}

function checkIsText(head: Uint8Array): void {
  const start = String.fromCharCode(...head.subarray(0, HEAD_BYTES));
  const found = SIGNATURES.find(([signature]) => start.startsWith(signature));
  if (found) throw new Error(`it is not text, but ${found[1]}`);
}

/** Reads the file again to find the line, so that a good file never pays for counting. */
async function undecodable(file: DataFile, encoding: string): Promise<Error> {
  const decode = decoderFor(encoding, 'replace');
  let line = 1;
  let previous = '';
  for await (const chunk of readBytes(file)) {
    const [text, ...after] = (decode(chunk) ?? '').split('\ufffd', 2);
    line += text.match(/\r\n?|\n/g)?.length ?? 0;
    if (previous.endsWith('\r') && text.startsWith('\n')) line--;
    if (after.length > 0) break;
    previous = text || previous;
  }
  return new Error(
    `line ${line} is not ${encoding.toUpperCase()} text. ` +
      "Set the option encoding to the file's own, such as windows-1252 or shift_jis",
  );
}
