/** The character sets that `encode` and `decode` know. */
import { notImplemented, SparkError } from '../../errors/spark-error.js';
import { setting, type Settings } from '../../settings/settings.js';
import { encodeUtf8 } from '../../types/utf8.js';

/** Where it is `strict`, a conversion throws at what it would otherwise replace. */
export interface Charset {
  encode(text: string, strict: boolean): Uint8Array;
  decode(bytes: Uint8Array, strict: boolean): string;
}

const UNKNOWN = '\ufffd';
/** The bytes 0x80 to 0x9F, in which Windows-1252 differs from ISO-8859-1. */
const WINDOWS_1252 = '€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ';

function replacement(character: string, strict: boolean): string {
  if (strict) throw new RangeError('The character set has no such character.');
  return character;
}

function decodeAs(label: string): Charset['decode'] {
  const [lenient, exact] = [false, true].map(
    (fatal) => new TextDecoder(label, { fatal, ignoreBOM: true }),
  );
  return (bytes, strict) => (strict ? exact : lenient).decode(bytes);
}

/** `characterOf` gives U+FFFD for a byte that stands for nothing. */
function singleByte(characterOf: (byte: number) => string): Charset {
  const characters = Array.from({ length: 256 }, (_, byte) => characterOf(byte));
  const bytes = new Map(characters.map((character, byte) => [character, byte]));
  bytes.delete(UNKNOWN);
  return {
    encode: (text, strict) =>
      Uint8Array.from(text, (each) => bytes.get(each) ?? replacement('?', strict).charCodeAt(0)),
    decode: (encoded, strict) =>
      Array.from(encoded, (byte) =>
        characters[byte] === UNKNOWN ? replacement(UNKNOWN, strict) : characters[byte],
      ).join(''),
  };
}

function utf16(littleEndian: boolean): Charset {
  return {
    encode(text) {
      const view = new DataView(new ArrayBuffer(2 * text.length));
      for (let at = 0; at < text.length; at++)
        view.setUint16(2 * at, text.charCodeAt(at), littleEndian);
      return new Uint8Array(view.buffer);
    },
    decode: decodeAs(littleEndian ? 'utf-16le' : 'utf-16be'),
  };
}

function markedUtf16(): Charset {
  const [big, little] = [utf16(false), utf16(true)];
  return {
    encode: (text, strict) => big.encode(text && `\ufeff${text}`, strict),
    decode: (bytes, strict) =>
      (bytes[0] === 0xff && bytes[1] === 0xfe ? little : big)
        .decode(bytes, strict)
        .replace(/^\ufeff/, ''),
  };
}

const UTF32: Charset = {
  encode(text) {
    const characters = [...text];
    const view = new DataView(new ArrayBuffer(4 * characters.length));
    characters.forEach((character, at) => view.setUint32(4 * at, character.codePointAt(0) ?? 0));
    return new Uint8Array(view.buffer);
  },
  decode(bytes, strict) {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const littleEndian = bytes.length >= 4 && view.getUint32(0, true) === 0xfeff;
    let text = '';
    for (let at = 0; at < bytes.length; at += 4) {
      const code = at + 4 > bytes.length ? Infinity : view.getUint32(at, littleEndian);
      text += code > 0x10ffff ? replacement(UNKNOWN, strict) : String.fromCodePoint(code);
    }
    return text.replace(/^\ufeff/, '');
  },
};

const CHARSETS = new Map<string, () => Charset>([
  ['us-ascii', () => singleByte((byte) => (byte < 0x80 ? String.fromCharCode(byte) : UNKNOWN))],
  ['iso-8859-1', () => singleByte(String.fromCharCode)],
  ['utf-8', () => ({ encode: encodeUtf8, decode: decodeAs('utf-8') })],
  ['utf-16be', () => utf16(false)],
  ['utf-16le', () => utf16(true)],
  ['utf-16', markedUtf16],
  ['utf-32', () => UTF32],
]);

export function charsetNamed(name: string, settings: Settings): Charset {
  const charset = CHARSETS.get(name.toLowerCase());
  if (charset) return charset();
  if (setting(settings, 'spark.sql.legacy.javaCharsets')) {
    if (!/^(windows-|cp)1252$/i.test(name)) throw notImplemented(`the character set ${name}`);
    return singleByte((byte) => WINDOWS_1252[byte - 0x80] ?? String.fromCharCode(byte));
  }
  throw new SparkError(
    'INVALID_PARAMETER_VALUE.CHARSET',
    `The character set must be one of ${[...CHARSETS.keys()].join(', ')}, not ${name}.`,
  );
}
