import 'regular-table';
import type { Area, Column, Result, Row } from '../engine/protocol.js';
import { isNumeric } from '../names.js';
import { areaBetween, type Cell, cellAfter, clamped, isIn } from './selection.js';

export type RowSource = (start: number, count: number) => Promise<Row[]>;

/** In pixels, as in the style sheet. The header is as high as two rows. */
const ROW_HEIGHT = 26;
const HEADER_ROWS = 2;
const NARROW_COLUMN = 60;
/** In characters. */
const WIDEST_COLUMN = 60;
const LONGEST_TITLE = 2000;
const PAGE_ROWS = 400;
const MOST_STEPS = 30;
const ORIGIN: Cell = { row: 0, column: 0 };

/** A result in `regular-table`, which draws only what is in view, with a spreadsheet's keys. */
export class Grid {
  readonly #table = document.createElement('regular-table');
  #columns: readonly Column[] = [];
  #rowCount = 0;
  #cursor = ORIGIN;
  #anchor = ORIGIN;

  constructor(
    panel: HTMLElement,
    private readonly copy: (area: Area) => void,
  ) {
    const table = this.#table;
    panel.append(table);
    Object.assign(table, { role: 'grid', ariaLabel: 'Rows', ariaReadOnly: 'true' });
    table.addStyleListener(() => this.#decorate());
    table.addEventListener('keydown', (event) => this.#onKey(event));
    table.addEventListener('wheel', (event) => this.#onWheel(event), { passive: false });
    table.addEventListener('mousedown', (event) => this.#onPointer(event, event.shiftKey));
    table.addEventListener(
      'mouseover',
      (event) => event.buttons === 1 && this.#onPointer(event, true),
    );
    new ResizeObserver(() => void this.draw()).observe(panel);
  }

  show({ columns, rowCount }: Result, firstRows: readonly Row[], source: RowSource): void {
    const table = this.#table;
    [this.#columns, this.#rowCount] = [columns, rowCount];
    this.#cursor = this.#anchor = ORIGIN;
    table.ariaRowCount = String(rowCount + HEADER_ROWS);
    let page = { start: 0, rows: firstRows };
    table.clear();
    table.resetAutoSize();
    table.setDataListener(async (left, top, right, end) => {
      const bottom = Math.min(end, rowCount);
      if (bottom > top && (top < page.start || bottom > page.start + page.rows.length)) {
        const start = Math.max(0, top - PAGE_ROWS / 2);
        page = { start, rows: await source(start, bottom - top + PAGE_ROWS).catch(() => []) };
      }
      const rows = page.rows.slice(top - page.start, bottom - page.start);
      const shown = columns.slice(left, right);
      const values = shown.map((_, at) => rows.map((row) => row[left + at]));
      return {
        num_rows: rowCount,
        num_columns: columns.length,
        num_row_headers: 1,
        num_column_headers: HEADER_ROWS,
        row_height: ROW_HEIGHT,
        merge_headers: 'row',
        row_headers: rows.map((_, at) => [top + at + 1]),
        column_headers: shown.map(({ name, type }) => [shortened(name), shortened(type)]),
        data: values.map((cells) => cells.map((text) => shortened(text ?? 'NULL'))),
        metadata: values,
      };
    });
    table.scrollTo(0, 0);
  }

  async draw(): Promise<void> {
    if (this.#columns.length > 0 && this.#table.checkVisibility()) await this.#table.draw();
  }

  #decorate(): void {
    const selection = areaBetween(this.#anchor, this.#cursor);
    for (const drawn of this.#table.querySelectorAll<HTMLElement>('td, th')) {
      const meta = this.#table.getMeta(drawn);
      if (meta?.type !== 'body') continue;
      const cell = { row: meta.y, column: meta.x };
      const isCursor = cell.row === this.#cursor.row && cell.column === this.#cursor.column;
      const text = (meta.user ?? null) as string | null;
      drawn.classList.toggle('number', isNumeric(this.#columns[meta.x]?.type ?? ''));
      drawn.classList.toggle('null', text === null);
      drawn.title = text && text.length > WIDEST_COLUMN ? text.slice(0, LONGEST_TITLE) : '';
      drawn.ariaSelected = String(isIn(cell, selection));
      drawn.id = isCursor ? 'cursor' : '';
      (drawn.parentElement as HTMLElement).ariaRowIndex = String(meta.y + HEADER_ROWS + 1);
    }
    this.#table.setAttribute('aria-activedescendant', 'cursor');
  }

  #onPointer({ target }: MouseEvent, extending: boolean): void {
    const meta = this.#table.getMeta(target as HTMLElement);
    if (meta?.type === 'body') this.#select({ row: meta.y, column: meta.x }, extending);
  }

  #onKey(event: KeyboardEvent): void {
    if (this.#rowCount === 0) return;
    const last = { row: this.#rowCount - 1, column: this.#columns.length - 1 };
    const command = event.ctrlKey || event.metaKey ? event.key.toLowerCase() : '';
    // Pages share a row, so that the rounding of a scroll bar's position can hide none.
    const pageRows = Math.max(1, Math.floor(this.#rowsInView) - 1);
    const cell = cellAfter(event, this.#cursor, last, pageRows);
    if (command === 'c') {
      this.copy(areaBetween(this.#anchor, this.#cursor));
    } else if (command === 'a') {
      this.#anchor = last;
      this.#select(ORIGIN, true);
    } else if (cell) {
      const isPaging = event.key.startsWith('Page') || event.key === ' ';
      const top =
        Math.round(this.#top) + (isPaging ? Math.sign(cell.row - this.#cursor.row) * pageRows : 0);
      // The wheel or the scroll bar may have left the cursor far behind.
      const inPage = { ...cell, row: clamped(top + clamped(cell.row - top, pageRows), last.row) };
      const isAtEnd = cell.row === 0 || cell.row === last.row;
      const target = isPaging && !isAtEnd ? inPage : cell;
      this.#top = Math.min(target.row, Math.max(top, target.row - pageRows));
      this.#select(target, event.shiftKey && event.key !== ' ');
      void this.#revealColumn(target.column);
    } else {
      return;
    }
    event.preventDefault();
  }

  /** Browsers limit an element's height, so among millions of rows a pixel stands for several. */
  #onWheel(event: WheelEvent): void {
    const { deltaX, deltaY, deltaMode, ctrlKey, shiftKey } = event;
    const isScaled = this.#table.scrollHeight < this.#rowCount * ROW_HEIGHT;
    if (!isScaled || ctrlKey || shiftKey || Math.abs(deltaX) >= Math.abs(deltaY)) return;
    event.preventDefault();
    const rows = deltaMode === WheelEvent.DOM_DELTA_PIXEL ? deltaY / ROW_HEIGHT : deltaY;
    this.#top += Math.sign(rows) * Math.max(1, Math.abs(rows));
  }

  #select(cell: Cell, extending: boolean): void {
    this.#cursor = cell;
    if (!extending) this.#anchor = cell;
    this.#decorate();
  }

  /** Columns are measured as they are drawn, so the way to a far one takes several steps. */
  async #revealColumn(column: number): Promise<void> {
    const table = this.#table;
    for (let steps = 0; steps < MOST_STEPS && column === this.#cursor.column; steps++) {
      const distance = this.#distanceTo(column);
      if (Math.abs(distance) < 1) return;
      table.scrollLeft += distance;
      await table.draw();
    }
  }

  /** How far to scroll, in pixels, for a column to show whole. */
  #distanceTo(column: number): number {
    const table = this.#table;
    const drawn = [...table.querySelectorAll<HTMLElement>('tbody tr:first-child td')];
    const meta = drawn.length > 0 ? table.getMeta(drawn[0]) : undefined;
    if (meta?.type !== 'body') return 0;
    const at = column - meta.x;
    if (column === 0) return -table.scrollLeft;
    if (at < 0) return at * NARROW_COLUMN;
    if (at >= drawn.length) return (at - drawn.length + 1) * NARROW_COLUMN;
    const { left, right } = drawn[at].getBoundingClientRect();
    const start = table.querySelector('tbody th')?.getBoundingClientRect().right ?? 0;
    const end = table.getBoundingClientRect().left + table.clientWidth;
    return Math.min(left - start, Math.max(0, right - end));
  }

  get #rowsInView(): number {
    return this.#table.clientHeight / ROW_HEIGHT - HEADER_ROWS;
  }

  get #pixelsPerRow(): number {
    const { scrollHeight, clientHeight } = this.#table;
    return (
      Math.max(1, scrollHeight - clientHeight) / Math.max(1e-3, this.#rowCount - this.#rowsInView)
    );
  }

  /** The first row in view. */
  get #top(): number {
    return this.#table.scrollTop / this.#pixelsPerRow;
  }

  set #top(row: number) {
    this.#table.scrollTop = Math.ceil(row * this.#pixelsPerRow);
  }
}

function shortened(text: string): string {
  const short = text.length > WIDEST_COLUMN ? `${text.slice(0, WIDEST_COLUMN - 1)}…` : text;
  return short.replace(/\r\n?|\n/g, '↵');
}
