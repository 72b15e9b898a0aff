import { element } from './dom.js';
import type { Column, Result, Row } from './engine/protocol.js';
import { isNumeric } from './names.js';

export type RowSource = (start: number, count: number) => Promise<Row[]>;

/** In pixels, as in the style sheet. */
const ROW_HEIGHT = 28;
const HEADER_HEIGHT = 44;
/** Browsers limit an element's height. Past this, a pixel of scrolling moves by more than one. */
const TALLEST = 8_000_000;
/** In characters. */
const WIDEST_COLUMN = 60;
const LONGEST_CELL = 2000;
const PAGE_ROWS = 200;

/** A table that holds only the rows in view, and fetches them as it is scrolled. */
export class Grid {
  readonly #table = element('table');
  readonly #track = element(
    'div',
    { className: 'track' },
    element('div', { className: 'window' }, this.#table),
  );
  #shown: { readonly result: Result; readonly source: RowSource; widths: number[] } | undefined;
  #page = { start: 0, rows: [] as readonly Row[] };
  #isFetching = false;

  constructor(private readonly viewport: HTMLElement) {
    viewport.append(this.#track);
    viewport.addEventListener('scroll', () => void this.#update());
    new ResizeObserver(() => void this.#update()).observe(viewport);
  }

  show(result: Result, firstRows: readonly Row[], source: RowSource): void {
    const widths = result.columns.map(({ name, type }) => Math.max(name.length, type.length));
    this.#shown = { result, source, widths };
    this.#page = { start: 0, rows: firstRows };
    this.#table.ariaRowCount = String(result.rowCount + 1);
    this.#track.style.height = `${Math.min(result.rowCount * ROW_HEIGHT, TALLEST) + HEADER_HEIGHT}px`;
    this.viewport.scrollTo(0, 0);
    void this.#update();
  }

  /** The rows in view. At the end of the scroll bar, the last row is whole. */
  #range(rowCount: number): { start: number; end: number } {
    const { scrollTop, scrollHeight, clientHeight } = this.viewport;
    const fitting = Math.max(1, Math.floor((clientHeight - HEADER_HEIGHT) / ROW_HEIGHT));
    const share = Math.min(1, Math.max(0, scrollTop) / Math.max(1, scrollHeight - clientHeight));
    const start = Math.round(share * Math.max(0, rowCount - fitting));
    return { start, end: Math.min(rowCount, start + fitting + 1) };
  }

  /** One page is fetched at a time, so that a fast drag leaves no queue behind it. */
  async #update(): Promise<void> {
    const shown = this.#shown;
    if (!shown) return;
    const { start, end } = this.#range(shown.result.rowCount);
    const page = this.#page;
    if (start >= page.start && end <= page.start + page.rows.length) {
      const rows = page.rows.slice(start - page.start, end - page.start);
      shown.widths = shown.widths.map((width, at) =>
        Math.max(width, ...rows.map((row) => (row[at] ?? 'NULL').length)),
      );
      return this.#draw(shown.result, shown.widths, start, rows);
    }
    if (this.#isFetching) return;
    this.#isFetching = true;
    const from = Math.max(0, start - PAGE_ROWS / 2);
    const rows = await shown.source(from, end - start + PAGE_ROWS).catch(() => []);
    this.#isFetching = false;
    if (shown === this.#shown) {
      if (rows.length === 0) return;
      this.#page = { start: from, rows };
    }
    return this.#update();
  }

  #draw(
    { columns, rowCount }: Result,
    widths: number[],
    start: number,
    rows: readonly Row[],
  ): void {
    const corner = sized(element('th', { className: 'position' }), String(rowCount).length);
    const headings = columns.map((column, at) => sized(heading(column), widths[at]));
    const lines = rows.map((row, at) =>
      element(
        'tr',
        { ariaRowIndex: String(start + at + 2) },
        element('th', { className: 'position', scope: 'row' }, String(start + at + 1)),
        ...row.map((text, position) => cell(text, columns[position])),
      ),
    );
    this.#table.replaceChildren(
      element('thead', {}, element('tr', {}, corner, ...headings)),
      element('tbody', {}, ...lines),
    );
  }
}

function oneLine(text: string): string {
  return text.replace(/\r\n?|\n/g, '↵');
}

function sized(header: HTMLElement, characters: number): HTMLElement {
  header.style.width = `${Math.min(characters + 1, WIDEST_COLUMN)}ch`;
  return header;
}

function heading({ name, type }: Column): HTMLElement {
  const properties = {
    scope: 'col',
    title: `${name}: ${type}`,
    className: isNumeric(type) ? 'number' : '',
  };
  return element('th', properties, element('b', {}, oneLine(name)), element('small', {}, type));
}

function cell(text: string | null, { type }: Column): HTMLElement {
  const shown = text?.slice(0, LONGEST_CELL) ?? 'NULL';
  const made = element(
    'td',
    shown.length > WIDEST_COLUMN / 2 ? { title: shown } : {},
    oneLine(shown),
  );
  made.classList.toggle('number', isNumeric(type));
  made.classList.toggle('null', text === null);
  return made;
}
