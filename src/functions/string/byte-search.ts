/** Searches in UTF-8 as it rests in a vector, so that a filter makes no strings. */

export type BytesTest = (bytes: Uint8Array, start: number, end: number) => boolean;

/** For Horspool's algorithm: the byte under the needle's end tells how far the needle can move. */
interface Finder {
  readonly needle: Uint8Array;
  readonly shifts: Int32Array;
}

function occursAt(needle: Uint8Array, bytes: Uint8Array, offset: number): boolean {
  for (let index = 0; index < needle.length; index++) {
    if (bytes[offset + index] !== needle[index]) return false;
  }
  return true;
}

function finderOf(needle: Uint8Array): Finder {
  const last = needle.length - 1;
  const shifts = new Int32Array(256).fill(needle.length);
  for (let index = 0; index < last; index++) shifts[needle[index]] = last - index;
  return { needle, shifts };
}

/** Gives the offset just past the first occurrence in a range, or -1. */
function find({ needle, shifts }: Finder, bytes: Uint8Array, start: number, end: number): number {
  const last = needle.length - 1;
  const lastByte = needle[last];
  for (let at = start + last; at < end;) {
    const byte = bytes[at];
    if (byte === lastByte && occursAt(needle, bytes, at - last)) return at + 1;
    at += shifts[byte];
  }
  return -1;
}

/** Tests for the parts in order, with anything between them but nothing before or after. */
export function partsTest(parts: readonly Uint8Array[]): BytesTest {
  const [prefix] = parts;
  if (parts.length === 1) {
    return (bytes, start, end) => end - start === prefix.length && occursAt(prefix, bytes, start);
  }
  const suffix = parts[parts.length - 1];
  const finders = parts
    .slice(1, -1)
    .filter((part) => part.length > 0)
    .map(finderOf);
  return (bytes, start, end) => {
    let from = start + prefix.length;
    const to = end - suffix.length;
    if (from > to || !occursAt(prefix, bytes, start) || !occursAt(suffix, bytes, to)) return false;
    for (let index = 0; index < finders.length && from >= 0; index++) {
      from = find(finders[index], bytes, from, to);
    }
    return from >= 0;
  };
}
