/** XML holds bytes as text in the session's `binaryOutputStyle`, and reads them back by it. */
import { chosenBinaryStyle } from '../../settings/binary-style.js';
import type { Settings } from '../../settings/settings.js';
import { encodeUtf8 } from '../../types/utf8.js';
import type { TextParser } from '../records/scalars.js';
import { decodeHex, decodeStrictBase64 } from '../string/binary-text.js';

export function bytesParser(settings: Settings): TextParser {
  switch (chosenBinaryStyle(settings) ?? 'HEX_DISCRETE') {
    case 'UTF-8':
      return encodeUtf8;
    case 'BASIC':
      return (text) => signedBytes(withoutBrackets(text).split(','));
    case 'BASE64':
      return (text) => decodeStrictBase64(text) ?? undefined;
    case 'HEX':
      return (text) => decodeHex(text) ?? undefined;
    case 'HEX_DISCRETE':
      return (text) => hexPairs(withoutBrackets(text));
  }
}

function withoutBrackets(text: string): string {
  return text.replace(/^\[|\]$/g, '');
}

function signedBytes(texts: readonly string[]): Uint8Array | undefined {
  const isByte = (text: string): boolean =>
    /^\s*[+-]?\d+\s*$/.test(text) && Number(text) >= -128 && Number(text) <= 127;
  return texts.every(isByte) ? Uint8Array.from(texts, Number) : undefined;
}

function hexPairs(text: string): Uint8Array | undefined {
  const pairs = text === '' ? [] : text.split(' ');
  if (pairs.some((pair) => pair.length !== 2)) return undefined;
  return decodeHex(pairs.join('')) ?? undefined;
}
