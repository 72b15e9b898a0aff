/** Rows as CSV text, for `to_csv` and for the lines of a CSV file. */
import { viewOf } from '../../types/byte-view.js';
import { BIGINT, type DataType, isNested } from '../../types/data-type.js';
import { type Layout, type Printer, printerOf, type TypedPrinter } from '../../types/printer.js';
import { encodeUtf8 } from '../../types/utf8.js';
import type { Value } from '../../types/value.js';
import { valuesOf } from '../../vector/access.js';
import { vectorOf } from '../../vector/build.js';
import { flatten } from '../../vector/reshape.js';
import { type RowWriter, TextBuilder } from '../../vector/text-builder.js';
import type { FlatVector, Vector } from '../../vector/vector.js';
import { cellWriter } from '../records/cell-writer.js';
import { timeZoneOf } from '../records/datetimes.js';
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
 * `csvWriter` for whole columns of types that have no parts. Each field is written as it is, and taken
 * back if it turns out to need quotes or trimming.
 */
export function csvColumnWriter(
  types: readonly DataType[],
  context: RecordContext,
): (columns: readonly Vector[]) => RowWriter {
  const { options } = context;
  const separator = viewOf(encodeUtf8(dialectOf(options).separator));
  const field = fieldWriter(options);
  const marks = new Uint8Array(256);
  for (const mark of [...marksOf(options), quoteOf(options)]) marks[encodeUtf8(mark)[0]] = 1;
  const [comment] = encodeUtf8(options.character('comment') ?? '#');
  const quotesAll = options.flag('quoteAll') ?? false;
  const isPlain = ({ bytes, length }: TextBuilder, start: number): boolean => {
    if (quotesAll || start === length || bytes[start] === comment) return false;
    let found = +(bytes[start] <= 0x20) | +(bytes[length - 1] <= 0x20);
    for (let at = start; at < length; at++) found |= marks[bytes[at]];
    return found === 0;
  };
  const openers = types.map((type) => cellWriter(type.kind === 'time' ? BIGINT : type, context));
  const nulls = [field(null, true), field(null, false)];
  return (columns) => {
    const flat = columns.map((column) => inNanosecondsIfTime(flatten(column)));
    const writers = flat.map((column, at) => openers[at](column));
    const masks = flat.map(({ validity }) => validity);
    return (out, row) => {
      for (let at = 0; at < writers.length; at++) {
        if (at > 0) out.range(separator, 0, separator.byteLength);
        const [start, mask] = [out.length, masks[at]];
        if (mask !== null && mask[row] === 0) {
          out.text(nulls[Math.min(at, 1)]);
          continue;
        }
        writers[at](out, row);
        if (isPlain(out, start)) continue;
        const text = stringAt(out.view, start, out.length);
        out.length = start;
        out.text(field(text, at === 0));
      }
    };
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
