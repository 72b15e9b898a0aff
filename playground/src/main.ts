import { byId } from './dom.js';
import { download } from './download.js';
import { Editor } from './editor/editor.js';
import { Engine } from './engine/client.js';

import { EXAMPLES } from './examples.js';
import { showHistory } from './history.js';
import { acceptFiles } from './imports/dropping.js';
import { Importer } from './imports/importer.js';
import { linkTo, takeLinkedQuery } from './links.js';
import { clearNotices, notify, notifyOfFailure } from './notices.js';
import { Queries } from './queries.js';
import { Results } from './results/results.js';
import { showExamples, showTables, type TableActions } from './sidebar.js';
import { Tabs } from './tabs.js';
import { Tasks } from './tasks.js';

const engine = new Engine((report) => {
  if ('progress' in report) tasks.showProgress(report.progress.fraction, report.progress.rowsRead);
  else if ('download' in report) download(report.download);
  else notify({ kind: 'warning', text: report.warning, stays: report.stays });
});
const tasks = new Tasks(engine, refreshTables);
const editor = new Editor(
  byId('editor'),
  () => run(),
  () => engine.call('functions'),
);
const queries = new Queries(engine, tasks, editor, new Results(engine, tasks));
const tabs = new Tabs(editor, {
  onChoose: (tab) => queries.show(tab),
  onClose: (tab) => queries.forget(tab),
});
const importer = new Importer(engine, tasks, (sql) => {
  tabs.open(sql);
  queries.run(tabs.current);
});

const tableActions: TableActions = {
  type: (text) => editor.insert(text),
  query: ({ sql }) => openAndRun(`SELECT * FROM ${sql}`),
  profile: async (table) => (await tableDialogs()).showProfile(table, engine),
  rename: async (table) => (await tableDialogs()).askToRename(table, engine, refreshTables),
  remove: async (table) => (await tableDialogs()).askToRemove(table, engine, refreshTables),
  options: async ({ name }) => importer.ask(await engine.call('importOf', name)),
};

function tableDialogs() {
  return import('./table-dialogs.js');
}

async function refreshTables(): Promise<void> {
  const tables = await engine.call('tables');
  editor.setTables(tables);
  showTables(tables, tableActions);
}

function run(): void {
  clearNotices();
  queries.run(tabs.current);
}

function openAndRun(sql: string): void {
  tabs.open(sql);
  run();
}

/** A link's query could drop a table or send data away, so it is only shown. */
function openLink(): void {
  const sql = takeLinkedQuery();
  if (sql === undefined) return;
  tabs.open(sql);
  notify({ kind: 'note', text: 'This query came from a link. Read it before you run it.' });
}

async function copyLink(): Promise<void> {
  await navigator.clipboard.writeText(linkTo(editor.text));
  notify({
    kind: 'note',
    text: 'The link is copied. It carries this query, and none of your tables.',
  });
}

byId('run').onclick = run;
byId('share').onclick = () => copyLink().catch(notifyOfFailure);
byId('history').onclick = () =>
  showHistory((sql) => {
    tabs.open(sql);
    editor.focus();
  });
byId('new-tab').onclick = () => {
  tabs.add();
  editor.focus();
};
acceptFiles((files) => importer.add(files));
showExamples(EXAMPLES, (sql) => {
  tasks.perform('Loading', (call) => call('addSamples'));
  openAndRun(sql);
});
addEventListener('hashchange', openLink);
addEventListener('unhandledrejection', ({ reason }) => notifyOfFailure(reason));

// Only a first visit runs anything: a stored query may be an INSERT.
openLink();
if (tabs.isEmpty) openAndRun(EXAMPLES[0].sql);
else tasks.perform('Loading', async () => '');
