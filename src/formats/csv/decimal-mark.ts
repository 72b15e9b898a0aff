/** Finding a file's decimal mark, from all its columns of numbers. */
import { parseDouble } from '../../types/float-text.js';
import type { Field } from '../../types/data-type.js';
import type { Remark } from '../text/detection.js';
import { type Cell, describeCell, type NumberSpelling, respell } from './spellings.js';

export type DecimalMark = ',' | '.';

export interface FoundNumbers {
  readonly mark: DecimalMark | undefined;
  readonly spellings: readonly (NumberSpelling | undefined)[];
  /** Cells that Spark takes for a number, though perhaps for the wrong one, as `1.500`. */
  readonly misleading: Cell | undefined;
  /** A cell whose reading the file leaves open. */
  readonly doubtful: Cell | undefined;
}

const IP_ADDRESS = /^((25[0-5]|2[0-4]\d|1?\d?\d)(\.|$)){4}$/;
/** No list of whole numbers is written like `1.234,5`, `0,5` or `1,05`. */
const UNLIKE_A_LIST = /\d\D\d{3},|^-?0,|,0/;

/** What the cells of one column show. A column of type VOID is one whose type is yet to be inferred. */
export class NumberColumn {
  /** Whether the column may hold numbers. */
  isOpen = true;
  /** The first cells that are numbers with a comma alone, with a point alone, and with either. */
  commaOnly: Cell | undefined;
  pointOnly: Cell | undefined;
  disputed: Cell | undefined;
  hasGroupedThousands = false;
  hasComma = false;
  isUnlikeList = false;
  private isAllAddresses = true;
  private readonly lengths = new Set<number>();

  constructor(readonly field: Field) {}

  get isInferred(): boolean {
    return this.field.type.kind === 'void';
  }

  get isAddresses(): boolean {
    return this.isInferred && this.commaOnly !== undefined && this.isAllAddresses;
  }

  /** Telephone numbers and other codes come in groups of three too, but all of one length. */
  get isCodes(): boolean {
    const isGrouped = this.isInferred && this.commaOnly !== undefined && !this.hasComma;
    return this.isAddresses || (isGrouped && this.lengths.size === 1);
  }

  /** Cells that can show nothing new, such as whole numbers, may be left out. */
  add(cell: Cell): void {
    const { text } = cell;
    const withComma = respell(text, 'decimal comma');
    const grouped = respell(text, 'grouped thousands');
    const withPoint = grouped ?? (parseDouble(text) === undefined ? undefined : text);
    if (withComma === undefined && withPoint === undefined) {
      // In a column of a given type, that is a malformed record.
      this.isOpen = !this.isInferred;
      return;
    }
    if (withComma === withPoint || (withComma === undefined && !/[.,'’]/.test(text))) return;
    if (withPoint === undefined) this.commaOnly ??= cell;
    else if (withComma === undefined) this.pointOnly ??= cell;
    else this.disputed ??= cell;
    this.hasGroupedThousands ||= grouped !== undefined && grouped !== text;
    this.hasComma ||= text.includes(',');
    this.isUnlikeList ||= withPoint === undefined && UNLIKE_A_LIST.test(text);
    this.isAllAddresses &&= IP_ADDRESS.test(text);
    this.lengths.add(text.length);
  }
}

/** What all the columns of a file show together. */
interface Evidence {
  readonly separator: string;
  readonly declared: DecimalMark | undefined;
  readonly shown: readonly DecimalMark[];
}

/** `columns` has a place for each of the file's. */
export function findNumbers(
  columns: readonly (NumberColumn | undefined)[],
  separator: string,
  declared: DecimalMark | undefined,
): FoundNumbers {
  const open = columns.filter((column): column is NumberColumn => column?.isOpen === true);
  // Spaces between the thousands go with either mark.
  const marked = open.filter(({ commaOnly }) => !commaOnly || /[.,]/.test(commaOnly.text));
  const shown = [...new Set(marked.flatMap((column) => markShownBy(column, separator) ?? []))];
  const evidence = { separator, declared, shown };
  return {
    mark: markOfFile(evidence),
    spellings: columns.map((column) => (column?.isOpen ? spellingOf(column, evidence) : undefined)),
    misleading: open.map((column) => misleadingCell(column, evidence)).find(Boolean),
    doubtful: open.map((column) => doubtfulCell(column, evidence)).find(Boolean),
  };
}

function markOfFile({ declared, shown }: Evidence): DecimalMark | undefined {
  return declared ?? (shown.length === 1 ? shown[0] : undefined);
}

/** A column that shows no mark takes the file's, unless its cells contradict that. */
function markOfColumn(column: NumberColumn, evidence: Evidence): DecimalMark | undefined {
  if (column.isAddresses) return undefined;
  const own = evidence.declared ?? markShownBy(column, evidence.separator);
  if (own || column.isCodes || column.pointOnly) return own;
  const mark = markOfFile(evidence);
  return column.commaOnly && mark === '.' ? undefined : mark;
}

function spellingOf(column: NumberColumn, evidence: Evidence): NumberSpelling | undefined {
  const mark = markOfColumn(column, evidence);
  if (mark === ',') return 'decimal comma';
  // Spark's own spelling needs no work.
  const isGrouped = column.hasGroupedThousands || evidence.declared !== undefined;
  return mark === '.' && isGrouped ? 'grouped thousands' : undefined;
}

/** `1.500` is suspect only where decimal commas are used, or semicolons hint at them. */
function misleadingCell(column: NumberColumn, evidence: Evidence): Cell | undefined {
  const isSuspect = evidence.separator === ';' || evidence.shown.includes(',');
  const isSparkNumber = !column.hasComma && !column.commaOnly;
  const isSettled = markOfColumn(column, evidence) === '.';
  return isSuspect && isSparkNumber && !isSettled ? column.disputed : undefined;
}

function doubtfulCell(column: NumberColumn, evidence: Evidence): Cell | undefined {
  if (column.isAddresses || markOfColumn(column, evidence)) return undefined;
  // In a file of commas, Spark reads a DECIMAL with grouped thousands, which is sensible.
  const isSensible = column.field.type.kind === 'decimal' && evidence.separator === ',';
  const grouped = column.hasComma && !isSensible ? column.disputed : undefined;
  return column.commaOnly ?? grouped ?? misleadingCell(column, evidence);
}

/** The mark that a column shows by itself. In a file of commas, `"1,2"` may well be a list. */
function markShownBy(column: NumberColumn, separator: string): DecimalMark | undefined {
  const { commaOnly, pointOnly, isInferred, hasComma, isUnlikeList } = column;
  if (!commaOnly) return pointOnly && '.';
  const mayBeLists = isInferred && hasComma && separator === ',' && !isUnlikeList;
  return pointOnly || column.isCodes || mayBeLists ? undefined : ',';
}

export function numberRemarks({ spellings, doubtful }: FoundNumbers): Remark[] {
  const advice =
    'as the option decimalMark can declare (on Spark, read them as STRING and convert them)';
  const texts = [
    spellings.includes('decimal comma') && `numbers have decimal commas, ${advice}`,
    spellings.includes('grouped thousands') && `numbers have grouped thousands, ${advice}`,
    doubtful && doubtOfMark(doubtful).text,
  ].filter(Boolean);
  return texts.length > 0 ? [{ option: 'decimalMark', text: texts.join('; ') }] : [];
}

export function doubtOfMark(cell: Cell): Remark {
  const text =
    `${describeCell(cell)} is read as Spark reads it, but could be meant otherwise: ` +
    'set the option decimalMark to a comma or a point';
  return { option: 'decimalMark', text };
}
