/** What the digest functions load on first use. */
export { sha1 } from '@noble/hashes/legacy';
export { sha224, sha256, sha384, sha512 } from '@noble/hashes/sha2';
export { bytesToHex } from '@noble/hashes/utils';

const CRC_OF_BYTE = new Int32Array(256).map((_, byte) => {
  let remainder = byte;
  for (let bit = 0; bit < 8; bit++)
    remainder = (remainder >>> 1) ^ (remainder & 1 ? 0xedb88320 : 0);
  return remainder;
});

export function crc32(bytes: Uint8Array): number {
  let remainder = -1;
  for (const byte of bytes) remainder = (remainder >>> 8) ^ CRC_OF_BYTE[(remainder ^ byte) & 0xff];
  return ~remainder >>> 0;
}
