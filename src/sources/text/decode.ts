import { notImplemented } from '../../errors/spark-error.js';
import type { DataFile } from '../../plan/table.js';
import { fileSystem } from '../../platform/index.js';
import { invalidOption, type OptionReader } from '../options.js';

type Decoder = InstanceType<typeof TextDecoder>;

/** Java's names for character sets that the web knows by others. */
const WEB_NAMES = new Map([
  ['cp949', 'euc-kr'],
  ['ms949', 'euc-kr'],
  ['x-windows-949', 'euc-kr'],
  ['cp932', 'shift_jis'],
  ['utf-16', 'utf-16be'],
]);

/** A file's text in chunks, with no byte-order mark and no character split between chunks. */
export async function* readText(file: DataFile, options: OptionReader): AsyncGenerator<string> {
  const declared = options.text('encoding') ?? options.text('charset');
  let decoder: Decoder | undefined;
  for await (const chunk of fileSystem.stream(file.path, compressionOf(file.path))) {
    decoder ??= decoderFor(chunk, declared);
    yield decode(decoder, chunk);
  }
  if (decoder) yield decode(decoder, undefined);
}

function compressionOf(path: string): 'gzip' | undefined {
  const extension = /\.(gz|bz2|deflate|lz4|snappy|zst|zstd)$/.exec(path)?.[1];
  if (extension === undefined) return undefined;
  if (extension === 'gz') return 'gzip';
  throw notImplemented(`text compressed as .${extension}`);
}

function decoderFor(head: Uint8Array, declared: string | undefined): Decoder {
  const name = declared?.toLowerCase();
  if (name?.startsWith('utf-32') || isUtf32(head)) throw notImplemented('the UTF-32 encoding');
  const marked = name === undefined || name === 'utf-16' ? markedEncoding(head) : undefined;
  const label = marked ?? WEB_NAMES.get(name ?? '') ?? name ?? 'utf-8';
  try {
    // Spark replaces bytes that are not UTF-8. We do so only for a caller who named that encoding.
    return new TextDecoder(label, { fatal: name !== 'utf-8' && name !== 'utf8' });
  } catch {
    throw invalidOption('encoding', label, 'a character set such as UTF-8 or windows-1252');
  }
}

function isUtf32([first, second, third, fourth]: Uint8Array): boolean {
  const isLittleEndian = first === 0xff && second === 0xfe && third === 0 && fourth === 0;
  return isLittleEndian || (first === 0 && second === 0 && third === 0xfe && fourth === 0xff);
}

/** UTF-16 shows in its byte-order mark, or else in the zero half of a first ASCII character. */
function markedEncoding([first, second]: Uint8Array): string | undefined {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return 'utf-16be';
  return undefined;
}

function decode(decoder: Decoder, chunk: Uint8Array | undefined): string {
  try {
    return decoder.decode(chunk, { stream: chunk !== undefined });
  } catch (cause) {
    throw new Error(
      `it is not ${decoder.encoding.toUpperCase()} text. ` +
        'If it is text, set the option encoding, as to windows-1252 or cp949',
      { cause },
    );
  }
}
