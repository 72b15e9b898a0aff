import { corruptColumnOf, describeMismatch } from '../../functions/records/malformed.js';
import { foldName, setting } from '../../settings/settings.js';
import { type Field, STRING, type StructType } from '../../types/data-type.js';
import { type Batch, sequence } from '../../vector/batch.js';
import { vectorOf } from '../../vector/build.js';
import { takeRows } from '../../vector/reshape.js';
import { constantVector } from '../../vector/vector.js';
import type { MorselScan, ReadContext } from '../format.js';
import type { Stretch } from '../text/bytes.js';
import { isPartFile, type Remark } from '../text/detection.js';
import { MalformedTally } from '../text/malformed.js';
import type { Cells } from './cells.js';
import { cellNormalizer, columnReader } from './columns.js';
import { csvDetailsOf, type FileReading, readingOf } from './file-reading.js';
import { readCells } from './records.js';
import type { Spelling } from './spellings.js';
import type { CsvRecord } from './tokenizer.js';

/** The stretches of a divided file carry the decision that was made for it. */
export interface CsvPart extends Stretch {
  readonly reading?: FileReading;
}

/** What is wrong with each malformed record of some cells, by its row. */
type Problems = Map<number, string>;

const EMPTY_ROWS: Remark = {
  option: 'autoDetect',
  text: 'lines of nothing but separators, as a spreadsheet saves empty rows, are rows of NULLs',
};

/** The columns that the files hold: all but the one for corrupt records. */
export function storedFields({ fields }: StructType, context: ReadContext): Field[] {
  return fields.filter(({ name }) => name !== corruptColumnOf(context));
}

/** Reads a file's fields by position, whatever its header calls them. */
export async function* readCsv(
  scan: MorselScan<CsvPart>,
  context: ReadContext,
): AsyncGenerator<Batch> {
  const { file, part: stretch, schema, ordinals } = scan;
  const isAutomatic = context.options.flag('autoDetect') === true && !isPartFile(file);
  const tally = new MalformedTally(scan, context, csvDetailsOf(context).remarked);
  const stored = storedFields(schema, context);
  const wanted = ordinals.map((ordinal) => schema.fields[ordinal]);
  const { layout, spellings, remarks } =
    stretch.reading ?? (await readingOf(file, stored, context));
  remarks.forEach(tally.remark);
  const skipsHeader = layout.hasHeader;
  const onHeader = (header: CsvRecord) => checkHeader(header, stored, context, tally.remark);
  const readers = wanted.map((field) =>
    fieldReader(field, stored.indexOf(field), spellings, context),
  );
  // Spark looks only at the columns that a query needs, and counts fields only if it needs all.
  const countsFields = !prunes(context) || stored.every((field) => wanted.includes(field));
  const width = Math.max(0, ...wanted.map((field) => stored.indexOf(field) + 1));

  const request = { file, stretch, layout, width, skipsHeader, onHeader, onRemark: tally.remark };
  for await (const cells of readCells(request, context)) {
    const { rowCount } = cells;
    if (isAutomatic && hasEmptyRow(cells)) tally.remark(EMPTY_ROWS);
    const problems: Problems = countsFields
      ? miscounts(cells, stored.length)
      : new Map<number, string>();
    const columns = readers.map((read) => read(cells, problems));
    for (const [row, problem] of problems) tally.add(cells.lines[row], problem);
    await tally.settle();
    if (problems.size > 0 && tally.mode === 'DROPMALFORMED') {
      const kept = sequence(rowCount).filter((row) => !problems.has(row));
      if (kept.length > 0) yield takeRows({ columns, rowCount }, kept);
      continue;
    }
    if (problems.size > 0 && tally.corruptPosition >= 0) {
      const textAt = (row: number) => (problems.has(row) ? cells.recordText(row) : null);
      columns[tally.corruptPosition] = vectorOf(STRING, Array.from(sequence(rowCount), textAt));
    }
    yield { columns, rowCount };
  }
}

function prunes({ options, settings }: ReadContext): boolean {
  const isEnabled = setting(settings, 'spark.sql.csv.parser.columnPruning.enabled');
  return options.flag('columnPruning') ?? (isEnabled && options.flag('multiLine') !== true);
}

/** The corrupt-record column is at no `column`, and starts out NULL. */
function fieldReader(
  field: Field,
  column: number,
  spellings: readonly (Spelling | undefined)[],
  context: ReadContext,
) {
  if (column < 0) return ({ rowCount }: Cells) => constantVector(field.type, null, rowCount);
  // A column that inference found to be text after all keeps its spelling.
  const normalize = cellNormalizer(
    context,
    field.type.kind === 'string' ? undefined : spellings[column],
  );
  const read = columnReader(field.type, context);
  return (cells: Cells, problems: Problems) => {
    normalize(cells, column);
    return read(cells, column, (row, text) => {
      if (!problems.has(row)) problems.set(row, describeMismatch(`'${text}'`, field));
    });
  };
}

function miscounts({ rowCount, fieldCounts }: Cells, expected: number): Problems {
  const problems: Problems = new Map();
  for (let row = 0; row < rowCount; row++) {
    if (fieldCounts[row] === expected) continue;
    problems.set(row, `it has ${fieldCounts[row]} fields, and the schema has ${expected}`);
  }
  return problems;
}

function hasEmptyRow({ rowCount, fieldCounts, extents }: Cells): boolean {
  const isEmpty = (count: number, row: number) =>
    extents[2 * row + 1] - extents[2 * row] === count - 1;
  return fieldCounts.subarray(0, rowCount).some(isEmpty);
}

/** Files of one table may have their columns in different orders, which Spark only logs. */
function checkHeader(
  { fields }: CsvRecord,
  stored: readonly Field[],
  context: ReadContext,
  onRemark: (remark: Remark) => void,
): void {
  const fold = (name: string | null) => foldName(name ?? '', context.settings);
  const differsFrom = (names: readonly (string | null)[]) =>
    fields.length !== names.length || fields.some((name, at) => fold(name) !== fold(names[at]));
  const names = stored.map(({ name }) => name);
  if (context.options.flag('enforceSchema') === false && differsFrom(names)) {
    throw new Error(`its header has ${fields.join(', ')}, and the schema has ${names.join(', ')}`);
  }
  const { firstFields } = csvDetailsOf(context);
  if (!firstFields || !differsFrom(firstFields)) return;
  const text =
    `the header is not that of the first file, and its columns are taken by position as ` +
    `${names.join(', ')}: to stop at such a file, set the option enforceSchema to false`;
  onRemark({ option: 'enforceSchema', text });
}
