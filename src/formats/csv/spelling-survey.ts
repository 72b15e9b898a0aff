/** Finding the columns of a file whose numbers or dates are not spelled as Spark expects. */
import { declaredSeparator } from '../../functions/csv/dialect.js';
import type { DataFile } from '../../syntax/snapshot.js';
import { type Field, isNumeric } from '../../types/data-type.js';
import type { ReadContext } from '../format.js';
import { WHOLE_FILE } from '../text/bytes.js';
import { detects, isPartFile, type Remark } from '../text/detection.js';
import type { Cells } from './cells.js';
import { cellNormalizer } from './columns.js';
import { DateColumn, findDates } from './date-order.js';
import { doubtOfMark, findNumbers, NumberColumn, numberRemarks } from './decimal-mark.js';
import type { CsvLayout } from './layout.js';
import { readCells } from './records.js';
import type { Spelling } from './spellings.js';

export interface FoundSpellings {
  /** For each stored column its spelling, where that is not Spark's. */
  readonly spellings: readonly (Spelling | undefined)[];
  readonly remarks: readonly Remark[];
}

/** More rows are read only while they could settle something. */
const SAMPLE_ROWS = 1000;
/** How far a file of semicolons is searched for its first decimal mark. */
const MOST_UNMARKED_ROWS = 1_000_000;
const DATE_OPTIONS = ['dateFormat', 'timestampFormat', 'timestampNTZFormat'];

/** A column of type VOID is one whose type is yet to be inferred. */
export async function surveySpellings(
  file: DataFile,
  layout: CsvLayout,
  fields: readonly Field[],
  context: ReadContext,
): Promise<FoundSpellings> {
  const { options } = context;
  const { separator } = layout.dialect;
  const declared = options.choice('decimalMark', [',', '.']);
  const isOpen = detects(context) && !isPartFile(file);
  const isInferred = ({ type }: Field) => type.kind === 'void';
  const respells = !fields.some(isInferred) || infersSpellings(layout, context);
  const seeksNumbers = declared !== undefined || (isOpen && options.text('locale') === undefined);
  const seeksDates = isOpen && respells && DATE_OPTIONS.every((name) => !options.text(name));
  const numbers = fields.map((field) =>
    seeksNumbers && (isInferred(field) || isNumeric(field.type))
      ? new NumberColumn(field)
      : undefined,
  );
  const dates = fields.map((field) =>
    seeksDates && /^(void|date|timestamp)/.test(field.type.kind)
      ? new DateColumn(field)
      : undefined,
  );

  const wantsMore = (rowCount: number): boolean => {
    if (findDates(dates).isOpen) return true;
    const { mark, doubtful, misleading } = findNumbers(numbers, separator, declared);
    if (mark || !numbers.some((column) => column?.isOpen)) return false;
    const isDisputed = misleading ?? (respells ? doubtful : undefined);
    return (isDisputed !== undefined || separator === ';') && rowCount < MOST_UNMARKED_ROWS;
  };
  if ([...numbers, ...dates].some(Boolean)) {
    const skipsHeader = layout.hasHeader;
    const request = { file, stretch: WHOLE_FILE, layout, width: fields.length, skipsHeader };
    await survey(readCells(request, context), { numbers, dates }, wantsMore, context);
  }

  const found = findNumbers(numbers, separator, declared);
  const { misleading } = found;
  // Where Spark would take 1.500 for 1.5 in a file of decimal commas, its reading is not sensible.
  const corrects = misleading && found.mark === ',' && options.flag('inferSpellings') !== false;
  if (!respells && !corrects) {
    return { spellings: [], remarks: misleading ? [doubtOfMark(misleading)] : [] };
  }
  const { spellings, remarks } = findDates(dates);
  return {
    spellings: spellings.map((spelling, at) => spelling ?? found.spellings[at]),
    remarks: [...(declared ? [] : numberRemarks(found)), ...remarks],
  };
}

/** Spark leaves `25/12/2024` a STRING, and queries count on that wherever it can read the file. */
function infersSpellings({ dialect, preambleLines }: CsvLayout, { options }: ReadContext): boolean {
  const isForeign = preambleLines > 0 || dialect.separator !== (declaredSeparator(options) ?? ',');
  const isAsked = options.flag('autoDetect') === true || options.text('decimalMark') !== undefined;
  return options.flag('inferSpellings') ?? (isForeign || isAsked);
}

interface Columns {
  readonly numbers: readonly (NumberColumn | undefined)[];
  readonly dates: readonly (DateColumn | undefined)[];
}

/** Shows the columns their cells, `SAMPLE_ROWS` rows at a time. */
async function survey(
  lots: AsyncIterable<Cells>,
  { numbers, dates }: Columns,
  wantsMore: (rowCount: number) => boolean,
  context: ReadContext,
): Promise<void> {
  const normalize = cellNormalizer(context);
  let rowCount = 0;
  for await (const cells of lots) {
    numbers.forEach((_, column) => normalize(cells, column));
    for (let row = 0; row < cells.rowCount; row++) {
      for (let column = 0; column < numbers.length; column++) {
        const [number, date] = [numbers[column], dates[column]];
        const isKnown = number?.pointOnly !== undefined;
        const showsNumber = number?.isOpen && !cells.isPlainNumber(column, row, isKnown);
        const field = showsNumber ? number.field : date?.isOpen ? date.field : undefined;
        const text = field ? cells.textAt(column, row) : null;
        if (!field || !text) continue;
        const cell = { text, line: cells.lines[row], column: field.name };
        if (showsNumber) number.add(cell);
        if (date?.isOpen) date.add(cell);
      }
      if (++rowCount % SAMPLE_ROWS === 0 && !wantsMore(rowCount)) return;
    }
  }
}
