import { openDialog } from '../dialog.js';
import { button, element, labelled, select } from '../dom.js';
import { type Engine, isCancellation } from '../engine/client.js';
import type { Column, Import, Preview } from '../engine/protocol.js';
import { isNumeric } from '../names.js';
import {
  type Choices,
  FORMATS,
  optionsOfFormat,
  RETYPED_FORMATS,
  SETTINGS,
  TYPES,
  withOption,
} from './import-options.js';
import { codeOf } from './read-call.js';

type Done = (source: Import, warnings: readonly string[]) => void;

export function openImportDialog(source: Import, engine: Engine, done: Done): void {
  new ImportDialog(source, engine, done).start();
}

/** The options of an import, over a preview of what they give. */
class ImportDialog {
  readonly #name = element('input', { required: true, spellcheck: false });
  readonly #format = select([['', 'Choose…'], ...FORMATS], '');
  readonly #settings = element('div', { className: 'settings' });
  readonly #messages = element('div', { className: 'messages', role: 'status' });
  readonly #table = element('table', { ariaLabel: 'Preview' });
  readonly #code = element('pre', { tabIndex: 0, ariaLabel: 'The same in JavaScript' });
  readonly #submit = element('button', { className: 'primary' }, 'Import');
  readonly #form = element('form');
  readonly #opened: ReturnType<typeof openDialog>;
  #inferred: readonly Column[] = [];
  #previewing = new AbortController();

  constructor(
    private source: Import,
    private readonly engine: Engine,
    private readonly done: Done,
  ) {
    const cancel = button('Cancel', () => this.#opened.dialog.close());
    this.#form.append(
      element(
        'div',
        { className: 'fields' },
        labelled('Name', this.#name),
        labelled('Format', this.#format),
        this.#settings,
      ),
      this.#messages,
      element('div', { className: 'scroller', tabIndex: 0 }, this.#table),
      this.#code,
      element('div', { className: 'actions' }, cancel, this.#submit),
    );
    this.#opened = openDialog(`Import ${source.path.slice(1)}`, 'import-dialog', this.#form);
  }

  start(): void {
    this.#name.value = this.source.name;
    this.#format.value = String(this.source.options.format ?? '');
    this.#name.onchange = () => {
      this.source = { ...this.source, name: this.#name.value.trim() };
      this.#showCode();
    };
    this.#format.onchange = () => {
      this.#change({ options: optionsOfFormat(this.#format.value), types: [] });
      void this.#showSettings();
    };
    this.#form.onsubmit = (event) => {
      event.preventDefault();
      void this.#import();
    };
    void this.#showSettings();
    void this.#preview();
  }

  #change(change: Partial<Import>): void {
    this.source = { ...this.source, ...change };
    void this.#preview();
  }

  async #showSettings(): Promise<void> {
    const format = this.#format.value;
    const settings = SETTINGS.filter(({ formats }) => formats.includes(format));
    this.#settings.replaceChildren(
      ...settings.map(({ option, label, choices }) => this.#control(option, label, choices)),
    );
    if (format !== 'xlsx') return;
    // The preview tells what is wrong with a workbook that cannot be opened.
    const sheets = await this.engine.call('sheets', this.source).catch(() => []);
    if (sheets.length === 0 || format !== this.#format.value) return;
    this.#settings.prepend(
      this.#control('sheet', 'Sheet', [
        ['', 'The first with data'],
        ...sheets.map((sheet) => [sheet, sheet] as const),
      ]),
    );
  }

  #control(option: string, label: string, choices: Choices): HTMLElement {
    const control = select(choices, String(this.source.options[option] ?? ''));
    control.onchange = () => {
      const types = option === 'sheet' ? [] : this.source.types;
      this.#change({ options: withOption(this.source.options, option, control.value), types });
    };
    return labelled(label, control);
  }

  async #preview(): Promise<void> {
    this.#previewing.abort();
    this.#previewing = new AbortController();
    const signal = AbortSignal.any([this.#previewing.signal, this.#opened.closed]);
    this.#form.ariaBusy = 'true';
    this.#tell('note', ['Reading…']);
    const outcome = await this.engine
      .until(signal)('preview', this.source)
      .catch((error: Error) => error);
    if (signal.aborted) return;
    this.#form.ariaBusy = 'false';
    const isFailure = outcome instanceof Error;
    this.#tell(isFailure ? 'error' : 'warning', isFailure ? [outcome.message] : outcome.warnings);
    this.#showRows(isFailure ? undefined : outcome);
  }

  #showRows(preview: Preview | undefined): void {
    const focused = this.#table.contains(document.activeElement)
      ? document.activeElement?.ariaLabel
      : undefined;
    // A type that failed the read must stay on offer, to be taken back.
    this.#inferred = preview?.inferred ?? (this.source.types.length > 0 ? this.#inferred : []);
    const columns = this.#inferred;
    const lines = (preview?.rows ?? []).map((row) =>
      element(
        'tr',
        {},
        ...row.map((text, at) => {
          const className =
            text === null ? 'null' : isNumeric(this.#typeOf(columns[at])) ? 'number' : '';
          return element('td', { className }, text?.slice(0, 200) ?? 'NULL');
        }),
      ),
    );
    const head = element('tr', {}, ...columns.map((column) => this.#heading(column)));
    this.#table.replaceChildren(element('thead', {}, head), element('tbody', {}, ...lines));
    [...this.#table.querySelectorAll('select')]
      .find(({ ariaLabel }) => ariaLabel === focused)
      ?.focus();
    this.#showCode();
  }

  #typeOf({ name, type }: Column): string {
    return this.source.types.find((chosen) => chosen.name === name)?.type ?? type;
  }

  #heading(column: Column): HTMLElement {
    const { name } = column;
    const control = select(
      [...new Set([column.type, ...TYPES])].map((type) => [type, type]),
      this.#typeOf(column),
    );
    control.ariaLabel = `Type of ${name}`;
    control.disabled = !RETYPED_FORMATS.includes(this.#format.value);
    control.onchange = () => {
      const others = this.source.types.filter((chosen) => chosen.name !== name);
      const type = control.value;
      this.#change({ types: type === column.type ? others : [...others, { name, type }] });
    };
    return element('th', { scope: 'col' }, element('b', {}, name), control);
  }

  #showCode(): void {
    this.#code.hidden = this.#inferred.length === 0;
    this.#code.textContent = codeOf(this.source, this.#inferred);
  }

  #tell(className: 'note' | 'warning' | 'error', texts: readonly string[]): void {
    this.#messages.replaceChildren(...texts.map((text) => element('p', { className }, text)));
  }

  async #import(): Promise<void> {
    const source = { ...this.source, name: this.#name.value.trim() };
    this.#submit.disabled = true;
    try {
      const warnings = await this.engine.until(this.#opened.closed)('load', source);
      this.#opened.dialog.close();
      this.done(source, warnings);
    } catch (error) {
      if (!isCancellation(error)) this.#tell('error', [(error as Error).message]);
    }
    this.#submit.disabled = false;
  }
}
