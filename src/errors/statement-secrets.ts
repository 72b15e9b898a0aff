/**
 * Finds the secrets in SQL text, so that no error shows them.
 *
 * The text may be malformed, and after one missing quote a lexer takes each string for words and
 * the words between for a string. So a secret is found by what stands right before it, whatever
 * the quotes around say, and where its end is in doubt, more is hidden.
 */
import { AZURE_ROOT, isSecretKey, REDACTED, shownValue } from './secrets.js';
import type { Span } from './span.js';

type Range = readonly [start: number, end: number];

const WORD = /[\w.-]+/g;
/** Text in quotes, up to the end if they are never closed. */
const QUOTED = /'[^'\\]*(?:\\[^]?[^'\\]*)*'?|"[^"\\]*(?:\\[^]?[^"\\]*)*"?|`[^`]*`?/.source;
/** Blanks and comments, up to a length that keeps the search linear. */
const GAP = /\s*(?:(?:--.{0,500}(?!.)|\/\*(?:(?!\*\/)[^]){0,500}\*\/)\s*){0,50}/.source;

/** From a key to its value: the key's closing quote, and then a sign or nothing. */
const SEPARATOR = new RegExp(
  `(?:\\\\?['"\`]{1,2})?${GAP}(=>|[=:]+|(?:\\w+\\s+)?default\\b)?${GAP}`,
  'iy',
);
/** A string, with whatever touches it or is joined to it, as in `'it's'` and `'a' || 'b'`. */
const STRING_VALUE = new RegExp(
  `r?(?=['"])(?:${QUOTED}|[^\\s,()'"\`]+|\\s+(?=\\|\\||r?['"]))+`,
  'iy',
);
/** One string or number, and then the list's end or the next option, even with no comma before it. */
const CLEAR_OPTION_VALUE =
  /(?:'[^'\\]*(?:\\[^][^'\\]*)*'|"[^"\\]*(?:\\[^][^"\\]*)*"|\d+)(?=\s*[,)]|\s+[\w.]+[\s=]+['"])/y;

const OPTION_LIST = /(?:options?|properties|\bwith)\s*\([^]*?(?=\)\s*(?:as|select)\b|$)/gi;
const SETTING = new RegExp(`^${GAP}(?:re)?set\\b(?!\\s+var(?:iable)?\\s)`, 'i');

const ADDRESS = /(?<![a-z\d+.-])(?:jdbc:|[a-z][a-z\d+.-]*:\/\/)(?:[^'"`\\\n]+|\\.|'')*/gi;
/** Up to the last `@`, unless a host and a path come first. A password can hold a slash. */
const USER = /^(jdbc:\w+:thin:|[^/]*\/\/(?![^/:@]*(?::\d+)?\/))(.*)@/i;

/** The text with a star for each character of a secret, so that its places stay where they are. */
export function withSecretsMasked(sql: string): string {
  let masked = '';
  for (const [start, end] of secretsIn(sql)) {
    masked += sql.slice(masked.length, start) + stars(sql.slice(start, end));
  }
  return masked + sql.slice(masked.length);
}

/** A message about a stretch of SQL, without the secrets that it quotes from anywhere in that SQL. */
export function withoutSecretsOf(span: Span, message: string): string {
  const secrets = secretsIn(span.sql).flatMap(([start, end]) => {
    const secret = span.sql.slice(start, end);
    const strings = [...secret.matchAll(new RegExp(QUOTED, 'g'))];
    const written = [secret, ...strings.map((string) => secret.slice(...withinQuotes(string)))];
    const values = written.map((text) => text.replace(/\\(.)|(['"`])\2/g, '$1$2'));
    // An error that begins or ends inside a secret may quote a token that is only a part of it.
    const isSplit = [span.start, span.end].some((place) => place > start && place < end);
    return [...written, ...values, ...(isSplit ? secret.split(/[^\w\u0080-\uffff]+/) : [])];
  });
  return [...new Set(secrets)].sort((a, b) => b.length - a.length).reduce(withoutWord, message);
}

/** A message that quotes its own SQL, as those of a Spark server do. */
export function withoutQuotedSecrets(message: string): string {
  return withoutSecretsOf({ sql: message, start: 0, end: 0 }, withSecretsMasked(message));
}

function stars(secret: string): string {
  return secret.replace(/[^\r\n]/g, '*');
}

/** A password such as `a` is hidden where it stands alone, and not in every word with that letter. */
function withoutWord(message: string, secret: string): string {
  if (secret.trim() === '') return message;
  const joins = (left = '', right = '') => /^\w\w$/.test(left + right);
  return message.replaceAll(secret, (_, at: number) =>
    joins(message[at - 1], secret[0]) || joins(secret.at(-1), message[at + secret.length])
      ? secret
      : stars(secret),
  );
}

/** In order, and apart from one another. */
function secretsIn(sql: string): Range[] {
  const found = [
    ...valuesOfSecretKeys(sql),
    ...stringsWithSecrets(sql),
    ...secretArguments(sql),
    ...secretsInUrls(sql),
  ];
  const ranges: [number, number][] = [];
  for (const [start, end] of found.sort(([a], [b]) => a - b)) {
    const last = ranges.at(-1);
    if (last && start <= last[1]) last[1] = Math.max(last[1], end);
    else if (start < end) ranges.push([start, end]);
  }
  return ranges;
}

/**
 * A string after a secret's name is hidden anywhere. Any other value is hidden only among options
 * and in SET, since `token = t.token` and `password STRING` tell no secret.
 */
function* valuesOfSecretKeys(sql: string): Generator<Range> {
  if (!namesSecret(sql)) return;
  const isSetting = SETTING.test(sql);
  const lists = [...sql.matchAll(OPTION_LIST)].reverse();
  let hiddenTo = 0;
  for (const { 0: key, index } of sql.matchAll(WORD)) {
    if (index < hiddenTo || !namesSecret(key)) continue;
    while (lists.length > 0 && endOf(lists[lists.length - 1]) <= index) lists.pop();
    const list = lists.at(-1);
    const isOption = list !== undefined && list.index < index;
    const separator = matchAt(SEPARATOR, sql, index + key.length);
    const start = separator ? endOf(separator) : sql.length;
    const setsDottedKey = !isOption && separator?.[1] === '=' && key.split('.').length > 2;
    if (isSetting || setsDottedKey) {
      yield [start, sql.length];
      return;
    }
    const value = matchAt(isOption ? CLEAR_OPTION_VALUE : STRING_VALUE, sql, start);
    if (value) {
      hiddenTo = endOf(value);
      yield withinQuotes(value);
    } else if (isOption) {
      hiddenTo = endOf(list);
      yield [start, hiddenTo];
    }
  }
}

function namesSecret(text: string): boolean {
  return isSecretKey(text) || /pwd/i.test(text);
}

/** Such as `'Server=db;Pwd=hush'`. */
function* stringsWithSecrets(sql: string): Generator<Range> {
  for (const string of sql.matchAll(new RegExp(`--.*|${QUOTED}`, 'g'))) {
    const [start, end] = withinQuotes(string);
    if (shownValue('', sql.slice(start, end)) === REDACTED) yield [start, end];
  }
}

/** The keys of `aes_encrypt(text, 'hush')`, and options written as `map('password', 'hush')`. */
function* secretArguments(sql: string): Generator<Range> {
  const calls: { name: string; position: number; isSecret: boolean }[] = [];
  let previous = '';
  for (const token of sql.matchAll(new RegExp(`--.*|${QUOTED}|\\w+|[(),]`, 'g'))) {
    const [text] = token;
    const call = calls.at(-1);
    if (text === '(')
      calls.push({ name: previous, position: 0, isSecret: call?.isSecret ?? false });
    else if (text === ')') calls.pop();
    else if (text === ',' && call) {
      call.position++;
      const isKey = /^(try_)?aes_(en|de)crypt$/i.test(call.name) && call.position === 1;
      const isValue = /^map$/i.test(call.name) && call.position % 2 === 1;
      const isOption = isValue && /^['"]/.test(previous) && namesSecret(previous);
      call.isSecret = isKey || isOption || (calls.at(-2)?.isSecret ?? false);
    } else if (call?.isSecret && /^['"]/.test(text)) yield withinQuotes(token);
    previous = text;
  }
}

/** What `shownPath` leaves out: the user and password, and the query or the driver's properties. */
function* secretsInUrls(sql: string): Generator<Range> {
  for (const { 0: url, index } of sql.matchAll(ADDRESS)) {
    const user = !AZURE_ROOT.test(url) && USER.exec(url);
    if (user) yield [index + user[1].length, index + user[0].length - 1];
    // Elsewhere, a question mark is a wildcard.
    const opening = /^jdbc:/i.test(url) ? /[?;]/ : /^https?:/i.test(url) ? /[?#]/ : /[?;]\w+=/;
    const query = url.search(opening);
    if (query >= 0) yield [index + query + 1, index + url.length];
  }
}

function withinQuotes(match: RegExpExecArray): Range {
  const [text] = match;
  if (!/^['"`]/.test(text)) return [match.index, endOf(match)];
  return [match.index + 1, endOf(match) - (text.endsWith(text[0]) ? 1 : 0)];
}

function matchAt(sticky: RegExp, text: string, position: number): RegExpExecArray | null {
  sticky.lastIndex = position;
  return sticky.exec(text);
}

function endOf(match: RegExpExecArray): number {
  return match.index + match[0].length;
}
