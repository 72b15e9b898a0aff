/** Rows as CSV text, for `to_csv` and for the lines of a CSV file. */
import { BIGINT, type DataType, isIntegral, isNested } from '../../types/data-type.js';
import { type Layout, type Printer, printerOf, type TypedPrinter } from '../../types/printer.js';
import { encodeUtf8 } from '../../types/utf8.js';
import type { Value } from '../../types/value.js';
import { valuesOf } from '../../vector/access.js';
import { vectorOf } from '../../vector/build.js';
import { flatten } from '../../vector/reshape.js';
import { type RowWriter, TextBuilder } from '../../vector/text-builder.js';
import type { FlatVector, Vector } from '../../vector/vector.js';
import { cellWriter } from '../records/cell-writer.js';
import { declaredPattern, timeZoneOf } from '../records/datetimes.js';
import type { OptionReader, RecordContext } from '../records/options.js';
import { scalarWriter } from '../records/scalar-writer.js';
import { stringAt } from '../string/vectors.js';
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

/**
 * `csvWriter` for whole columns of types that have no parts. Each field is written as it is, and
 * mended if it turns out to need quotes or trimming.
 */
export function csvColumnWriter(
  types: readonly DataType[],
  context: RecordContext,
): (columns: readonly Vector[]) => RowWriter {
  const { options } = context;
  const separator = encodeUtf8(dialectOf(options).separator);
  const field = fieldWriter(options);
  const { mend, isPlainIn } = fieldMender(options, field);
  const openers = types.map((type) => cellWriter(type.kind === 'time' ? BIGINT : type, context));
  const arePlain = types.map((type) => {
    const alphabet = alphabetOf(type, context);
    return alphabet !== undefined && isPlainIn(encodeUtf8(alphabet));
  });
  const nulls = [field(null, true), field(null, false)];
  return (columns) => {
    const flat = columns.map((column) => inNanosecondsIfTime(flatten(column)));
    const writers = flat.map((column, at) => openers[at](column));
    const masks = flat.map(({ validity }) => validity);
    return (out, row) => {
      for (let at = 0; at < writers.length; at++) {
        for (let byte = 0; at > 0 && byte < separator.length; byte++) out.byte(separator[byte]);
        const start = out.length;
        const mask = masks[at];
        if (mask !== null && mask[row] === 0) {
          out.text(nulls[Math.min(at, 1)]);
          continue;
        }
        writers[at](out, row);
        if (!arePlain[at]) mend(out, start, at === 0);
      }
    };
  };
}

/** All the characters that a type's text may have, where those are few. */
function alphabetOf(type: DataType, context: RecordContext): string | undefined {
  if (isIntegral(type) || type.kind === 'decimal') return '0123456789+-.E';
  const isPlainDate = type.kind === 'date' && declaredPattern('date', context) === undefined;
  return isPlainDate ? '0123456789+-' : undefined;
}

// What a byte may mean for the field that has it.
const NEEDS_QUOTES = 1;
const NEEDS_CARE = 2;

/** Trims and quotes a field where it has been written. The unusual ones go through `field`. */
function fieldMender(options: OptionReader, field: ReturnType<typeof fieldWriter>) {
  const quote = quoteOf(options);
  const meanings = new Uint8Array(256);
  for (const mark of marksOf(options)) {
    const bytes = encodeUtf8(mark);
    meanings[bytes[0]] |= bytes.length === 1 ? NEEDS_QUOTES : NEEDS_CARE;
  }
  const escape = options.character('escape') ?? '\\';
  for (const mark of [quote, escape]) if (mark !== '') meanings[encodeUtf8(mark)[0]] |= NEEDS_CARE;
  const [comment] = encodeUtf8(options.character('comment') ?? '#');
  const isUsual = encodeUtf8(quote).length === 1 && escape !== '';
  const always = (options.flag('quoteAll') ? NEEDS_QUOTES : 0) | (isUsual ? 0 : NEEDS_CARE);
  const [trimsStart, trimsEnd] = trimmedEndsOf(options);
  const meaningOf = (bytes: Uint8Array, start: number, end: number) => {
    let found = always;
    for (let at = start; at < end; at++) found |= meanings[bytes[at]];
    return found;
  };
  return {
    isPlainIn: (alphabet: Uint8Array) =>
      meaningOf(alphabet, 0, alphabet.length) === 0 && !alphabet.includes(comment),
    mend: (out: TextBuilder, start: number, isFirst: boolean): void => {
      out.reserve(2);
      const { bytes } = out;
      let [from, to] = [start, out.length];
      while (trimsStart && from < to && bytes[from] <= 0x20) from++;
      while (trimsEnd && from < to && bytes[to - 1] <= 0x20) to--;
      const found =
        from === to || bytes[from] === comment ? NEEDS_CARE : meaningOf(bytes, from, to);
      if (found >= NEEDS_CARE) {
        const text = stringAt(out.view, start, out.length);
        out.length = start;
        return out.text(field(text, isFirst));
      }
      const quotes = +(found === NEEDS_QUOTES);
      if (from !== start + quotes) bytes.copyWithin(start + quotes, from, to);
      out.length = start + to - from + 2 * quotes;
      if (quotes) bytes[start] = bytes[out.length - 1] = quote.charCodeAt(0);
    },
  };
}

function inNanosecondsIfTime(vector: FlatVector): FlatVector {
  if (vector.type.kind !== 'time') return vector;
  return vectorOf(
    BIGINT,
    valuesOf(vector).map((micros) => micros && Number(micros) * 1000),
  );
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
  const quote = quoteOf(options);
  const enclose = encloser(quote, options);
  const quotesAll = options.flag('quoteAll') ?? false;
  const marks = marksOf(options);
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

/** With no quote, Spark encloses fields in NUL characters. */
function quoteOf(options: OptionReader): string {
  return options.character('quote') === '' ? '\0' : (options.character('quote') ?? '"');
}

/** A field that holds one of these is quoted. */
function marksOf(options: OptionReader): string[] {
  const marks = [dialectOf(options).separator, '\n', '\r', options.text('lineSep') ?? '\n'];
  return (options.flag('escapeQuotes') ?? true) ? [...marks, quoteOf(options)] : marks;
}

function encloser(quote: string, options: OptionReader): (text: string) => string {
  const escape = options.character('escape') ?? '\\';
  const escapeOfEscape = options.character('charToEscapeQuoteEscaping') ?? escape;
  return (text) => {
    if (!text.includes(quote) && !text.includes(escape)) return quote + text + quote;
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
function trimmedEndsOf(options: OptionReader): boolean[] {
  return ['ignoreLeadingWhiteSpace', 'ignoreTrailingWhiteSpace'].map(
    (name) => options.flag(name) ?? true,
  );
}

function trimmer(options: OptionReader): (text: string) => string {
  const [trimsStart, trimsEnd] = trimmedEndsOf(options);
  return (text) => {
    let [start, end] = [0, text.length];
    while (trimsStart && start < end && text[start] <= ' ') start++;
    while (trimsEnd && end > start && text[end - 1] <= ' ') end--;
    return text.slice(start, end);
  };
}
