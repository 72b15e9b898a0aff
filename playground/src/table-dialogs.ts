import { openDialog } from './dialog.js';
import { button, counted, element, labelled } from './dom.js';
import { type Engine, isCancellation } from './engine/client.js';
import type { ColumnProfile, Table } from './engine/protocol.js';

const HEADINGS = ['Column', 'Type', 'NULLs', 'Distinct', 'Least', 'Greatest', 'Mean', 'Commonest'];

export async function showProfile(table: Table, engine: Engine): Promise<void> {
  const summary = element('p', { role: 'status' }, 'Reading the table…');
  const scroller = element('div', { className: 'scroller', tabIndex: 0 });
  const { closed } = openDialog(`Profile of ${table.name}`, 'profile-dialog', summary, scroller);
  try {
    const { rowCount, columns } = await engine.until(closed)('profile', table);
    summary.textContent = `${counted(rowCount, 'row')}, ${counted(columns.length, 'column')}`;
    const head = element(
      'tr',
      {},
      ...HEADINGS.map((text) => element('th', { scope: 'col' }, text)),
    );
    const lines = columns.map((column) => profileLine(column, rowCount));
    scroller.append(
      element('table', {}, element('thead', {}, head), element('tbody', {}, ...lines)),
    );
  } catch (error) {
    if (!isCancellation(error))
      Object.assign(summary, { className: 'error', textContent: (error as Error).message });
  }
}

function profileLine(profile: ColumnProfile, rowCount: number): HTMLElement {
  const { name, type, nulls, distinct, least, greatest, mean, commonest } = profile;
  const texts = [
    type,
    nulls.toLocaleString('en'),
    distinct?.toLocaleString('en'),
    least,
    greatest,
    mean,
  ];
  const bars = commonest.map(({ value, count }) =>
    element(
      'div',
      { title: value },
      element('meter', { max: rowCount, value: count, ariaHidden: 'true' }),
      element('span', {}, value),
      element('small', {}, count.toLocaleString('en')),
    ),
  );
  return element(
    'tr',
    {},
    element('th', { scope: 'row' }, name),
    ...texts.map((text = '') => element('td', { title: text }, text)),
    element('td', { className: 'commonest' }, ...bars),
  );
}

export function askToRename(table: Table, engine: Engine, done: () => void): void {
  const name = element('input', { value: table.name, required: true, spellcheck: false });
  const rename = () => engine.call('rename', table, name.value.trim()).then(done);
  ask(`Rename ${table.name}`, 'Rename', labelled('Name', name), rename);
  name.select();
}

export function askToRemove(table: Table, engine: Engine, done: () => void): void {
  const loss =
    table.kind === 'file'
      ? "This removes the browser's copy of the file. Your own is left alone."
      : `This drops the ${table.kind === 'table' ? 'table with its rows' : 'view'}, for good.`;
  const remove = () => engine.call('remove', table).then(done);
  ask(`Remove ${table.name}`, 'Remove', element('p', {}, loss), remove);
}

/** The dialog stays open, with the reason, if the work fails. */
function ask(title: string, verb: string, content: Node, work: () => Promise<void>): void {
  const failure = element('p', { className: 'error', role: 'alert' });
  const confirm = element('button', { className: 'primary' }, verb);
  const actions = element(
    'div',
    { className: 'actions' },
    button('Cancel', () => dialog.close()),
    confirm,
  );
  const form = element('form', {}, content, failure, actions);
  form.onsubmit = (event) => {
    event.preventDefault();
    work().then(
      () => dialog.close(),
      (error: Error) => (failure.textContent = error.message),
    );
  };
  const { dialog } = openDialog(title, 'question-dialog', form);
}
