/** SQL counts characters in code points, where a JavaScript string counts UTF-16 units. */

const SURROGATE_PAIRS = /[\ud800-\udbff][\udc00-\udfff]/g;

export function characterCount(text: string): number {
  return text.length - (text.match(SURROGATE_PAIRS)?.length ?? 0);
}

/** The offset that lies `count` characters after the offset `from`, or else the end of the text. */
export function advance(text: string, from: number, count: number): number {
  if (count >= text.length - from) return text.length;
  let offset = from;
  for (let left = count; left > 0 && offset < text.length; left--) {
    offset += (text.codePointAt(offset) ?? 0) > 0xffff ? 2 : 1;
  }
  return offset;
}

export function firstCharacters(text: string, count: number): string {
  return text.slice(0, advance(text, 0, count));
}

/** `characterCount` of UTF-8. */
export function countCharacters(view: DataView, start: number, end: number): number {
  if (isAscii(view, start, end)) return end - start;
  let count = 0;
  for (let at = start; at < end;) {
    const isPlain = at + 4 <= end && (view.getInt32(at, true) & 0x80808080) === 0;
    at += isPlain ? 4 : characterWidth(view, at, end);
    count += isPlain ? 4 : 1;
  }
  return count;
}

/** For four bytes or more. The last word may overlap the others. */
function isAscii(view: DataView, start: number, end: number): boolean {
  if (end - start < 4) return false;
  let bits = view.getInt32(end - 4, true);
  for (let at = start; at < end - 4; at += 4) bits |= view.getInt32(at, true);
  return (bits & 0x80808080) === 0;
}

/** `advance` in UTF-8. */
export function skipCharacters(view: DataView, start: number, end: number, count: number): number {
  if (count >= end - start) return end;
  let at = start;
  for (let left = count; left > 0 && at < end; left--) at += characterWidth(view, at, end);
  return at;
}

/** A byte that starts no valid sequence is a character of its own, as in `utf8.ts`. */
export function characterWidth(view: DataView, at: number, end: number): number {
  const lead = view.getUint8(at);
  if (lead < 0xc2 || lead > 0xf4) return 1;
  const width = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  if (at + width > end) return 1;
  // These bounds rule out overlong forms, surrogates, and what lies past the last character.
  const least = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  const most = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  if (view.getUint8(at + 1) < least || view.getUint8(at + 1) > most) return 1;
  for (let next = 2; next < width; next++) if ((view.getUint8(at + next) & 0xc0) !== 0x80) return 1;
  return width;
}
