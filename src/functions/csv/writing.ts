/** Rows as CSV text, for `to_csv` and for the lines of a CSV file. */
import { type DataType, isNested } from '../../types/data-type.js';
import { type Layout, type Printer, printerOf, type TypedPrinter } from '../../types/printer.js';
import type { Value } from '../../types/value.js';
import { timeZoneOf } from '../records/datetimes.js';
import type { OptionReader, RecordContext } from '../records/options.js';
import { scalarWriter } from '../records/scalar-writer.js';
import { dialectOf } from './dialect.js';

/** Stands for a NULL inside a nested value, where the option `nullValue` is not set. */
const NOTHING = '\udfff';

/** The text has no line ending. A header is a row of strings. */
export function csvWriter(
  types: readonly DataType[],
  context: RecordContext,
): (row: readonly Value[]) => string {
  const { separator } = dialectOf(context.options);
  const printers = types.map((type) => fieldPrinter(type, context));
  const field = fieldWriter(context.options);
  return (row) =>
    printers
      .map((print, at) => field(row[at] === null ? null : print(row[at]), at === 0))
      .join(separator);
}

function spaced(text: string): string {
  return text === NOTHING ? '' : ` ${text}`;
}

function listed(texts: readonly string[]): string {
  return texts.map(spaced).join().replace(/^ /, '');
}

const LAYOUT: Layout = {
  array: (elements) => `[${listed(elements)}]`,
  map: (keys, values) => `{${listed(keys.map((key, at) => `${key} ->${spaced(values[at])}`))}}`,
  struct: (_, values) => `{${listed(values)}}`,
};

function fieldPrinter(type: DataType, context: RecordContext): Printer {
  const override = (inner: DataType): TypedPrinter | undefined => {
    // Spark writes a time as its count of nanoseconds.
    if (inner.kind === 'time') return (micros: number) => String(micros * 1000);
    return isNested(inner) ? undefined : scalarWriter(inner, context);
  };
  const innerNull = context.options.text('nullValue') ?? NOTHING;
  return printerOf(type, { timeZone: timeZoneOf(context), innerNull, layout: LAYOUT, override });
}

function fieldWriter(options: OptionReader): (text: string | null, isFirst: boolean) => string {
  const { separator } = dialectOf(options);
  // With no quote, Spark encloses fields in NUL characters.
  const quote = options.character('quote') === '' ? '\0' : (options.character('quote') ?? '"');
  const enclose = encloser(quote, options);
  const quotesAll = options.flag('quoteAll') ?? false;
  const marks = [separator, '\n', '\r', options.text('lineSep') ?? '\n'];
  if (options.flag('escapeQuotes') ?? true) marks.push(quote);
  const comment = options.character('comment') ?? '#';
  const trim = trimmer(options);
  const guard = (text: string, isFirst: boolean): string =>
    quotesAll ||
    text.startsWith(quote) ||
    (isFirst && text.charAt(0) === comment && comment !== '') ||
    marks.some((mark) => text.includes(mark))
      ? enclose(text)
      : text;
  const nullValue = options.text('nullValue') ?? '';
  const emptyValue = options.text('emptyValue') ?? '""';
  const isQuoted =
    emptyValue.length > 1 && emptyValue.startsWith(quote) && emptyValue.endsWith(quote);
  return (text, isFirst) => {
    if (text === null) return guard(nullValue, isFirst);
    const trimmed = trim(text);
    if (trimmed !== '') return guard(trimmed, isFirst);
    return isQuoted ? emptyValue : guard(emptyValue, isFirst);
  };
}

function encloser(quote: string, options: OptionReader): (text: string) => string {
  const escape = options.character('escape') ?? '\\';
  const escapeOfEscape = options.character('charToEscapeQuoteEscaping') ?? escape;
  return (text) => {
    let escaped = '';
    for (const character of text) {
      if (character === quote) escaped += escape;
      else if (character === escape) escaped += escapeOfEscape;
      escaped += character;
    }
    return quote + escaped + quote;
  };
}

/** Unlike its reader, Spark's writer trims by default. */
function trimmer(options: OptionReader): (text: string) => string {
  const trimsStart = options.flag('ignoreLeadingWhiteSpace') ?? true;
  const trimsEnd = options.flag('ignoreTrailingWhiteSpace') ?? true;
  return (text) => {
    let [start, end] = [0, text.length];
    while (trimsStart && start < end && text[start] <= ' ') start++;
    while (trimsEnd && end > start && text[end - 1] <= ' ') end--;
    return text.slice(start, end);
  };
}
