/** How a DataFrame is written to a table. */
import { entryNamed } from '../../catalog/catalog.js';
import type { StoredTable } from '../../catalog/entries.js';
import { fullName, nameText } from '../../catalog/names.js';
import { SparkError } from '../../errors/spark-error.js';
import { outputOf } from '../../logical/plan-tree.js';
import type { QualifiedName } from '../../syntax/expression.js';
import type { Relation } from '../../syntax/relation.js';
import type { CreateTable } from '../../syntax/statement.js';
import { foldName } from '../../settings/settings.js';
import type { SaveMode } from '../../formats/format.js';
import type { StatementRun } from '../statement-run.js';
import { storeTable } from './create-table.js';
import { insert } from './insert.js';
import { alreadyExists, requireTable } from './targets.js';

interface Saving {
  readonly name: QualifiedName;
  readonly query: Relation;
}

type TableSaving = Saving &
  Pick<CreateTable, 'format' | 'options' | 'partitionedBy' | 'buckets' | 'clusteredBy'> & {
    readonly mode: SaveMode;
  };

/** Appending matches columns by name. Overwriting replaces the table's definition too. */
export async function saveAsTable(saving: TableSaving, run: StatementRun): Promise<void> {
  const { mode, query } = saving;
  const name = fullName(saving.name, 'permanent', run.environment);
  const existing = entryNamed(run.state.catalog, name);
  if (existing && mode === 'ignore') return;
  if (existing && mode === 'error') throw alreadyExists(existing);
  const table = existing && requireTable(name, 'saveAsTable', run);
  if (table && mode === 'append') {
    await checkAppendable(saving, table, run);
    const placement = { overwrite: false, partition: [], byName: true };
    return insert({ kind: 'insert', table: name, ...placement, query }, run);
  }
  const onConflict = mode === 'overwrite' ? 'replace' : 'fail';
  return storeTable(name, { ...saving, kind: 'createTable', onConflict, properties: {} }, run);
}

/** Matches columns by position, as INSERT does. */
export function insertInto(
  { name, query, overwrite }: Saving & { readonly overwrite: boolean },
  run: StatementRun,
): Promise<void> {
  return insert(
    { kind: 'insert', table: name, overwrite, partition: [], byName: false, query },
    run,
  );
}

async function checkAppendable(
  { format, partitionedBy, query }: TableSaving,
  table: StoredTable,
  run: StatementRun,
): Promise<void> {
  const mismatch = (what: string, own: string, given: string) =>
    new SparkError('INVALID_QUERY', `${nameText(table.name)} has ${what} ${own}, not ${given}.`);
  if (format !== undefined && format.toLowerCase() !== table.format.toLowerCase()) {
    throw mismatch('the format', table.format, format);
  }
  const [own, given] = [table.partitionedBy, partitionedBy].map((names) => `(${names.join(', ')})`);
  if (partitionedBy.length > 0 && foldName(own, run.settings) !== foldName(given, run.settings)) {
    throw mismatch('the partition columns', own, given);
  }
  const { length } = outputOf(await run.analyze(query));
  if (length !== table.columns.length) {
    throw mismatch('a column count of', String(table.columns.length), String(length));
  }
}
