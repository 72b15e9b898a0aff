/** Finding how a file is laid out, where the options leave that open. */
import { declaredSeparator } from '../../functions/csv/dialect.js';
import type { DataFile } from '../../syntax/snapshot.js';
import type { DataType } from '../../types/data-type.js';
import type { ReadContext } from '../format.js';
import { detects, isPartFile, type Remark } from '../text/detection.js';
import { firstLines, isBlank, type Line, lineSeparatorOf } from '../text/lines.js';
import { headerUnderTitle, startsWithData } from './header.js';
import { declaredLayout, type FoundLayout, type CsvLayout, withDialect } from './layout.js';
import { findQuoting } from './quoting.js';
import { evenness, findSeparator, MOSTLY, OTHER_SEPARATORS, separatorRemark } from './separator.js';
import { sampleRecords } from './tokenizer.js';

const SAMPLE_LINES = 1000;
const SAMPLE_CHARACTERS = 256 * 1024;
/** The lines that show the separator and the header. */
const HEAD_LINES = 50;

/** Each step starts from the layout that the one before it found. */
type Step = (layout: CsvLayout) => FoundLayout | undefined;

/** `types` are those of a given schema. */
export async function findLayout(
  file: DataFile,
  types: readonly DataType[] | undefined,
  context: ReadContext,
): Promise<FoundLayout> {
  const { options } = context;
  let layout = declaredLayout(context);
  const isForeign = detects(context) && !isPartFile(file);
  const isAutomatic = detects(context) && options.flag('autoDetect') === true;
  if (!isForeign && !isAutomatic && !layout.multiLine) return { layout, remarks: [] };

  const lines = await sampleOf(file, layout, context);
  const head = lines.slice(0, lines.findIndex((line) => isData(line, layout)) + HEAD_LINES);
  if (layout.multiLine && lineSeparatorOf(options) === undefined) {
    layout = { ...layout, ownEnding: lines.at(0)?.ending };
  }
  const isSeparatorOpen = declaredSeparator(options) === undefined;
  const isUnset = (name: string) => isAutomatic && options.flag(name) === undefined;
  const steps: (Step | false)[] = [
    isForeign && ((soFar) => findTable(head, soFar, isSeparatorOpen, types)),
    isForeign && isUnset('ignoreLeadingWhiteSpace') && ((soFar) => findPadding(head, soFar)),
    isForeign && ((soFar) => findQuoting(lines, soFar)),
    isUnset('header') && ((soFar) => findHeader(head, soFar, file)),
  ];
  const remarks: Remark[] = [];
  for (const step of steps) {
    const found = step ? step(layout) : undefined;
    layout = found?.layout ?? layout;
    remarks.push(...(found?.remarks ?? []));
  }
  return { layout, remarks };
}

function isData(line: Line, { comment }: CsvLayout): boolean {
  return !isBlank(line) && (comment === '' || !line.text.startsWith(comment));
}

function sampleOf(file: DataFile, layout: CsvLayout, context: ReadContext): Promise<Line[]> {
  let [count, characters] = [0, 0];
  return firstLines(file, context, (line) => {
    if (!isData(line, layout)) return false;
    characters += line.text.length;
    return ++count === SAMPLE_LINES || (count >= HEAD_LINES && characters > SAMPLE_CHARACTERS);
  });
}

/** Finds the separator, and where the table starts. One expected column needs neither. */
function findTable(
  head: readonly Line[],
  layout: CsvLayout,
  isSeparatorOpen: boolean,
  types: readonly DataType[] | undefined,
): FoundLayout | undefined {
  const announced = /^"?sep=(.)"?$/i.exec(head.at(0)?.text ?? '')?.[1];
  if (announced !== undefined) {
    const separator = isSeparatorOpen ? announced : layout.dialect.separator;
    const below = { ...withDialect(layout, { separator }), preambleLines: 1 };
    const found = findTitle(head, [below], types) ?? { layout: below, remarks: [skipped(1)] };
    return withSeparatorRemark(found, layout);
  }
  if (types?.length === 1) return undefined;
  // A first line that matches the second is no title, whatever other separators the cells hold.
  const startsAsTable = evenness(sampleRecords(head, layout).slice(0, 2)) === 1;
  const others = isSeparatorOpen && !startsAsTable ? OTHER_SEPARATORS : [];
  const layouts = [layout, ...others.map((separator) => withDialect(layout, { separator }))];
  const titled = findTitle(head, layouts, types);
  if (titled) return withSeparatorRemark(titled, layout);
  return isSeparatorOpen ? findSeparator(head, layout, types) : undefined;
}

/** The first of the layouts in which a title stands above an even table. */
function findTitle(
  head: readonly Line[],
  layouts: readonly CsvLayout[],
  types: readonly DataType[] | undefined,
): FoundLayout | undefined {
  for (const layout of layouts.filter(({ hasHeader }) => hasHeader)) {
    const records = sampleRecords(head, layout);
    const at = headerUnderTitle(records);
    if (at === undefined || evenness(records.slice(at)) <= MOSTLY) continue;
    if (types && records[at].fields.length < types.length) continue;
    const preambleLines = records[at].line - 1;
    return { layout: { ...layout, preambleLines }, remarks: [skipped(preambleLines)] };
  }
  return undefined;
}

function skipped(lineCount: number): Remark {
  const text =
    `the table is taken to start on line ${lineCount + 1}, under a title ` +
    '(Spark reads that as rows, and so does Kindling with kindling.csv.detect=false)';
  return { option: 'kindling.csv.detect', text };
}

function withSeparatorRemark(found: FoundLayout, before: CsvLayout): FoundLayout {
  const { separator } = found.layout.dialect;
  if (separator === before.dialect.separator) return found;
  return { ...found, remarks: [...found.remarks, separatorRemark(separator)] };
}

/** A space after each separator of the first record, or of all the others, is no part of a field. */
function findPadding(head: readonly Line[], layout: CsvLayout): FoundLayout | undefined {
  const rows = sampleRecords(head, layout).map(({ fields }) => fields.slice(1));
  const isPadded = (fields: readonly (string | null)[]) =>
    fields.some(Boolean) && fields.every((field) => field?.startsWith(' ') ?? true);
  if (!isPadded(rows.at(0) ?? []) && !isPadded(rows.slice(1).flat())) return undefined;
  const text = 'a space follows each separator';
  return {
    layout: withDialect(layout, { trimsStart: true }),
    remarks: [{ option: 'ignoreLeadingWhiteSpace', value: 'true', text }],
  };
}

function findHeader(head: readonly Line[], layout: CsvLayout, file: DataFile): FoundLayout {
  const isData = startsWithData(sampleRecords(head, layout).map(({ fields }) => fields));
  if (isData) {
    const text = 'the first line looks like data, so the columns are named _c0, _c1 and so on';
    return { layout: { ...layout, hasHeader: false }, remarks: [{ option: 'header', text }] };
  }
  // People write a header, but Spark does so only when it is asked to.
  const isInDoubt = isData === undefined && isPartFile(file) && head.length > 0;
  const text = 'the first line is taken for names: if it is data, set the option header to false';
  return { layout, remarks: isInDoubt ? [{ option: 'header', text }] : [] };
}
