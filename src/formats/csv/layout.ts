/** Finding how a file is laid out, where the options leave that open. */
import { type Dialect, dialectOf } from '../../functions/csv/dialect.js';
import { splitRecord } from '../../functions/csv/fields.js';
import type { DataFile } from '../../syntax/table.js';
import type { ReadContext } from '../format.js';
import { detects } from '../text/decode.js';
import { firstLines, isBlank, type Line, lineSeparatorOf } from '../text/lines.js';
import { respell } from './spellings.js';
import { type CsvRecord, type Layout, Tokenizer } from './tokenizer.js';

const SAMPLE_LINES = 40;
const MOST_TITLE_LINES = 5;
const COMMON_SEPARATORS = [',', ';', '\t', '|'];

/** Where one column is expected, the file is searched for neither a separator nor a title. */
export async function layoutOf(
  file: DataFile,
  context: ReadContext,
  expectsOneColumn = false,
): Promise<Layout> {
  const { options } = context;
  const comment = options.character('comment') ?? '';
  const isData = (line: Line) => !isBlank(line) && !line.text.startsWith(comment || '\n');
  const head = await firstLines(file, context, SAMPLE_LINES, isData);
  const plain: Layout = {
    dialect: dialectOf(options),
    comment,
    multiLine: options.flag('multiLine'),
    ownEnding: lineSeparatorOf(options) === undefined ? head.at(0)?.ending : undefined,
    preambleLines: 0,
  };
  if (!detects(context)) return literalLayout(plain, context);

  const announced = /^"?sep=(.)"?$/i.exec(head.at(0)?.text ?? '')?.[1];
  const preambleLines = announced === undefined ? 0 : 1;
  const dialects = (announced === undefined ? COMMON_SEPARATORS : [announced]).map((separator) =>
    dialectOf(options, separator),
  );
  const usual = { ...plain, dialect: dialects[0], preambleLines };
  if (expectsOneColumn) return usual;
  const samples = dialects.map((dialect) => ({
    dialect,
    records: recordsOf(head.slice(preambleLines), { ...plain, dialect }),
  }));
  // A first line that matches the second is no title, whatever other separators the cells hold.
  const startsAsTable = evenness({ records: samples[0].records.slice(0, 2) }) === 1;
  for (const { dialect, records } of startsAsTable ? samples.slice(0, 1) : samples) {
    const header = options.flag('header') ? headerUnderTitle(records) : undefined;
    if (header) return { ...usual, dialect, preambleLines: header.line - 1, hasTitle: true };
  }
  return { ...usual, dialect: bestDialect(samples) ?? usual.dialect };
}

function literalLayout(layout: Layout, { options }: ReadContext): Layout {
  const { dialect, multiLine = false } = layout;
  const doublesQuotes = options.character('escape') === dialect.quote;
  return { ...layout, multiLine, dialect: { ...dialect, doublesQuotes } };
}

/** Whether a line, if it starts a record, leaves a quote open. */
export function opensQuote(text: string, dialect: Dialect): boolean {
  return text.includes(dialect.quote) && splitRecord(text, dialect).quoting === 'open';
}

/** A record that the sample cuts short is left out. */
function recordsOf(lines: readonly Line[], layout: Layout): CsvRecord[] {
  const tokenizer = new Tokenizer(layout);
  return lines.flatMap((line) => tokenizer.push(line));
}

interface Sample {
  readonly dialect: Dialect;
  readonly records: readonly CsvRecord[];
}

/** The share of the records that have as many fields as the first, if that has several. */
function evenness({ records }: Pick<Sample, 'records'>): number {
  const width = records.at(0)?.fields.length ?? 0;
  const even = records.filter(({ fields }) => fields.length === width);
  return width > 1 ? even.length / records.length : 0;
}

/**
 * Where the first line has commas, Spark's reading stands even if rows are ragged, unless another
 * separator gives an even table with more columns, as in `name;price, net;tax`.
 */
function bestDialect([usual, ...others]: readonly Sample[]): Dialect | undefined {
  const widthOf = ({ records }: Sample) => records.at(0)?.fields.length ?? 0;
  if (evenness(usual) === 1) return (others.find(hasDecimalCommas) ?? usual).dialect;
  const hasCommas = widthOf(usual) > 1;
  const isConvincing = (sample: Sample) =>
    hasCommas ? evenness(sample) === 1 && widthOf(sample) > widthOf(usual) : evenness(sample) > 0.7;
  return others.find(isConvincing)?.dialect;
}

/** An even table in whose rows each comma is inside a number, as in `Oslo;1,5`. */
function hasDecimalCommas(sample: Sample): boolean {
  const cells = sample.records.slice(1).flatMap(({ fields }) => fields);
  const isExplained = (cell: string | null) =>
    !cell?.includes(',') || respell(cell, 'decimal comma') !== undefined;
  return cells.length > 0 && evenness(sample) === 1 && cells.every(isExplained);
}

/** Lines with only a first cell, above a full row of names, above even rows that hold numbers. */
function headerUnderTitle(records: readonly CsvRecord[]): CsvRecord | undefined {
  const isEmpty = (field: string | null) => field === null || field.trim() === '';
  const isNumeric = (field: string | null) => /^\s*[+-]?\d[\d\s.,:/T-]*$/.test(field ?? '');
  const at = records.findIndex(({ fields }) => !fields.slice(1).every(isEmpty));
  if (at < 1 || at > MOST_TITLE_LINES) return undefined;
  const [header, ...rows] = records.slice(at);
  const isHeader = !header.fields.some((field) => isEmpty(field) || isNumeric(field));
  const isSetOff = header.line > records[at - 1].line + 1 || records[at - 1].fields.every(isEmpty);
  const isTable = isSetOff || rows.some(({ fields }) => fields.some(isNumeric));
  return isHeader && isTable && evenness({ records: [header, ...rows] }) > 0.7 ? header : undefined;
}
