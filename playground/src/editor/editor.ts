import { history, historyKeymap, defaultKeymap } from '@codemirror/commands';
import { bracketMatching, HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { Compartment, EditorState, type Extension, Prec } from '@codemirror/state';
import {
  drawSelection,
  EditorView,
  highlightSpecialChars,
  keymap,
  lineNumbers,
} from '@codemirror/view';
import { tags } from '@lezer/highlight';
import type { Failure, FunctionHelp, Stretch, Table } from '../engine/protocol.js';
import { SPARK_SQL } from './dialect.js';

const COLOURS = HighlightStyle.define([
  { tag: [tags.keyword, tags.typeName], color: 'var(--keyword)' },
  { tag: tags.string, color: 'var(--string)' },
  { tag: [tags.number, tags.bool, tags.null], color: 'var(--number)' },
  { tag: tags.comment, color: 'var(--muted)' },
]);

const loadAssistance = () => import('./assistance.js');

/** One editor for all tabs. Each has its own text, selection and undo history. */
export class Editor {
  onEdit: (text: string) => void = () => {};
  readonly #view: EditorView;
  readonly #extensions: Extension;
  readonly #assistance = new Compartment();
  readonly #states = new Map<string, EditorState>();
  #tab = '';
  #tables: readonly Table[] = [];
  #assisting: Extension = [];
  #isMarked = false;

  constructor(parent: HTMLElement, run: () => void, functions: () => Promise<FunctionHelp[]>) {
    const submit = () => {
      run();
      return true;
    };
    this.#extensions = [
      Prec.high(keymap.of(['Mod-Enter', 'Ctrl-Enter'].map((key) => ({ key, run: submit })))),
      keymap.of([...defaultKeymap, ...historyKeymap]),
      lineNumbers(),
      highlightSpecialChars(),
      history(),
      drawSelection(),
      bracketMatching(),
      SPARK_SQL.language,
      syntaxHighlighting(COLOURS),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ 'aria-label': 'SQL' }),
      EditorView.updateListener.of(({ docChanged }) => docChanged && this.onEdit(this.text)),
    ];
    this.#view = new EditorView({ parent });
    const assist = async () => {
      this.#assisting = (await loadAssistance()).assistance(() => this.#tables, functions);
      this.#view.dispatch({ effects: this.#assistance.reconfigure(this.#assisting) });
    };
    parent.addEventListener('focusin', assist, { once: true });
  }

  get text(): string {
    return this.#view.state.doc.toString();
  }

  /** What a run takes: the selection, or else everything. */
  get stretch(): Stretch {
    const { selection, doc } = this.#view.state;
    const { from, to } = selection.main;
    return from === to ? { from: 0, to: doc.length } : { from, to };
  }

  show(tab: string, text: string): void {
    this.#states.set(this.#tab, this.#view.state);
    this.#tab = tab;
    const kept = this.#states.get(tab);
    const extensions = [this.#extensions, this.#assistance.of([])];
    const state =
      kept?.doc.toString() === text ? kept : EditorState.create({ doc: text, extensions });
    this.#view.setState(
      state.update({ effects: this.#assistance.reconfigure(this.#assisting) }).state,
    );
  }

  forget(tab: string): void {
    this.#states.delete(tab);
  }

  focus(): void {
    this.#view.focus();
  }

  insert(text: string): void {
    this.#view.dispatch(this.#view.state.replaceSelection(text));
    this.focus();
  }

  setTables(tables: readonly Table[]): void {
    this.#tables = tables;
  }

  /** Underlines the place of a failure. With none, takes the mark away. */
  markFailure(failure: Failure | undefined): void {
    if (!failure && !this.#isMarked) return;
    this.#isMarked = true;
    const { doc } = this.#view.state;
    void loadAssistance().then(
      ({ mark }) => doc === this.#view.state.doc && mark(this.#view, failure),
    );
  }
}
