/** The editor as rows of text. Rows are wrapped here, so that the cursor's place is known. */
import { cellsIn, graphemesOf, padded, shortened } from '../characters.js';
import { harmless, harmlessCell } from '../controls.js';
import type { Paint, Style } from '../styles.js';
import type { Draft } from './draft.js';
import type { Menu, Search } from './editor.js';
import { highlight } from './syntax.js';

export interface ScreenFrame {
  readonly rows: readonly string[];
  readonly cursorRow: number;
  readonly cursorColumn: number;
}

export interface View {
  readonly prompt: string;
  readonly draft: Draft;
  readonly menu?: Menu | undefined;
  readonly search?: Search | undefined;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

const MENU_ROWS = 6;
const TAB = '  ';

/** Of an entry that is taller than the screen, only the rows around the cursor. */
export function screenFrameOf(view: View, { width, height }: Size, paint: Paint): ScreenFrame {
  // Terminals differ on where the cursor is once the last column is filled.
  const room = width - 1;
  const { rows, cursorRow, cursorColumn } = draftRows(view, room, paint);
  const below = rowsBelow(view, room, paint).slice(0, height - 1);
  const shownCount = height - below.length;
  const first = Math.max(0, cursorRow + 1 - shownCount);
  return {
    rows: [...rows.slice(first, first + shownCount), ...below],
    cursorRow: cursorRow - first,
    cursorColumn,
  };
}

function draftRows(view: View, room: number, paint: Paint): ScreenFrame {
  const { text, cursor } = view.draft;
  const prompt = `${shortened(harmlessCell(view.prompt), Math.floor(room / 3))}> `;
  const margin = cellsIn(prompt);
  const styles = highlight(text);
  const rows: Run[][] = [[{ text: prompt, style: 'bold' }]];
  let column = margin;
  let place = { cursorRow: 0, cursorColumn: margin };
  for (const { segment, index } of graphemesOf(text)) {
    if (segment === '\n') {
      rows.push([{ text: padded('· ', margin, true), style: 'dim' }]);
      column = margin;
    } else {
      const shown = segment === '\t' ? TAB : harmless(segment);
      if (column + cellsIn(shown) > room) {
        rows.push([]);
        column = 0;
        if (index === cursor) place = { cursorRow: rows.length - 1, cursorColumn: 0 };
      }
      append(rows[rows.length - 1], { text: shown, style: styles[index] });
      column += cellsIn(shown);
    }
    if (index < cursor) place = { cursorRow: rows.length - 1, cursorColumn: column };
  }
  const painted = ({ text, style }: Run) => (style ? paint(style, text) : text);
  return { rows: rows.map((runs) => runs.map(painted).join('')), ...place };
}

/** Characters in a row that have one style. */
interface Run {
  text: string;
  readonly style: Style | undefined;
}

function append(runs: Run[], run: Run): void {
  const last = runs.at(-1);
  if (last && last.style === run.style) last.text += run.text;
  else runs.push(run);
}

function rowsBelow({ menu, search }: View, room: number, paint: Paint): string[] {
  if (menu) return menuRows(menu, room, paint);
  if (!search) return [];
  const line = `${search.isFound ? 'Search' : 'Not found'}: ${harmlessCell(search.query)}`;
  return [paint(search.isFound ? 'dim' : 'red', shortened(line, room))];
}

/** The page of candidates that has the chosen one. */
function menuRows({ candidates, chosen }: Menu, room: number, paint: Paint): string[] {
  const names = candidates.map((name) => shortened(harmlessCell(name), room - 2));
  const cellWidth = names.reduce((most, name) => Math.max(most, cellsIn(name)), 0) + 2;
  const perRow = Math.max(1, Math.floor(room / cellWidth));
  const perPage = perRow * MENU_ROWS;
  const start = Math.floor((chosen ?? 0) / perPage) * perPage;
  const end = Math.min(start + perPage, names.length);
  const cells = names.map(
    (name, at) =>
      (at === chosen ? paint('inverse', name) : name) + ' '.repeat(cellWidth - cellsIn(name)),
  );
  const rows: string[] = [];
  for (let at = start; at < end; at += perRow) rows.push(cells.slice(at, at + perRow).join(''));
  return end < names.length ? [...rows, paint('dim', `${names.length - end} more`)] : rows;
}
