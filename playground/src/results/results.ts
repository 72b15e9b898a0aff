import { byId, chooseByArrows, counted, markChosen } from '../dom.js';
import { download } from '../download.js';
import type { Engine } from '../engine/client.js';
import type { Area, Result, Row, SavedFormat } from '../engine/protocol.js';
import { notify, notifyOfFailure } from '../notices.js';
import type { Tasks } from '../tasks.js';
import { Grid } from './grid.js';
import { showPlan } from './plan.js';

/** Enough for the grid's first screens, and all that a chart shows. */
const FIRST_ROWS = 1000;

export type Outcome = { readonly status: string } & (
  | { readonly kind: 'rows'; readonly result: Result }
  | { readonly kind: 'notice' | 'error'; readonly text: string }
);

/** The lower half of the page: a result under three tabs, or else a message. */
export class Results {
  readonly #tabs = [...byId('views').querySelectorAll('button')];
  readonly #exports = byId<HTMLFieldSetElement>('exports');
  readonly #grid = new Grid(byId('grid'), (area) => this.#copy(area).catch(notifyOfFailure));
  #panel = 'grid';
  #outcome: Outcome | undefined;
  #shown: { readonly result: Result; readonly firstRows: readonly Row[] } | undefined;

  constructor(
    private readonly engine: Engine,
    private readonly tasks: Tasks,
  ) {
    chooseByArrows(byId('views'));
    for (const tab of this.#tabs) tab.onclick = () => this.#open(panelOf(tab));
    for (const each of this.#exports.querySelectorAll('button')) {
      each.onclick = () =>
        each.value ? this.#save(each.value as SavedFormat) : this.#copy().catch(notifyOfFailure);
    }
  }

  async show(outcome: Outcome): Promise<void> {
    this.#outcome = outcome;
    this.#shown = undefined;
    this.#exports.disabled = outcome.kind !== 'rows';
    if (outcome.kind === 'rows') {
      const { result } = outcome;
      const source = (start: number, count: number) =>
        this.engine.call('rows', result.id, start, count);
      const firstRows = await source(0, FIRST_ROWS);
      if (outcome !== this.#outcome) return;
      this.#shown = { result, firstRows };
      this.#grid.show(result, firstRows, source);
    } else {
      showText(outcome.kind, outcome.text);
    }
    await this.#open(this.#panel);
  }

  async #open(panel: string): Promise<void> {
    this.#panel = panel;
    for (const tab of this.#tabs) markChosen(tab, panelOf(tab) === panel);
    const shown = this.#shown;
    if (!shown) return;
    const { result, firstRows } = shown;
    // Such as what EXPLAIN gives.
    const text = result.rowCount === 1 && result.columns.length === 1 ? firstRows[0][0] : null;
    if (panel === 'grid' && text?.includes('\n')) return showText('text', text);
    reveal(panel);
    if (panel === 'grid') return this.#grid.draw();
    byId(panel).replaceChildren();
    if (panel === 'chart') {
      const [{ showChart }, keys] = await Promise.all([
        import('./chart.js'),
        this.engine.call('groupingColumns', result.id),
      ]);
      if (shown === this.#shown) showChart(byId(panel), result, firstRows, keys);
    } else {
      const plan = await this.engine.call('plan', result.id);
      if (shown === this.#shown) showPlan(byId(panel), plan);
    }
  }

  async #copy(area?: Area): Promise<void> {
    const result = this.#shown?.result;
    if (!result) return;
    await navigator.clipboard.writeText(await this.engine.call('copy', result.id, area));
    const rowCount = area ? area.bottom - area.top + 1 : result.rowCount;
    this.tasks.showStatus(`Copied ${counted(rowCount, 'row')}`);
  }

  #save(format: SavedFormat): void {
    const result = this.#shown?.result;
    if (!result) return;
    this.tasks.perform('Saving', async (call) => {
      download({ name: `result.${format}`, blob: await call('save', result.id, format) });
      if (result.isCut)
        notify({ kind: 'note', text: 'The query ran again, so that the file has all its rows.' });
    });
  }
}

function panelOf(tab: HTMLElement): string {
  return tab.getAttribute('aria-controls') ?? '';
}

function showText(id: 'notice' | 'error' | 'text', text: string): void {
  byId(id).textContent = text;
  reveal(id);
}

function reveal(id: string): void {
  for (const part of document.querySelectorAll<HTMLElement>('.results > *')) {
    part.hidden = part.id !== id;
  }
}
