import { notImplemented } from '../../errors/spark-error.js';
import { invalidOption, type OptionReader } from '../../functions/records/options.js';
import { koreanDecoder } from './korean.js';

/** Takes the next chunk, or `undefined` at the end. Gives `undefined` for bytes that are not text. */
type Decoder = (chunk: Uint8Array | undefined) => string | undefined;

/** Java's names, where the web lacks them or means another encoding by them. */
const JAVA_NAMES: readonly (readonly [RegExp, string])[] = [
  [/^(iso[-_]?8859[-_]?1|latin1|l1)$/, 'iso-8859-1'],
  [/^(us-)?ascii$/, 'us-ascii'],
  [/^(cp|ms|x-windows-)949$/, 'euc-kr'],
  [/^cp932$/, 'shift_jis'],
  [/^utf[-_]?16$/, 'utf-16'],
];

/** The usual name of the encoding that the options give. */
export function declaredEncoding(options: OptionReader): string | undefined {
  const given = options.text('encoding') ?? options.text('charset');
  if (given === undefined) return undefined;
  const name = given.toLowerCase();
  if (name.startsWith('utf-32')) throw notImplemented('the UTF-32 encoding');
  try {
    return JAVA_NAMES.find(([names]) => names.test(name))?.[1] ?? new TextDecoder(name).encoding;
  } catch {
    throw invalidOption('encoding', given, 'a character set such as UTF-8 or windows-1252');
  }
}

/** The encoding of a file that starts with `head`. Neither its mark nor the option is overruled. */
export function encodingOf(head: Uint8Array, declared: string | undefined): string {
  const marked = markedEncoding(head);
  if (declared === undefined) return marked ?? unmarkedUtf16(head) ?? 'utf-8';
  if (marked !== undefined && !marked.startsWith(declared)) {
    throw new Error(
      `its byte-order mark says ${marked.toUpperCase()}, and the option encoding says ` +
        `${declared.toUpperCase()}. Leave the option out`,
    );
  }
  return marked ?? (declared === 'utf-16' ? (unmarkedUtf16(head) ?? 'utf-16be') : declared);
}

function markedEncoding([first, second, third, fourth]: Uint8Array): string | undefined {
  const isLittleEndian = first === 0xff && second === 0xfe;
  if (
    ((isLittleEndian || second === 0) && third === 0 && fourth === 0) ||
    (first === 0 && second === 0)
  ) {
    throw notImplemented('the UTF-32 encoding');
  }
  if (isLittleEndian) return 'utf-16le';
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  return first === 0xef && second === 0xbb && third === 0xbf ? 'utf-8' : undefined;
}

/** UTF-16 with no mark shows in the zero halves of its first two characters, if they are Latin. */
function unmarkedUtf16([first, second, third, fourth]: Uint8Array): string | undefined {
  if (second === 0 && fourth === 0) return 'utf-16le';
  return first === 0 && third === 0 ? 'utf-16be' : undefined;
}

export function decoderFor(encoding: string, badBytes: 'fail' | 'replace'): Decoder {
  if (encoding === 'iso-8859-1') return latin1;
  if (encoding === 'us-ascii' || encoding === 'euc-kr') {
    const decode = encoding === 'euc-kr' ? koreanDecoder() : ascii;
    return (chunk) => {
      const text = decode(chunk);
      return badBytes === 'fail' && text.includes('\ufffd') ? undefined : text;
    };
  }
  const decoder = new TextDecoder(encoding, { fatal: badBytes === 'fail' });
  return (chunk) => {
    try {
      // Some versions of Node read windows-1252 as ISO-8859-1 unless they are streaming.
      return decoder.decode(chunk, { stream: chunk !== undefined });
    } catch {
      return undefined;
    }
  };
}

/** `TextDecoder` takes this name for windows-1252, which differs from 0x80 to 0x9F. */
function latin1(chunk: Uint8Array | undefined): string {
  return chunk ? new TextDecoder('utf-16le').decode(Uint16Array.from(chunk)) : '';
}

function ascii(chunk: Uint8Array | undefined): string {
  return latin1(chunk).replace(/[\x80-\xff]/g, '\ufffd');
}
