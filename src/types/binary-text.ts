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
      return Array.from(bytes, hexOfByte).join('');
    case 'HEX_DISCRETE':
      return `[${Array.from(bytes, hexOfByte).join(' ')}]`;
  }
}

export function encodeBase64(bytes: Uint8Array): string {
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
}

function hexOfByte(byte: number): string {
  return byte.toString(16).toUpperCase().padStart(2, '0');
}
