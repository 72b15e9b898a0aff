/** Finding the table in a workbook: its sheet, its header and its rows. */
import { invalidOption, type RecordContext } from '../../functions/records/options.js';
import { foldName, type Settings } from '../../settings/settings.js';
import { headerUnderTitle, startsWithData } from '../csv/header.js';
import { textOfCell } from './cells.js';
import type { Cell, Sheet } from './workbook.js';

export interface SheetRow {
  /** As Excel numbers it, from 1. */
  readonly number: number;
  readonly cells: readonly Cell[];
}

export interface SheetTable {
  readonly sheet: string;
  readonly hasHeader: boolean;
  readonly names: readonly string[];
  readonly rows: readonly SheetRow[];
}

const SAMPLE_ROWS = 30;

export function tableOf(
  sheets: readonly Sheet[],
  { options, settings }: RecordContext,
): SheetTable {
  const sheet = chosenSheet(sheets, options.text('sheet'));
  const header = options.flag('header');
  const filled = withoutBlanks(sheet);
  const sample = filled
    .slice(0, SAMPLE_ROWS)
    .map(({ number, cells }) => ({ line: number, lineCount: 1, fields: cells.map(textOfCell) }));
  const start = header === false ? 0 : (headerUnderTitle(sample) ?? 0);
  const rows = withoutEmptyMargins(filled.slice(start));
  const hasHeader = header ?? !startsWithData(sample.slice(start).map(({ fields }) => fields));
  const titles = (rows.at(0)?.cells ?? []).map((cell) => (hasHeader ? textOfCell(cell) : null));
  const names = columnNames(titles, settings);
  return { sheet: sheet.name, hasHeader, names, rows: rows.slice(hasHeader ? 1 : 0) };
}

/** By its name in any case, or else by its number from 1. The default is the first with a cell. */
function chosenSheet(sheets: readonly Sheet[], wanted: string | undefined): Sheet {
  if (sheets.length === 0) throw new Error('it has no sheet');
  if (wanted === undefined) return sheets.find(({ rows }) => rows.some(hasValue)) ?? sheets[0];
  const sheet =
    sheets.find(({ name }) => name.toLowerCase() === wanted.toLowerCase()) ??
    (/^[1-9]\d*$/.test(wanted) ? sheets.at(Number(wanted) - 1) : undefined);
  if (sheet) return sheet;
  throw invalidOption('sheet', wanted, `one of ${sheets.map(({ name }) => name).join(', ')}`);
}

function isFilled(cell: Cell | undefined): boolean {
  return cell !== undefined && cell !== null && cell !== '';
}

function hasValue(cells: readonly Cell[]): boolean {
  return cells.some(isFilled);
}

function withoutBlanks({ rows }: Sheet): SheetRow[] {
  const numbered = rows.map((cells, at) => ({ number: at + 1, cells }));
  return withoutEmptyMargins(numbered.filter(({ cells }) => hasValue(cells)));
}

/** Leaves out the empty columns to the left and to the right. */
function withoutEmptyMargins(rows: readonly SheetRow[]): SheetRow[] {
  let [start, end] = [Infinity, 0];
  for (const { cells } of rows) {
    start = Math.min(start, cells.findIndex(isFilled));
    end = Math.max(end, cells.findLastIndex(isFilled) + 1);
  }
  return rows.map(({ number, cells }) => ({ number, cells: cells.slice(start, end) }));
}

/** As for CSV: one with no name is `_c` and its position, and those that repeat get theirs. */
function columnNames(titles: readonly (string | null)[], settings: Settings): string[] {
  const names = titles.map((title) => title?.trim() ?? '');
  const folded = names.map((name) => foldName(name, settings));
  return names.map((name, at) => {
    if (name === '') return `_c${at}`;
    return folded.indexOf(folded[at]) === folded.lastIndexOf(folded[at]) ? name : `${name}${at}`;
  });
}
