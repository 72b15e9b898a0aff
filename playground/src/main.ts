import { byId, counted } from './dom.js';
import { acceptFiles } from './dropping.js';
import { Editor, type Statement } from './editor.js';
import { Engine, EngineError } from './engine/client.js';
import type { Result } from './engine/protocol.js';
import { EXAMPLES } from './examples.js';
import { Results } from './results.js';
import { showExamples, showTables } from './sidebar.js';

const runButton = byId<HTMLButtonElement>('run');
const cancelButton = byId<HTMLButtonElement>('cancel');
const progress = byId<HTMLProgressElement>('progress');
const status = byId<HTMLOutputElement>('status');

const engine = new Engine(({ fraction, rowsRead }) => {
  progress.value = fraction;
  status.value = `${counted(rowsRead, 'row')} read`;
});
const editor = new Editor(byId('editor'), () => perform(runEditor));
const results = new Results(engine);

let lastTask = Promise.resolve();

/** Does one task at a time. A new one cancels the query of the one before. */
function perform(task: () => Promise<void>): void {
  void engine.call('cancel');
  lastTask = lastTask.then(async () => {
    setBusy(true);
    await task().catch(showFailure);
    await refreshCatalog().catch(showFailure);
    setBusy(false);
  });
}

function setBusy(isBusy: boolean): void {
  runButton.disabled = isBusy;
  cancelButton.disabled = progress.hidden = !isBusy;
  progress.removeAttribute('value');
  if (isBusy) status.value = 'Running';
}

function showFailure(error: Error): void {
  const isCancelled =
    error instanceof EngineError && error.failure.condition === 'OPERATION_CANCELED';
  status.value = isCancelled ? 'Cancelled' : 'Failed';
  if (isCancelled) results.showMessage('notice', 'The query was cancelled.');
  else results.showMessage('error', error.message);
}

async function refreshCatalog(): Promise<void> {
  const catalog = await engine.call('catalog');
  editor.setCatalog(catalog);
  showTables(catalog.tables, (text) => editor.insert(text));
}

/** Runs each statement, and shows what the last gives. */
async function runEditor(): Promise<void> {
  editor.clearFailure();
  const started = performance.now();
  let last: { sql: string; result: Result } | undefined;
  for (const statement of editor.statements()) {
    last = { sql: statement.sql, result: await runStatement(statement) };
  }
  status.value = last ? summaryOf(last.result, performance.now() - started) : '';
  if (last) await results.show(last.sql, last.result);
}

async function runStatement(statement: Statement): Promise<Result> {
  try {
    return await engine.call('run', statement.sql);
  } catch (error) {
    if (error instanceof EngineError) editor.showFailure(statement, error.failure);
    throw error;
  }
}

function summaryOf({ columns, rowCount, isCut }: Result, milliseconds: number): string {
  const time = `${Math.round(milliseconds).toLocaleString('en')} ms`;
  if (columns.length === 0) return time;
  return `${isCut ? 'The first ' : ''}${counted(rowCount, 'row')} in ${time}`;
}

function runText(sql: string): Promise<void> {
  editor.setText(sql);
  return runEditor();
}

async function addFiles(files: readonly File[]): Promise<void> {
  let view: string | undefined;
  for (const file of files) view = await engine.call('addFile', file);
  if (view) await runText(`SELECT * FROM ${view}`);
}

runButton.onclick = () => perform(runEditor);
cancelButton.onclick = () => void engine.call('cancel');
acceptFiles((files) => perform(() => addFiles(files)));
showExamples(EXAMPLES, (sql) => perform(() => runText(sql)));
perform(async () => {
  status.value = 'Loading';
  editor.setText(EXAMPLES[0].sql);
  await refreshCatalog();
  await runEditor();
});
