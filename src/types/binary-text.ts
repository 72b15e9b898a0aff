import { decodeUtf8, replaceInvalidUtf8 } from './utf8.js';

/** The values of `spark.sql.binaryOutputStyle`. */
export type BinaryStyle = 'UTF-8' | 'BASIC' | 'BASE64' | 'HEX' | 'HEX_DISCRETE';

export function formatBytes(bytes: Uint8Array, style: BinaryStyle): string {
  switch (style) {
    case 'UTF-8':
      return replaceInvalidUtf8(decodeUtf8(bytes));
    case 'BASIC':
      return `[${Int8Array.from(bytes).join(', ')}]`;
    case 'BASE64':
      return encodeBase64(bytes).replace(/=+$/, '');
    case 'HEX':
      return encodeHex(bytes);
    case 'HEX_DISCRETE':
      return `[${Array.from(bytes, hexOfByte).join(' ')}]`;
  }
}

export function encodeBase64(bytes: Uint8Array): string {
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
}

const HEX_PAIRS = Array.from({ length: 256 }, (_, byte) =>
  byte.toString(16).toUpperCase().padStart(2, '0'),
);

function hexOfByte(byte: number): string {
  return HEX_PAIRS[byte];
}

function encodeHex(bytes: Uint8Array): string {
  let text = '';
  for (const byte of bytes) text += HEX_PAIRS[byte];
  return text;
}
