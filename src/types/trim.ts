const SPACE = 0x20;
const DELETE = 0x7f;

/** Drops the spaces and ASCII control characters that Spark ignores around a value. */
export function trimBlanks(text: string): string {
  return trimWhile(text, isBlank);
}

/** As `trimBlanks`, but keeps DEL, as Spark does around fractional numbers. */
export function trimUpToSpace(text: string): string {
  return trimWhile(text, isUpToSpace);
}

function isUpToSpace(code: number): boolean {
  return code <= SPACE;
}

function isBlank(code: number): boolean {
  return code <= SPACE || code === DELETE;
}

function trimWhile(text: string, isDropped: (code: number) => boolean): string {
  let start = 0;
  let end = text.length;
  while (start < end && isDropped(text.charCodeAt(start))) start++;
  while (end > start && isDropped(text.charCodeAt(end - 1))) end--;
  return text.slice(start, end);
}
