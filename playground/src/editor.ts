import {
  acceptCompletion,
  closeCompletion,
  completeFromList,
  ifNotIn,
} from '@codemirror/autocomplete';
import { sql, SQLDialect } from '@codemirror/lang-sql';
import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { setDiagnostics } from '@codemirror/lint';
import { Compartment, type Extension, Prec } from '@codemirror/state';
import { EditorView, keymap } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { basicSetup } from 'codemirror';
import { withSecretsMasked } from '../../src/errors/statement-secrets.js';
import type { Catalog, Failure } from './engine/protocol.js';
import { quoted } from './names.js';

/** A statement, and where it begins in the editor. */
export interface Statement {
  readonly sql: string;
  readonly from: number;
}

const SPARK_SQL = SQLDialect.define({
  keywords: `add all alter and anti as asc between by cache case cast create cross cube current
    database delete desc describe distinct div drop else end except exists explain extended filter
    first following for from full function functions group grouping having if ilike in inner insert
    intersect interval into is join last lateral left like limit natural not nulls offset on options
    or order outer over overwrite partition pivot preceding range recursive replace right rlike
    rollup row rows select semi set sets show table tables tablesample temp temporary then unbounded
    union unpivot use using values view when where window with within`.replace(/\s+/g, ' '),
  types: `array bigint binary boolean date decimal double float int map smallint string struct
    timestamp timestamp_ntz tinyint variant`.replace(/\s+/g, ' '),
  backslashEscapes: true,
  doubleQuotedStrings: true,
  identifierQuotes: '`',
  caseInsensitiveIdentifiers: true,
});

const COLOURS = HighlightStyle.define([
  { tag: [tags.keyword, tags.typeName], color: 'var(--keyword)' },
  { tag: tags.string, color: 'var(--string)' },
  { tag: [tags.number, tags.bool, tags.null], color: 'var(--number)' },
  { tag: tags.comment, color: 'var(--muted)' },
]);

export class Editor {
  readonly #view: EditorView;
  readonly #language = new Compartment();

  constructor(parent: HTMLElement, run: () => void) {
    const submit = (view: EditorView) => {
      closeCompletion(view);
      run();
      return true;
    };
    const keys = [
      { key: 'Mod-Enter', run: submit },
      { key: 'Ctrl-Enter', run: submit },
      { key: 'Tab', run: acceptCompletion },
    ];
    const extensions = [
      Prec.highest(keymap.of(keys)),
      basicSetup,
      this.#language.of(languageFor({ tables: [], functions: [] })),
      syntaxHighlighting(COLOURS),
      EditorView.contentAttributes.of({ 'aria-label': 'SQL' }),
      EditorView.lineWrapping,
    ];
    this.#view = new EditorView({ parent, extensions });
  }

  /** Undo brings the old text back. */
  setText(text: string): void {
    this.#view.dispatch({ changes: { from: 0, to: this.#view.state.doc.length, insert: text } });
  }

  insert(text: string): void {
    this.#view.dispatch(this.#view.state.replaceSelection(text));
    this.#view.focus();
  }

  setCatalog(catalog: Catalog): void {
    this.#view.dispatch({ effects: this.#language.reconfigure(languageFor(catalog)) });
  }

  /** Those of the selection, or of the whole text if nothing is selected. */
  statements(): Statement[] {
    const { selection, doc } = this.#view.state;
    const { from, to } = selection.main.empty ? { from: 0, to: doc.length } : selection.main;
    const text = doc.sliceString(from, to);
    const nodes = SPARK_SQL.language.parser.parse(text).topNode.getChildren('Statement');
    return nodes
      .map((node) => ({
        sql: text.slice(node.from, node.to).replace(/;$/, ''),
        from: from + node.from,
      }))
      .filter((statement) => statement.sql !== '');
  }

  clearFailure(): void {
    this.#view.dispatch(setDiagnostics(this.#view.state, []));
  }

  /** Underlines the place, unless it is in the text of a view or has been edited since. */
  showFailure({ sql: text, from: start }: Statement, { message, span }: Failure): void {
    const { state } = this.#view;
    // An error's own copy of the statement has stars in the place of secrets.
    if (
      span?.sql !== withSecretsMasked(text) ||
      state.sliceDoc(start, start + text.length) !== text
    )
      return;
    const [from, to] = [span.start, span.end].map((at) => start + Math.min(at, text.length));
    const [headline] = message.split('\nAt line ');
    this.#view.dispatch(
      setDiagnostics(state, [{ from, to, severity: 'error', message: headline }]),
    );
  }
}

function languageFor({ tables, functions }: Catalog): Extension {
  const columnsOf = ({ columns }: Catalog['tables'][number]) =>
    columns.map(({ name, type }) => ({
      label: quoted(name),
      detail: type,
      type: 'property',
      boost: 2,
    }));
  const schema = Object.fromEntries(tables.map((table) => [table.name, columnsOf(table)]));
  const names = [
    ...tables.flatMap(columnsOf),
    ...functions.map(({ name, doc }) => ({ label: name, info: doc, type: 'function', boost: -2 })),
  ];
  const fromList = completeFromList(names);
  const unqualified: typeof fromList = (context) =>
    context.matchBefore(/\.\w*/) ? null : fromList(context);
  return [
    sql({ dialect: SPARK_SQL, schema, upperCaseKeywords: true }),
    SPARK_SQL.language.data.of({
      autocomplete: ifNotIn(['String', 'LineComment', 'BlockComment'], unqualified),
    }),
  ];
}
