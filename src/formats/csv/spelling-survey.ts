/** Finding the columns whose numbers or dates are not spelled as Spark expects. */
import { fieldParser } from '../../functions/csv/reading.js';
import { shownPath } from '../../errors/secrets.js';
import type { DataFile } from '../../syntax/table.js';
import { warn } from '../../platform/index.js';
import { type DataType, DOUBLE, type Field, isNumeric, TIMESTAMP } from '../../types/data-type.js';
import type { ReadContext } from '../format.js';
import { detects, WHOLE_FILE } from '../text/decode.js';
import { cellNormalizer } from './columns.js';
import { readCells } from './records.js';
import { DATE_SPELLINGS, NUMBER_SPELLINGS, respell, type Spelling } from './spellings.js';
import type { Layout } from './tokenizer.js';

/** A CSV table's details: for each stored column its spelling, where that is not Spark's. */
export type Spellings = readonly (Spelling | undefined)[];

/** More rows are read only while a column can be taken in two ways. */
const SAMPLE_ROWS = 1000;
const DATE_OPTIONS = ['dateFormat', 'timestampFormat', 'timestampNTZFormat'];

/** A column of type VOID is one whose type is yet to be inferred. Warns of each that is ambiguous. */
export async function surveySpellings(
  file: DataFile,
  layout: Layout,
  fields: readonly Field[],
  context: ReadContext,
): Promise<Spellings> {
  const surveys = fields.map(({ type }) => new ColumnSurvey(type, context));
  if (!detects(context) || !surveys.some(({ isOpen }) => isOpen)) {
    return surveys.map(({ spelling }) => spelling);
  }
  const normalize = cellNormalizer(context);
  const skipsHeader = context.options.flag('header') ?? false;
  const request = { file, stretch: WHOLE_FILE, layout, width: fields.length, skipsHeader };
  let rowCount = 0;
  for await (const cells of readCells(request, context)) {
    surveys.forEach((survey, column) => {
      normalize(cells, column);
      for (let row = 0; row < cells.rowCount && survey.wantsRow(rowCount + row); row++) {
        const text = cells.textAt(column, row);
        if (text !== null) survey.add(text, cells.lines[row]);
      }
    });
    rowCount += cells.rowCount;
    if (rowCount >= SAMPLE_ROWS && !surveys.some(({ ambiguity }) => ambiguity)) break;
  }
  return surveys.map((survey, column) => {
    if (survey.ambiguity) warnOfAmbiguity(file, fields[column], survey.ambiguity);
    return survey.spelling;
  });
}

interface Ambiguity {
  readonly text: string;
  readonly line: number;
  readonly isDate: boolean;
}

function warnOfAmbiguity({ path }: DataFile, { name }: Field, { text, line, isDate }: Ambiguity) {
  const advice = isDate
    ? 'its day or its month first. Set the option dateFormat or timestampFormat, such as d/M/yyyy or M/d/yyyy'
    : 'a decimal comma or grouped thousands. Set the option decimalMark to a comma or a point';
  warn(
    `In the column \`${name}\`, '${text}' on line ${line} of ${shownPath(path)} could have ${advice}.`,
  );
}

/** Narrows the spellings that a column may be in to those that fit all of its values. */
class ColumnSurvey {
  private candidates: readonly Spelling[] = [];
  private readonly isStandard: (text: string) => boolean;
  private isAllStandard = true;
  private firstDisputed: Ambiguity | undefined;
  /** The spelling that the option `decimalMark` gives the column. */
  private readonly declared: Spelling | undefined;

  constructor(type: DataType, context: ReadContext) {
    const { options } = context;
    const isUnknown = type.kind === 'void';
    const mark = options.choice('decimalMark', [',', '.']);
    const [holdsNumbers, holdsDates] = [isNumeric(type), /^(date|timestamp)/.test(type.kind)];
    if (holdsNumbers || isUnknown) {
      if (mark !== undefined) this.declared = NUMBER_SPELLINGS[mark === ',' ? 0 : 1];
      else if (options.text('locale') === undefined) this.candidates = NUMBER_SPELLINGS;
    }
    if (
      (holdsDates || isUnknown) &&
      DATE_OPTIONS.every((name) => options.text(name) === undefined)
    ) {
      this.candidates = [...this.candidates, ...DATE_SPELLINGS];
    }
    const parse = fieldParser(holdsDates ? TIMESTAMP : DOUBLE, context);
    // Spark reads a DECIMAL with grouped thousands, which is sensible.
    const isGrouped = (text: string) => respell(text, 'grouped thousands') !== undefined;
    this.isStandard = (text) =>
      parse(text) !== undefined || (type.kind === 'decimal' && isGrouped(text));
  }

  get isOpen(): boolean {
    return this.candidates.length > 0;
  }

  get ambiguity(): Ambiguity | undefined {
    return this.candidates.length > 1 && !this.isAllStandard ? this.firstDisputed : undefined;
  }

  get spelling(): Spelling | undefined {
    const found = this.isAllStandard || this.ambiguity ? undefined : this.candidates.at(0);
    return found ?? this.declared;
  }

  wantsRow(row: number): boolean {
    return this.isOpen && (row < SAMPLE_ROWS || this.ambiguity !== undefined);
  }

  add(text: string, line: number): void {
    this.isAllStandard &&= this.isStandard(text);
    this.candidates = this.candidates.filter((spelling) => respell(text, spelling) !== undefined);
    if (new Set(this.candidates.map((spelling) => respell(text, spelling))).size < 2) return;
    this.firstDisputed ??= { text, line, isDate: this.candidates.includes('day first') };
  }
}
