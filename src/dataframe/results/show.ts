/** The layout of `show`, which is Spark's to the character. */
import { escapeControls } from '../../types/escape-controls.js';

const NARROWEST_COLUMN = 3;
const ELLIPSIS = '...';
/** The East Asian characters that Spark counts as two columns wide. */
const FULL_WIDTH =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe10-\ufe19\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6]/g;

export interface ShowLayout {
  readonly rowLimit: number;
  /** The most characters in a cell, or zero for no limit. */
  readonly cellLimit: number;
  readonly vertical: boolean;
}

type Cells = readonly string[];

/** A row beyond the limit is not shown, and only brings the note that there are more. */
export function layOut(names: Cells, rows: readonly Cells[], layout: ShowLayout): string {
  const { rowLimit, cellLimit, vertical } = layout;
  const header = names.map(escapeControls);
  const shown = rows
    .slice(0, rowLimit)
    .map((row) => row.map((cell) => shorten(escapeControls(cell), cellLimit)));
  if (vertical && shown.length === 0) return '(0 rows)';
  const body = vertical ? records(header, shown) : grid(header, shown, cellLimit > 0);
  if (rows.length <= rowLimit) return body;
  return `${body}only showing top ${rowLimit} ${rowLimit === 1 ? 'row' : 'rows'}`;
}

export function shorten(cell: string, limit: number): string {
  if (limit <= 0 || cell.length <= limit) return cell;
  if (limit <= ELLIPSIS.length) return cell.slice(0, limit);
  return cell.slice(0, limit - ELLIPSIS.length) + ELLIPSIS;
}

function grid(header: Cells, rows: readonly Cells[], alignRight: boolean): string {
  const widths = header.map((name, index) => widest([name, ...rows.map((row) => row[index])]));
  const rule = `+${widths.map((width) => '-'.repeat(width)).join('+')}+\n`;
  const line = (cells: Cells) =>
    `|${cells.map((cell, index) => pad(cell, widths[index], alignRight)).join('|')}|\n`;
  return rule + line(header) + rule + rows.map(line).join('') + rule;
}

function records(header: Cells, rows: readonly Cells[]): string {
  const [nameWidth, cellWidth] = [widest(header), widest(rows.flat())];
  const line = (name: string, cell: string) =>
    ` ${pad(name, nameWidth)} | ${pad(cell, cellWidth)} \n`;
  const record = (row: Cells, position: number) =>
    `${`-RECORD ${position}`.padEnd(line('', '').length - 1, '-')}\n` +
    row.map((cell, index) => line(header[index], cell)).join('');
  return rows.map(record).join('');
}

function widthOf(text: string): number {
  return text.length + (text.match(FULL_WIDTH)?.length ?? 0);
}

function widest(cells: Cells): number {
  return cells.reduce((width, cell) => Math.max(width, widthOf(cell)), NARROWEST_COLUMN);
}

function pad(text: string, width: number, alignRight = false): string {
  const blanks = ' '.repeat(width - widthOf(text));
  return alignRight ? blanks + text : text + blanks;
}
