/** Character sets, by the names and the rules that Java has for them. Load it on first use. */
import iconv from 'iconv-lite';

/** Where it is `strict`, a conversion gives `undefined` for what it would otherwise replace. */
export interface Charset {
  encode(text: string, strict: boolean): Uint8Array | undefined;
  /** A byte-order mark is decoded as any other character is. */
  decoder(strict: boolean): Decoder;
}

/** Takes the next chunk, and is told of the last. */
export type Decoder = (chunk: Uint8Array, isLast: boolean) => string | undefined;

interface Definition {
  /** The name in iconv-lite. */
  readonly label: string;
  /** Characters that iconv-lite gives for bytes that stand for nothing in Java. */
  readonly unassigned?: RegExp;
}

/** iconv-lite follows the web, which lacks some of these names and takes others for Windows-1252. */
const JAVA_DEFINITIONS: readonly (readonly [RegExp, Definition])[] = [
  [/^((iso)?88591|latin1|l1)$/, { label: 'binary' }],
  [/^(us)?ascii$/, { label: 'binary', unassigned: /[\x80-\xff]/g }],
  [/^(windows|cp)1252$/, { label: 'windows-1252', unassigned: /[\x80-\x9f]/g }],
  [/^xwindows949$/, { label: 'cp949' }],
  [/^utf16$/, { label: 'utf-16be' }],
  [/^utf32$/, { label: 'utf-32be' }],
];

/** iconv-lite also has these, which turn text into other text. */
const NOT_CHARSETS = ['hex', 'base64', 'binary'];

export function findCharset(name: string): Charset | undefined {
  const key = name.toLowerCase().replace(/[^a-z\d]/g, '');
  if (NOT_CHARSETS.includes(key)) return undefined;
  const definition = JAVA_DEFINITIONS.find(([names]) => names.test(key))?.[1] ?? { label: key };
  if (!iconv.encodingExists(definition.label)) return undefined;
  return {
    encode: (text, strict) => encode(text, definition, strict),
    decoder: (strict) => decoderOf(definition, strict),
  };
}

function encode(text: string, { label, unassigned }: Definition, strict: boolean) {
  const assigned = unassigned ? text.replace(unassigned, '?') : text;
  if (strict && assigned !== text) return undefined;
  const bytes = iconv.encode(assigned, label, { invalidCharHandler: () => strict || '?' });
  // Node's class of bytes may be a view of a pool that others share.
  return bytes ? new Uint8Array(bytes) : undefined;
}

function decoderOf({ label, unassigned }: Definition, strict: boolean): Decoder {
  const decoder = iconv.getDecoder(label, { fatal: strict, stripBOM: false });
  return (chunk, isLast) => {
    try {
      const text = decoder.write(chunk) + (isLast ? (decoder.end() ?? '') : '');
      const assigned = unassigned ? text.replace(unassigned, '\ufffd') : text;
      return strict && assigned !== text ? undefined : assigned;
    } catch (error) {
      if (error instanceof TypeError) return undefined;
      throw error;
    }
  };
}
