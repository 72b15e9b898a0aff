import { replaceInvalidUtf8 } from './utf8.js';

// eslint-disable-next-line no-control-regex
const NEEDS_CARE = /[\0-\x1f"\\\ud800-\udfff]/;

/** Text as a JSON string, with Spark's spelling of the escapes: `\u001F`. */
export function quoteJson(text: string): string {
  if (!NEEDS_CARE.test(text)) return `"${text}"`;
  return JSON.stringify(replaceInvalidUtf8(text)).replace(
    /\\(?:u(\w{4})|.)/g,
    (escape, digits?: string) => (digits === undefined ? escape : `\\u${digits.toUpperCase()}`),
  );
}

export function escapeCodeUnit(unit: string): string {
  return `\\u${unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`;
}
