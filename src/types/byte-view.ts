export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** The first `length` bytes, copied if need be so that any typed array can view them. */
export function alignedBytes(bytes: Uint8Array, length: number): Uint8Array {
  if (bytes.length < length) throw new Error('a page ends before its last value');
  return bytes.byteOffset % 8 === 0 ? bytes.subarray(0, length) : bytes.slice(0, length);
}

/** Shorter text is copied faster by a loop than by a call of `set`. */
const LONG_TEXT_BYTES = 128;

/** Copies one value, a word at a time. The last word may overlap the others. */
export function copyRange(
  source: DataView,
  start: number,
  end: number,
  target: DataView,
  to: number,
): void {
  if (end - start > LONG_TEXT_BYTES) return copyLongRange(source, start, end, target, to);
  const shift = to - start;
  if (end - start < 4) {
    for (let at = start; at < end; at++) target.setUint8(at + shift, source.getUint8(at));
    return;
  }
  for (let at = start; at < end - 4; at += 4)
    target.setInt32(at + shift, source.getInt32(at, true), true);
  target.setInt32(end - 4 + shift, source.getInt32(end - 4, true), true);
}

const copyLongRange: typeof copyRange = (source, start, end, target, to) => {
  const whole = (view: DataView) => new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
  if (end > source.byteLength) throw new RangeError('a value ends after its data');
  whole(target).set(whole(source).subarray(start, end), to);
};

/** Whether a range of one view holds the same bytes as another view does from `at` on. */
export function rangeEquals(
  source: DataView,
  start: number,
  end: number,
  other: DataView,
  at: number,
): boolean {
  const shift = at - start;
  let from = start;
  for (; from + 4 <= end; from += 4)
    if (source.getInt32(from, true) !== other.getInt32(from + shift, true)) return false;
  for (; from < end; from++)
    if (source.getUint8(from) !== other.getUint8(from + shift)) return false;
  return true;
}
