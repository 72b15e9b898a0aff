/** Spark's rules for quotes, which go beyond RFC 4180: escapes, stray quotes and white space. */
import type { Dialect } from './dialect.js';

export interface SplitRecord {
  /** `null` for an empty field that has no quotes. */
  readonly fields: (string | null)[];
  /** `open` if the text ends inside quotes; `stray` if a quote neither is escaped nor ends a field. */
  readonly quoting: 'regular' | 'open' | 'stray';
}

interface ScannedField {
  readonly value: string | null;
  /** The position of the separator that follows, or the length of the text. */
  readonly end: number;
  readonly quoting: SplitRecord['quoting'];
}

export function splitRecord(text: string, dialect: Dialect): SplitRecord {
  const split = scanRecord(text, dialect);
  if (split.quoting === 'regular' || !dialect.doublesQuotes || dialect.escape === '') return split;
  // Nobody chose the backslash as the escape, and it may be a plain character, as in "C:\".
  const literal = scanRecord(text, { ...dialect, escape: '' });
  return literal.quoting === 'regular' ? literal : split;
}

function scanRecord(text: string, dialect: Dialect): SplitRecord {
  const fields: (string | null)[] = [];
  let quoting: SplitRecord['quoting'] = 'regular';
  for (let at = 0; at <= text.length;) {
    const start = dialect.trimsStart ? skipSpace(text, at, dialect) : at;
    const isQuoted = text[start] === dialect.quote;
    const field = (isQuoted ? quotedField : bareField)(text, start, dialect);
    fields.push(field.value);
    if (field.quoting !== 'regular') quoting = field.quoting;
    at = field.end + dialect.separator.length;
  }
  return { fields, quoting };
}

function bareField(text: string, start: number, dialect: Dialect): ScannedField {
  const end = endOfField(text, start, dialect);
  let last = end;
  while (dialect.trimsEnd && last > start && text[last - 1] <= ' ') last--;
  return { value: last === start ? null : text.slice(start, last), end, quoting: 'regular' };
}

function quotedField(text: string, start: number, dialect: Dialect): ScannedField {
  const { quote, escape, separator, doublesQuotes } = dialect;
  let value = '';
  let from = start + 1;
  for (let at = from; at < text.length; at++) {
    const character = text[at];
    if (character !== quote && character !== escape) continue;
    const next = text[at + 1];
    if (
      character === escape ? next === quote || next === escape : doublesQuotes && next === quote
    ) {
      value += text.slice(from, at);
      from = ++at;
    } else if (character === escape) {
      // An escape that the text ends on is dropped. Elsewhere, one that escapes nothing stays.
      if (at === text.length - 1)
        return { value: value + text.slice(from, at), end: text.length, quoting: 'open' };
    } else if (next !== quote) {
      // Of several quotes in a row, only the last can close the field.
      value += text.slice(from, at);
      const after = skipSpace(text, at + 1, dialect);
      const end = endOfField(text, after, dialect);
      if (after === text.length || text.startsWith(separator, after)) {
        return { value, end, quoting: 'regular' };
      }
      // Spark then takes the field as bare text, with its quotes, up to the next separator.
      return { value: quote + value + text.slice(at, end), end, quoting: 'stray' };
    }
  }
  return { value: value + text.slice(from) || quote, end: text.length, quoting: 'open' };
}

function endOfField(text: string, start: number, { separator }: Dialect): number {
  const end = text.indexOf(separator, start);
  return end < 0 ? text.length : end;
}

function skipSpace(text: string, start: number, { separator }: Dialect): number {
  let at = start;
  while (at < text.length && text[at] <= ' ' && !text.startsWith(separator, at)) at++;
  return at;
}
