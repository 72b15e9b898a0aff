/** What the editor needs only once someone types: completion, search and the marks of errors. */
import {
  acceptCompletion,
  autocompletion,
  closeBrackets,
  closeBracketsKeymap,
  closeCompletion,
  completeFromList,
  completionKeymap,
  type CompletionSource,
  ifNotIn,
} from '@codemirror/autocomplete';
import { keywordCompletionSource, schemaCompletionSource } from '@codemirror/lang-sql';
import { setDiagnostics } from '@codemirror/lint';
import { highlightSelectionMatches, searchKeymap } from '@codemirror/search';
import { type Extension, Prec } from '@codemirror/state';
import { type EditorView, keymap } from '@codemirror/view';
import type { Failure, FunctionHelp, Table } from '../engine/protocol.js';
import { quoted } from '../names.js';
import { SPARK_SQL } from './dialect.js';

export function assistance(
  tables: () => readonly Table[],
  functions: () => Promise<FunctionHelp[]>,
): Extension {
  let known: readonly FunctionHelp[] = [];
  void functions().then((list) => (known = list));
  const qualified: CompletionSource = (context) => {
    const schema = Object.fromEntries(
      tables().map((table) => [table.name.replaceAll('.', '\\.'), columnsOf(table)]),
    );
    return schemaCompletionSource({ dialect: SPARK_SQL, schema })(context);
  };
  const unqualified: CompletionSource = (context) => {
    if (context.matchBefore(/\.\w*/)) return null;
    const calls = known.map(({ name, doc }) => ({
      label: name,
      info: doc,
      type: 'function',
      boost: -2,
    }));
    return completeFromList([...tables().flatMap(columnsOf), ...calls])(context);
  };
  const override = [qualified, unqualified, keywordCompletionSource(SPARK_SQL, true)].map(
    (source) => ifNotIn(['String', 'LineComment', 'BlockComment'], source),
  );
  // Only Tab accepts a completion. Enter is always a new line.
  const closeFirst = (view: EditorView) => closeCompletion(view) && false;
  const keys = [
    { key: 'Tab', run: acceptCompletion },
    ...['Mod-Enter', 'Ctrl-Enter'].map((key) => ({ key, run: closeFirst })),
    ...completionKeymap.filter(({ key }) => key !== 'Enter'),
    ...closeBracketsKeymap,
  ];
  return [
    autocompletion({ defaultKeymap: false, override }),
    closeBrackets(),
    highlightSelectionMatches(),
    Prec.highest(keymap.of(keys)),
    keymap.of(searchKeymap),
  ];
}

function columnsOf({ columns }: Table) {
  return columns.map(({ name, type }) => ({
    label: name,
    apply: quoted(name),
    detail: type,
    type: 'property',
    boost: 2,
  }));
}

export function mark(view: EditorView, failure: Failure | undefined): void {
  const [message] = failure?.message.split('\nAt line ') ?? [];
  const marks = failure?.place ? [{ ...failure.place, severity: 'error' as const, message }] : [];
  view.dispatch(setDiagnostics(view.state, marks));
}
