/** The SQL types and the text of a sheet's cells. */
import {
  BIGINT,
  BOOLEAN,
  type DataType,
  DATE,
  DOUBLE,
  INT,
  STRING,
  TIMESTAMP_NTZ,
  VOID,
} from '../../types/data-type.js';
import type { Cell } from './workbook.js';

const SECOND = 1000;
const HOUR = 3600 * SECOND;
const DAY = 24 * HOUR;
/** Excel keeps a time of day, or a duration, as a moment so long after this one. */
const DAY_ZERO = Date.UTC(1899, 11, 30);
/** Excel's calendar is wrong before this day, so an earlier moment is taken for a duration. */
const FIRST_DATE = Date.UTC(1900, 2, 1);

/** Each type holds the values of those before it. */
const WIDENINGS = [
  [INT, BIGINT, DOUBLE],
  [DATE, TIMESTAMP_NTZ],
];

export function typeOfCell(cell: Cell): DataType {
  if (cell === null || cell === '') return VOID;
  if (typeof cell === 'string') return STRING;
  if (typeof cell === 'boolean') return BOOLEAN;
  if (typeof cell === 'number') {
    if (!Number.isSafeInteger(cell)) return DOUBLE;
    return cell === (cell | 0) ? INT : BIGINT;
  }
  const moment = momentOf(cell);
  if (moment < FIRST_DATE) return STRING;
  return moment % DAY === 0 ? DATE : TIMESTAMP_NTZ;
}

/** A column of several sorts of cell is text, so that none is lost. */
export function widerType(a: DataType, b: DataType): DataType {
  if (a === b || b === VOID) return a;
  if (a === VOID) return b;
  const order = WIDENINGS.find((types) => types.includes(a) && types.includes(b));
  return order?.[Math.max(order.indexOf(a), order.indexOf(b))] ?? STRING;
}

/** Text that a cast to the cell's type reads back exactly. */
export function textOfCell(cell: Cell): string | null {
  if (cell === null || cell === '') return null;
  if (typeof cell !== 'object') return String(cell);
  const moment = momentOf(cell);
  if (moment < FIRST_DATE) return durationText(moment - DAY_ZERO);
  return new Date(moment)
    .toISOString()
    .replace('T', ' ')
    .replace(/( 00:00:00)?\.000Z$|Z$/, '');
}

function durationText(milliseconds: number): string {
  const length = Math.abs(milliseconds);
  const hours = String(Math.floor(length / HOUR)).padStart(2, '0');
  const rest = new Date(length % HOUR).toISOString().slice(13, 23).replace('.000', '');
  return (milliseconds < 0 ? '-' : '') + hours + rest;
}

/** A moment is stored as a fraction of days, and the library rounds down: 09:30 is 09:29:59.999. */
function momentOf(date: Date): number {
  const moment = date.getTime();
  return (moment + 1) % SECOND === 0 ? moment + 1 : moment;
}
