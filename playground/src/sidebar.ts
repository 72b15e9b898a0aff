import { byId, element } from './dom.js';
import type { Table } from './engine/protocol.js';
import type { Example } from './examples.js';
import { quoted } from './names.js';

/** A click on a column types its name. Tables that were closed stay so. */
export function showTables(tables: readonly Table[], type: (text: string) => void): void {
  const list = byId('tables');
  const closed = [...list.querySelectorAll('details:not([open]) summary')].map(
    (summary) => summary.textContent,
  );
  const entries = tables.map(({ name, columns }) =>
    element(
      'details',
      { open: !closed.includes(name) },
      element('summary', {}, name),
      ...columns.map((column) =>
        element(
          'button',
          { title: `${column.name}: ${column.type}`, onclick: () => type(quoted(column.name)) },
          element('span', {}, column.name),
          element('small', {}, column.type),
        ),
      ),
    ),
  );
  list.replaceChildren(...entries);
}

export function showExamples(examples: readonly Example[], run: (sql: string) => void): void {
  byId('examples').append(
    ...examples.map(({ title, sql }) => element('button', { onclick: () => run(sql) }, title)),
  );
}
