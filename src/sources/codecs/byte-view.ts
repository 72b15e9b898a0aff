export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** The first `length` bytes, copied if need be so that any typed array can view them. */
export function alignedBytes(bytes: Uint8Array, length: number): Uint8Array {
  if (bytes.length < length) throw new Error('a page ends before its last value');
  return bytes.byteOffset % 8 === 0 ? bytes.subarray(0, length) : bytes.slice(0, length);
}
