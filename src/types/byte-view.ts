export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** The first `length` bytes, copied if need be so that any typed array can view them. */
export function alignedBytes(bytes: Uint8Array, length: number): Uint8Array {
  if (bytes.length < length) throw new Error('a page ends before its last value');
  return bytes.byteOffset % 8 === 0 ? bytes.subarray(0, length) : bytes.slice(0, length);
}

/** For values that are too short to repay a call of `set`. The last word may overlap the others. */
export function copyShort(
  source: DataView,
  start: number,
  end: number,
  target: DataView,
  to: number,
): void {
  const shift = to - start;
  if (end - start < 4) {
    for (let at = start; at < end; at++) target.setUint8(at + shift, source.getUint8(at));
    return;
  }
  for (let at = start; at < end - 4; at += 4)
    target.setInt32(at + shift, source.getInt32(at, true), true);
  target.setInt32(end - 4 + shift, source.getInt32(end - 4, true), true);
}
