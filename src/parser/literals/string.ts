import { setting, type Settings } from '../../settings/settings.js';

const CONTROL_CHARACTERS: Readonly<Record<string, string>> = {
  '0': '\0',
  b: '\b',
  n: '\n',
  r: '\r',
  t: '\t',
  Z: '\x1a',
  // These keep their backslash, so that they still escape a wildcard in a LIKE pattern.
  '%': '\\%',
  _: '\\_',
};

const ESCAPE_OR_QUOTES = /\\(u[\da-fA-F]{4}|U[\da-fA-F]{8}|[01][0-7]{2}|[^])|''|""/g;

/** The text that a string token stands for. */
export function stringValue(token: string, settings: Settings): string {
  if (/^r/i.test(token)) return token.slice(2, -1);
  const quote = token[0];
  const body = token.slice(1, -1);
  const keepsEscapes = setting(settings, 'spark.sql.parser.escapedStringLiterals');
  // The old reading of 'a''b' is two strings side by side.
  const doubled = setting(settings, 'spark.sql.legacy.consecutiveStringLiterals.enabled')
    ? ''
    : quote;
  return body.replace(ESCAPE_OR_QUOTES, (match, escape: string | undefined) => {
    if (escape === undefined) return match[0] === quote ? doubled : match;
    return keepsEscapes ? match : unescaped(escape);
  });
}

function unescaped(escape: string): string {
  if (escape.length === 1) return CONTROL_CHARACTERS[escape] ?? escape;
  const code = /^u/i.test(escape) ? parseInt(escape.slice(1), 16) : parseInt(escape, 8);
  return code <= 0x10ffff ? String.fromCodePoint(code) : '?';
}
