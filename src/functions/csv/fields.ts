/** Spark's rules for quotes, which go beyond RFC 4180: escapes, stray quotes and white space. */
import type { Dialect } from './dialect.js';

interface Quoting {
  /** Whether the text ends inside quotes. */
  readonly isOpen: boolean;
  /** Whether some quote inside quotes neither is escaped nor ends its field. */
  readonly hasStray: boolean;
}

export interface SplitRecord extends Quoting {
  /** `null` for an empty field that has no quotes. */
  readonly fields: (string | null)[];
}

interface ScannedField extends Quoting {
  readonly value: string | null;
  /** The position of the separator that follows, or the length of the text. */
  readonly end: number;
}

export function splitRecord(text: string, dialect: Dialect): SplitRecord {
  const fields: (string | null)[] = [];
  let [isOpen, hasStray] = [false, false];
  for (let at = 0; at <= text.length;) {
    const start = dialect.trimsStart ? skipSpace(text, at, dialect) : at;
    const isQuoted = text[start] === dialect.quote;
    const field = (isQuoted ? quotedField : bareField)(text, start, dialect);
    fields.push(field.value);
    isOpen = field.isOpen;
    hasStray ||= field.hasStray;
    at = field.end + dialect.separator.length;
  }
  return { fields, isOpen, hasStray };
}

function bareField(text: string, start: number, dialect: Dialect): ScannedField {
  const end = endOfField(text, start, dialect);
  let last = end;
  while (dialect.trimsEnd && last > start && text[last - 1] <= ' ') last--;
  const value = last === start ? null : text.slice(start, last);
  return { value, end, isOpen: false, hasStray: false };
}

function quotedField(text: string, start: number, dialect: Dialect): ScannedField {
  const { quote, escape, separator, doublesQuotes } = dialect;
  let value = '';
  let hasStray = false;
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
        return { value: value + text.slice(from, at), end: text.length, isOpen: true, hasStray };
    } else if (next === quote) {
      // Of several quotes in a row, only the last can close the field.
      hasStray = true;
    } else {
      value += text.slice(from, at);
      const after = skipSpace(text, at + 1, dialect);
      const end = endOfField(text, after, dialect);
      if (after === text.length || text.startsWith(separator, after)) {
        return { value, end, isOpen: false, hasStray };
      }
      // Spark then takes the field as bare text, with its quotes, up to the next separator.
      return { value: quote + value + text.slice(at, end), end, isOpen: false, hasStray: true };
    }
  }
  return { value: value + text.slice(from) || quote, end: text.length, isOpen: true, hasStray };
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
