export function viewOf(bytes: ArrayBufferView): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** The first `length` bytes, copied if need be so that any typed array can view them. */
export function alignedBytes(bytes: Uint8Array, length: number): Uint8Array {
  if (bytes.length < length) throw new Error('a page ends before its last value');
  return bytes.byteOffset % 8 === 0 ? bytes.subarray(0, length) : bytes.slice(0, length);
}

/** Copies a range, a word at a time. The last word may overlap the others. */
export function copyRange(
  source: DataView,
  start: number,
  end: number,
  target: DataView,
  to: number,
): void {
  const shift = to - start;
  if (end - start < 8) {
    for (let at = start; at < end; at++) target.setUint8(at + shift, source.getUint8(at));
    return;
  }
  for (let at = start; at < end - 8; at += 8) copyEight(source, at, target, at + shift);
  copyEight(source, end - 8, target, end - 8 + shift);
}

/** A double is the widest word that is cheap to move. It keeps all its bits, unless it is a NaN. */
function copyEight(source: DataView, from: number, target: DataView, to: number): void {
  const word = source.getFloat64(from, true);
  if (word === word) return target.setFloat64(to, word, true);
  target.setInt32(to, source.getInt32(from, true), true);
  target.setInt32(to + 4, source.getInt32(from + 4, true), true);
}

/** Whether a range of one view holds the same bytes as another view does from `at` on. */
export function rangeEquals(
  source: DataView,
  start: number,
  end: number,
  other: DataView,
  at: number,
): boolean {
  const shift = at - start;
  if (end - start < 4) {
    for (let from = start; from < end; from++)
      if (source.getUint8(from) !== other.getUint8(from + shift)) return false;
    return true;
  }
  for (let from = start; from < end - 4; from += 4)
    if (source.getInt32(from, true) !== other.getInt32(from + shift, true)) return false;
  return source.getInt32(end - 4, true) === other.getInt32(end - 4 + shift, true);
}
