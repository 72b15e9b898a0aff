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
