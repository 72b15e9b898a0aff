import { byId, counted } from './dom.js';
import { type Call, type Engine, isCancellation } from './engine/client.js';
import { notifyOfFailure } from './notices.js';

/** The work that the toolbar shows. One task runs at a time, and Cancel stops the waiting ones too. */
export class Tasks {
  readonly #cancel = byId<HTMLButtonElement>('cancel');
  readonly #progress = byId<HTMLProgressElement>('progress');
  readonly #status = byId<HTMLOutputElement>('status');
  readonly #unfinished = new Set<AbortController>();
  #last = Promise.resolve();

  /** `afterEach` runs even after a task that was cancelled or has failed. */
  constructor(
    private readonly engine: Engine,
    private readonly afterEach: () => Promise<void>,
  ) {
    this.#cancel.onclick = () => this.cancel();
    addEventListener('keydown', ({ key, defaultPrevented }) => {
      if (key === 'Escape' && !defaultPrevented && !document.querySelector('dialog')) this.cancel();
    });
  }

  /** `work` may give the status to end with. Gives the way to cancel this task alone. */
  perform(doing: string, work: (call: Call) => Promise<string | void>): () => void {
    const controller = new AbortController();
    this.#unfinished.add(controller);
    this.#showBusy();
    this.#last = this.#last.then(async () => {
      const earlier = this.#status.value;
      this.#status.value = doing;
      this.#progress.removeAttribute('value');
      try {
        controller.signal.throwIfAborted();
        this.#status.value = (await work(this.engine.until(controller.signal))) ?? earlier;
      } catch (error) {
        const isCancelled = isCancellation(error) || error === controller.signal.reason;
        this.#status.value = isCancelled ? 'Cancelled' : 'Failed';
        if (!isCancelled) notifyOfFailure(error);
      }
      await this.afterEach().catch(notifyOfFailure);
      this.#unfinished.delete(controller);
      this.#showBusy();
    });
    return () => controller.abort();
  }

  cancel(): void {
    for (const controller of this.#unfinished) controller.abort();
  }

  showProgress(fraction: number, rowsRead: number): void {
    if (this.#unfinished.size === 0) return;
    this.#progress.value = fraction;
    this.#status.value = `${counted(rowsRead, 'row')} read`;
  }

  /** Unless a task has the status line. */
  showStatus(text: string): void {
    if (this.#unfinished.size === 0) this.#status.value = text;
  }

  #showBusy(): void {
    const isBusy = this.#unfinished.size > 0;
    this.#cancel.disabled = this.#progress.hidden = !isBusy;
  }
}
