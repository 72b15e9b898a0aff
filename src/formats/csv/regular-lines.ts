/** Splitting by Papa Parse, for the lines on which its rules and Spark's agree. */
import Papa from 'papaparse';
import type { Dialect } from '../../functions/csv/dialect.js';

type Fields = (string | null)[];

/** Setting up a parse costs as much as splitting several lines. */
const FEWEST_LINES = 8;

/** The fields of each line that is a record by itself, and `undefined` for those that are left. */
export function splitRegularLines(
  texts: readonly string[],
  dialect: Dialect,
): (Fields | undefined)[] {
  if (texts.length < FEWEST_LINES || !isShared(dialect)) return [];
  const isTaken = texts.map((text) => isRegular(text, dialect));
  const taken = texts.filter((_, at) => isTaken[at]);
  const { data, errors } = Papa.parse<string[]>(taken.join('\n'), {
    delimiter: dialect.separator,
    quoteChar: dialect.quote,
    newline: '\n',
  });
  // A quote that is stray or left open may have swallowed lines.
  if (errors.length > 0 || data.length !== taken.length) return [];
  let next = 0;
  return isTaken.map((is) => (is ? data[next++].map((field) => field || null) : undefined));
}

/** Papa Parse never trims, always has a quote, and quietly replaces a separator that it dislikes. */
function isShared({ separator, quote, trimsStart, trimsEnd }: Dialect): boolean {
  const isReserved = [quote, ...Papa.BAD_DELIMITERS].some((mark) => separator.includes(mark));
  return quote !== '' && !isReserved && !trimsStart && !trimsEnd;
}

/**
 * Papa Parse has no escape for the escape, gives the same for `""` and for an empty field, passes
 * over wide spaces after a quote, and drops a byte-order mark.
 */
function isRegular(text: string, { quote, escape }: Dialect): boolean {
  if (text === '' || /^\ufeff|\n/.test(text)) return false;
  if (!text.includes(quote)) return true;
  const hasEscape = escape !== '' && text.includes(escape);
  return !hasEscape && !text.includes(quote + quote) && !/[^\S \t]/.test(text);
}
