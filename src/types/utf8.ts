/**
 * Conversion between strings and UTF-8 that loses nothing. A Spark string may hold any bytes, as
 * in `CAST(X'80' AS STRING)`. Each byte that is not valid UTF-8 becomes a lone surrogate, U+DC80
 * to U+DCFF, and turns back into that byte when encoded.
 */

const encoder = new TextEncoder();
const strictDecoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
const lenientDecoder = new TextDecoder('utf-8', { ignoreBOM: true });

const ESCAPE_BASE = 0xdc00;
const ESCAPED_BYTE = /[\udc80-\udcff]/u;
const ESCAPED_BYTES = new RegExp(ESCAPED_BYTE, 'gu');
/** Characters are joined this many at a time, since each takes 32 bytes until then. */
const CHARACTERS_PER_PIECE = 4096;

/** V8 keeps an array of up to this many bytes in its heap, where it is much cheaper to make. */
const SHORT_BYTES = 64;

export function encodeUtf8(text: string): Uint8Array {
  return (text.length <= SHORT_BYTES && asciiBytes(text)) || encodeAny(text);
}

function asciiBytes(text: string): Uint8Array | undefined {
  const bytes = new Uint8Array(text.length);
  let bits = 0;
  for (let at = 0; at < text.length; at++) bits |= bytes[at] = text.charCodeAt(at);
  return bits < 0x80 ? bytes : undefined;
}

function encodeAny(text: string): Uint8Array {
  if (isValidUtf8(text)) return encoder.encode(text);
  // The encoder gives three bytes for an escape, so this has room for the true ones.
  const bytes = encoder.encode(text);
  let [read, written] = [0, 0];
  for (const { index } of text.matchAll(ESCAPED_BYTES)) {
    written += encoder.encodeInto(text.slice(read, index), bytes.subarray(written)).written;
    bytes[written++] = text.charCodeAt(index) - ESCAPE_BASE;
    read = index + 1;
  }
  written += encoder.encodeInto(text.slice(read), bytes.subarray(written)).written;
  return bytes.slice(0, written);
}

export function decodeUtf8(bytes: Uint8Array): string {
  try {
    return strictDecoder.decode(bytes);
  } catch {
    return decodeEscaping(bytes);
  }
}

/** Whether the string stands for valid UTF-8, with no escaped bytes. */
export function isValidUtf8(text: string): boolean {
  return !ESCAPED_BYTE.test(text);
}

/** The string as users see it, with U+FFFD for each invalid sequence. */
export function replaceInvalidUtf8(text: string): string {
  return isValidUtf8(text) ? text : lenientDecoder.decode(encodeUtf8(text));
}

function decodeEscaping(bytes: Uint8Array): string {
  let text = '';
  const piece: string[] = [];
  for (let at = 0; at < bytes.length;) {
    const lead = bytes[at];
    const length = lead < 0xc0 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    const character = lenientDecoder.decode(bytes.subarray(at, at + length));
    const isReplacementItself = lead === 0xef && bytes[at + 1] === 0xbf && bytes[at + 2] === 0xbd;
    const valid = isReplacementItself || !character.includes('\ufffd');
    piece.push(valid ? character : String.fromCharCode(ESCAPE_BASE + lead));
    if (piece.length === CHARACTERS_PER_PIECE) text += piece.splice(0).join('');
    at += valid ? length : 1;
  }
  return text + piece.join('');
}
