import { counted } from '../dom.js';
import { type Engine, isCancellation } from '../engine/client.js';
import type { DroppedFile, Import } from '../engine/protocol.js';
import { quoted } from '../names.js';
import { clearNotices, notify } from '../notices.js';
import type { Tasks } from '../tasks.js';

/** Makes views of files, and tells of each one that needs a look. */
export class Importer {
  /** By path. */
  readonly #notices = new Map<string, HTMLElement>();

  constructor(
    private readonly engine: Engine,
    private readonly tasks: Tasks,
    private readonly query: (sql: string) => void,
  ) {}

  /** A file that cannot be read holds up no other. */
  add(dropped: Promise<DroppedFile[]>): void {
    clearNotices();
    this.tasks.perform('Loading', async (call) => {
      const sources = await call('group', await dropped);
      if (sources.length === 0) throw new Error('There is no data file in what was dropped.');
      const loaded: Import[] = [];
      for (const source of sources) {
        try {
          this.#tell(source, 'warning', await call('load', source));
          loaded.push(source);
        } catch (error) {
          if (isCancellation(error)) throw error;
          this.#tell(source, 'error', [
            `${source.path.slice(1)} was not loaded.`,
            (error as Error).message,
          ]);
          if (sources.length === 1) await this.ask(source);
        }
      }
      if (loaded.length > 0) this.#show(loaded[0]);
      return `Loaded ${counted(loaded.length, 'table')}`;
    });
  }

  /** Opens the import dialog. */
  async ask(source: Import): Promise<void> {
    const { openImportDialog } = await import('./import-dialog.js');
    openImportDialog(source, this.engine, (chosen, warnings) => {
      this.#tell(chosen, 'warning', warnings);
      this.#show(chosen);
    });
  }

  #show({ name }: Import): void {
    this.query(`SELECT * FROM ${quoted(name)}`);
  }

  #tell(source: Import, kind: 'warning' | 'error', texts: readonly string[]): void {
    const { path } = source;
    this.#notices.get(path)?.remove();
    this.#notices.delete(path);
    if (texts.length === 0) return;
    const action = {
      text: 'Options',
      label: `Options for ${path.slice(1)}`,
      run: () => void this.ask(source),
    };
    this.#notices.set(path, notify({ kind, text: texts.join(' '), action }));
  }
}
