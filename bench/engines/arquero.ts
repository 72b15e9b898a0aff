import { type Engine, type Setup, textOf } from '../engine.js';
import { requirePeer } from './optional.js';
import { plainColumns } from './plain-columns.js';

interface Table {
  groupby(key: string): Table;
  rollup(aggregates: Record<string, string>): Table;
  orderby(key: string): Table;
  objects(): object[];
}

const TOTALS = { n: 'op.count()', total: 'd => op.sum(d.quantity)' };

function summary(table: Table, key: string): Table {
  const groups = table.groupby(key).rollup(TOTALS);
  return groups.rollup({
    groups: 'op.count()',
    n: 'd => op.max(d.n)',
    total: 'd => op.max(d.total)',
  });
}

/** Arquero has no SQL, so these are the mixed set's groupings in its verbs. */
const QUERIES: Record<string, ((table: Table) => Table) | undefined> = {
  'few-keys': (table) => table.groupby('few').rollup(TOTALS).orderby('few'),
  'many-keys': (table) => summary(table, 'many'),
  'string-keys': (table) => summary(table, 'name'),
};

export async function start(setup: Setup): Promise<Engine> {
  const table = requirePeer<{ table(columns: object): Table }>('arquero').table(
    await plainColumns(setup),
  );
  return {
    run({ name }) {
      const rows = QUERIES[name]?.(table).objects();
      return Promise.resolve(rows && textOf(rows.map((row) => Object.values(row) as unknown[])));
    },
  };
}
