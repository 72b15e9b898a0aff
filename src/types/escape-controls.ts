const ESCAPES = new Map([
  ['\n', '\\n'],
  ['\r', '\\r'],
  ['\t', '\\t'],
  ['\f', '\\f'],
  ['\b', '\\b'],
  ['\v', '\\v'],
  ['\x07', '\\a'],
]);

/** Text for one line of a printed table or schema. */
export function escapeControls(text: string): string {
  return text.replace(/\p{Cc}/gu, (control) => ESCAPES.get(control) ?? control);
}
