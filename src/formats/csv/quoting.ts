/** Finding how a file escapes its quotes, and whether they hold line breaks. */
import { splitRecord } from '../../functions/csv/fields.js';
import type { Remark } from '../text/detection.js';
import type { Line } from '../text/lines.js';
import type { FoundLayout, CsvLayout } from './layout.js';
import { type CsvRecord, dialectsOf, sampleRecords, withOtherEscape } from './tokenizer.js';

export function findQuoting(lines: readonly Line[], given: CsvLayout): FoundLayout {
  if (!lines.some(({ text }) => text.includes(given.dialect.quote))) {
    return { layout: given, remarks: [] };
  }
  const records = sampleRecords(lines, given);
  const doubled = withOtherEscape(given.dialect);
  const needsDoubling = ({ dialect }: CsvRecord) => given.detectsEscape && dialect?.doublesQuotes;
  const needsBackslash = ({ dialect, text }: CsvRecord) =>
    dialect === given.dialect && splitRecord(text, doubled).hasStray;
  const doubles = records.some(needsDoubling) && !records.some(needsBackslash);
  const layout = doubles ? { ...given, dialect: doubled } : given;

  const joined = given.multiLine === undefined ? records.filter(isJoined) : [];
  const width = records.at(0)?.fields.length ?? 0;
  const swallowsRows = ({ line, lineCount }: CsvRecord) =>
    lineCount > 2 &&
    width > 1 &&
    lines
      .slice(line - 1, line - 1 + lineCount)
      .every(({ text }) => splitRecord(text, layout.dialect).fields.length === width);
  if (joined.length === 0 || !joined.every(swallowsRows)) {
    return { layout, remarks: records.flatMap((record) => quotingRemarks(record, given)) };
  }
  const apart = { ...layout, multiLine: false };
  const [{ line, lineCount }] = joined;
  const text =
    `lines ${line} to ${line + lineCount - 1} are read as rows with stray quotes, ` +
    'but are one row if you set the option multiLine to true';
  const others = sampleRecords(lines, apart).flatMap((record) => quotingRemarks(record, apart));
  return { layout: apart, remarks: [...others, { option: 'multiLine', text }] };
}

function isJoined({ lineCount }: CsvRecord): boolean {
  return lineCount > 1;
}

/** How a record was split otherwise than Spark would split it. */
export function quotingRemarks(record: CsvRecord, layout: CsvLayout): Remark[] {
  const remarks: Remark[] = [];
  const { dialect } = record;
  if (layout.detectsEscape && dialect?.doublesQuotes && record.text.includes(dialect.quote)) {
    const text = 'a quote inside quotes is doubled, and a backslash escapes nothing';
    remarks.push({ option: 'escape', value: dialect.quote, text });
  }
  if (layout.multiLine === undefined && isJoined(record)) {
    remarks.push({ option: 'multiLine', value: 'true', text: 'quotes hold line breaks' });
  }
  return remarks;
}

/** Whether a line, if it starts a record, may leave a quote open. */
export function opensQuote(text: string, layout: CsvLayout): boolean {
  return (
    text.includes(layout.dialect.quote) &&
    dialectsOf(layout).some((dialect) => splitRecord(text, dialect).isOpen)
  );
}
