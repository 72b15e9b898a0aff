/** Finding how a file spells its dates. */
import type { Field } from '../../types/data-type.js';
import type { Remark } from '../text/detection.js';
import {
  type Cell,
  DATE_SPELLINGS,
  type DateSpelling,
  describeCell,
  patternOfDate,
  respell,
} from './spellings.js';

export interface FoundDates {
  readonly spellings: readonly (DateSpelling | undefined)[];
  readonly remarks: readonly Remark[];
  /** Whether more rows could change the spellings. */
  readonly isOpen: boolean;
}

const ISO_START = /^\d{4}-/;

/** Narrows the spellings that a column may be in to those that fit all of its dates. */
export class DateColumn {
  candidates: readonly DateSpelling[] = DATE_SPELLINGS;
  first: Cell | undefined;
  /** The first cell that the candidates read differently. */
  disputed: Cell | undefined;

  constructor(readonly field: Field) {}

  get isOpen(): boolean {
    return this.candidates.length > 0;
  }

  add(cell: Cell): void {
    const fits = (spelling: DateSpelling) => respell(cell.text, spelling) !== undefined;
    // In a column of a given type, Spark reads such a cell, or else it is malformed.
    const isGiven = this.field.type.kind !== 'void';
    if (isGiven && (ISO_START.test(cell.text) || !DATE_SPELLINGS.some(fits))) return;
    const readings = this.candidates.map((spelling) => respell(cell.text, spelling));
    this.candidates = this.candidates.filter((_, at) => readings[at] !== undefined);
    this.first ??= cell;
    if (new Set(readings.filter(Boolean)).size > 1) this.disputed ??= cell;
  }
}

/** `columns` has a place for each of the file's. One that shows the order settles the others. */
export function findDates(columns: readonly (DateColumn | undefined)[]): FoundDates {
  const dated = columns.map((column) => (column?.isOpen && column.first ? column : undefined));
  const shown = dated.flatMap((column) =>
    column?.candidates.length === 1 ? column.candidates : [],
  );
  const remarks: Remark[] = [];
  let isOpen = false;
  const spellings = dated.map((column) => {
    if (!column?.first) return undefined;
    const { candidates, first, disputed } = column;
    const agreeing = candidates.filter((spelling) => shown.includes(spelling));
    isOpen ||= agreeing.length !== 1;
    if (agreeing.length !== 1 && disputed) {
      remarks.push(doubtOfOrder(disputed));
      return undefined;
    }
    const spelling = agreeing.at(0) ?? candidates[0];
    const value = patternOfDate(first.text, spelling);
    const isTimestamp = value.includes(':') || column.field.type.kind.startsWith('timestamp');
    const option = isTimestamp ? 'timestampFormat' : 'dateFormat';
    remarks.push({
      option,
      value,
      text: `${describeCell(first)} is read as ${respell(first.text, spelling)}`,
    });
    return spelling;
  });
  return { spellings, remarks, isOpen };
}

function doubtOfOrder(cell: Cell): Remark {
  const text =
    `${describeCell(cell)} could have its day or its month first: ` +
    'set the option dateFormat or timestampFormat, such as d/M/yyyy or M/d/yyyy';
  return { option: 'dateFormat', text };
}
