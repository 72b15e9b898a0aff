import { withSecretsMasked } from '../../src/errors/statement-secrets.js';
import { openDialog } from './dialog.js';
import { button, element } from './dom.js';
import { readStored, store } from './local-storage.js';

interface Entry {
  readonly sql: string;
  readonly time: number;
}

const MOST_ENTRIES = 200;
/** The tabs need most of the five million that `localStorage` takes. */
const MOST_CHARACTERS = 500_000;

/** The history, while the storage does not take it. */
let unstored: readonly Entry[] | undefined;

function entries(): readonly Entry[] {
  return unstored ?? (JSON.parse(readStored('history') ?? '[]') as Entry[]);
}

function setEntries(list: readonly Entry[]): void {
  unstored = store('history', JSON.stringify(list)) ? undefined : list;
}

/** The latest come first. Passwords and keys become stars. */
export function remember(text: string): void {
  const sql = withSecretsMasked(text).trim();
  if (sql === '' || sql.length > MOST_CHARACTERS) return;
  let room = MOST_CHARACTERS;
  const list = [{ sql, time: Date.now() }, ...entries().filter((entry) => entry.sql !== sql)];
  setEntries(list.slice(0, MOST_ENTRIES).filter((entry) => (room -= entry.sql.length) >= 0));
}

export function showHistory(open: (sql: string) => void): void {
  const search = element('input', { type: 'search', placeholder: 'Search', ariaLabel: 'Search' });
  const list = element('div', { className: 'entries' });
  const buttonOf = ({ sql, time }: Entry) => {
    const onclick = () => {
      dialog.close();
      open(sql);
    };
    const when = element('small', {}, new Date(time).toLocaleString());
    return element('button', { onclick }, element('code', {}, sql), when);
  };
  const draw = () => {
    const found = entries().filter(({ sql }) =>
      sql.toLowerCase().includes(search.value.toLowerCase()),
    );
    const none = element('p', { className: 'empty' }, 'No queries.');
    list.replaceChildren(...(found.length > 0 ? found.map(buttonOf) : [none]));
  };
  const clear = button('Clear the history', () => {
    setEntries([]);
    draw();
  });
  search.oninput = draw;
  draw();
  const controls = element('div', { className: 'actions' }, search, clear);
  const { dialog } = openDialog('History', 'history-dialog', controls, list);
}
