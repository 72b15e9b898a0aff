import { byId } from './dom.js';
import type { Engine } from './engine/client.js';
import type { Result, Row } from './engine/protocol.js';
import { Grid } from './grid.js';
import { showPlan } from './plan.js';

/** Enough for the grid's first screens, and all that a chart shows. */
const FIRST_ROWS = 1000;

interface Shown {
  readonly sql: string;
  readonly result: Result;
  readonly firstRows: readonly Row[];
}

/** The lower half of the page: a result under three tabs, or else a message. */
export class Results {
  readonly #tabs = [...document.querySelectorAll<HTMLElement>('[role=tab]')];
  readonly #grid = new Grid(byId('grid'));
  #panel = 'grid';
  #shown: Shown | undefined;

  constructor(private readonly engine: Engine) {
    for (const tab of this.#tabs) tab.onclick = () => void this.#open(panelOf(tab));
  }

  async show(sql: string, result: Result): Promise<void> {
    if (result.columns.length === 0) return this.showMessage('notice', 'Done.');
    const source = (start: number, count: number) =>
      this.engine.call('rows', result.id, start, count);
    const firstRows = await source(0, FIRST_ROWS);
    const text = firstRows.length === 1 && result.columns.length === 1 ? firstRows[0][0] : null;
    // Such as what EXPLAIN gives.
    if (text?.includes('\n')) return this.showMessage('text', text);
    this.#shown = { sql, result, firstRows };
    this.#grid.show(result, firstRows, source);
    await this.#open(this.#panel);
  }

  showMessage(kind: 'notice' | 'error' | 'text', text: string): void {
    this.#shown = undefined;
    byId(kind).textContent = text;
    reveal(kind);
  }

  async #open(panel: string): Promise<void> {
    this.#panel = panel;
    for (const tab of this.#tabs) tab.ariaSelected = String(panelOf(tab) === panel);
    const shown = this.#shown;
    if (!shown) return;
    reveal(panel);
    if (panel === 'chart') {
      const { showChart } = await import('./chart.js');
      if (shown === this.#shown) showChart(byId(panel), shown.result, shown.firstRows);
    } else if (panel === 'plan') {
      // A statement such as SHOW TABLES gives rows, and cannot be explained.
      const plan = await this.engine.call('plan', shown.sql).catch(() => undefined);
      if (shown === this.#shown) showPlan(byId(panel), plan);
    }
  }
}

function panelOf(tab: HTMLElement): string {
  return tab.getAttribute('aria-controls') ?? '';
}

function reveal(id: string): void {
  for (const part of document.querySelectorAll<HTMLElement>('.results > *')) {
    part.hidden = part.id !== id;
  }
}
