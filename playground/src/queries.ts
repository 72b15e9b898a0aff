import { counted } from './dom.js';
import type { Editor } from './editor/editor.js';
import { type Engine, isCancellation } from './engine/client.js';
import { EngineError, type Result } from './engine/protocol.js';
import { remember } from './history.js';
import type { Outcome, Results } from './results/results.js';
import type { Tasks } from './tasks.js';

const NOT_RUN: Outcome = { kind: 'notice', text: 'Press Run, or Ctrl-Enter.', status: '' };

/** Runs the editor's SQL, and keeps each tab's latest outcome. */
export class Queries {
  readonly #outcomes = new Map<string, Outcome>();
  readonly #cancellers = new Map<string, () => void>();
  #shown = '';

  constructor(
    private readonly engine: Engine,
    private readonly tasks: Tasks,
    private readonly editor: Editor,
    private readonly results: Results,
  ) {}

  /** Takes the place of the tab's earlier run, if that has not ended. */
  run(tab: string): void {
    const { text, stretch } = this.editor;
    remember(text.slice(stretch.from, stretch.to));
    this.editor.markFailure(undefined);
    this.#cancellers.get(tab)?.();
    const cancel = this.tasks.perform('Running', async (call) => {
      const started = performance.now();
      const outcome = await call('run', text, stretch).then(
        (result) => outcomeOf(result, performance.now() - started),
        (error: Error) => this.#failed(error, text),
      );
      this.#release(tab);
      this.#outcomes.set(tab, outcome);
      if (!this.#cancellers.has(tab)) this.#release(tab);
      if (tab === this.#shown) await this.results.show(outcome);
      return (this.#outcomes.get(this.#shown) ?? NOT_RUN).status;
    });
    this.#cancellers.set(tab, cancel);
  }

  show(tab: string): void {
    const outcome = this.#outcomes.get(tab) ?? NOT_RUN;
    this.#shown = tab;
    this.tasks.showStatus(outcome.status);
    void this.results.show(outcome);
  }

  forget(tab: string): void {
    this.#cancellers.get(tab)?.();
    this.#cancellers.delete(tab);
    this.#release(tab);
  }

  #release(tab: string): void {
    const outcome = this.#outcomes.get(tab);
    this.#outcomes.delete(tab);
    if (outcome?.kind === 'rows') void this.engine.call('release', outcome.result.id);
  }

  #failed(error: Error, text: string): Outcome {
    if (isCancellation(error))
      return { kind: 'notice', text: 'The query was cancelled.', status: 'Cancelled' };
    if (error instanceof EngineError && this.editor.text === text)
      this.editor.markFailure(error.failure);
    return { kind: 'error', text: error.message, status: 'Failed' };
  }
}

function outcomeOf(result: Result | undefined, milliseconds: number): Outcome {
  if (!result) return { kind: 'notice', text: 'There is no statement to run.', status: '' };
  const time = `${Math.round(milliseconds).toLocaleString('en')} ms`;
  if (result.columns.length === 0) return { kind: 'notice', text: 'Done.', status: time };
  const rows = `${result.isCut ? 'The first ' : ''}${counted(result.rowCount, 'row')}`;
  return { kind: 'rows', result, status: `${rows} in ${time}` };
}
