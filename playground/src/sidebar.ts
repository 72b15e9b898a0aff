import { button, byId, element } from './dom.js';
import type { Table } from './engine/protocol.js';
import type { Example } from './examples.js';
import { quoted } from './names.js';

export interface TableActions {
  type(text: string): void;
  query(table: Table): void;
  profile(table: Table): void;
  options(table: Table): void;
  rename(table: Table): void;
  remove(table: Table): void;
}

const KIND_TITLES: Record<Table['kind'], string> = {
  file: 'An imported file',
  table: 'A table',
  view: 'A view',
  temporary: 'A temporary view, which a reload forgets',
};

let drawnTables = '';

/** A click on a column types its name. Tables that were closed stay so. */
export function showTables(tables: readonly Table[], actions: TableActions): void {
  // Drawing the same again would take the focus away.
  if (drawnTables === JSON.stringify(tables)) return;
  drawnTables = JSON.stringify(tables);
  const list = byId('tables');
  const closed = [...list.querySelectorAll('details:not([open]) b')].map(
    (name) => name.textContent,
  );
  list.replaceChildren(
    ...tables.map((table) => entryOf(table, !closed.includes(table.name), actions)),
  );
}

function entryOf(table: Table, open: boolean, actions: TableActions): HTMLElement {
  const { name, kind, columns } = table;
  const action = (text: string, run: (table: Table) => void) =>
    button(text, () => run(table), `${text}: ${name}`);
  return element(
    'details',
    { open },
    element(
      'summary',
      { title: name },
      element('b', {}, name),
      element('small', { title: KIND_TITLES[kind] }, kind),
    ),
    element(
      'div',
      { className: 'actions' },
      action('Query', actions.query),
      action('Profile', actions.profile),
      ...(kind === 'file' ? [action('Options', actions.options)] : []),
      action('Rename', actions.rename),
      action('Remove', actions.remove),
    ),
    ...columns.map((column) =>
      element(
        'button',
        {
          title: `${column.name}: ${column.type}`,
          onclick: () => actions.type(quoted(column.name)),
        },
        element('span', {}, column.name),
        element('small', {}, column.type),
      ),
    ),
  );
}

export function showExamples(examples: readonly Example[], run: (sql: string) => void): void {
  byId('examples').append(...examples.map(({ title, sql }) => button(title, () => run(sql))));
}
