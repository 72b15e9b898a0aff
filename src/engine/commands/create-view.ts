import { checkCreatable, dependenciesOf, entryNamed, withEntry } from '../../catalog/catalog.js';
import type { Entry, References, StoredView } from '../../catalog/entries.js';
import { databaseOf, fullName, nameText } from '../../catalog/names.js';
import { SparkError } from '../../errors/spark-error.js';
import { outputOf } from '../../plan/plan-tree.js';
import type { Relation } from '../../plan/syntax/relation.js';
import type { CreateView } from '../../plan/syntax/statement.js';
import type { StatementRun } from '../statement-run.js';
import { checkDistinctNames, findRepeatedName, namesOf } from './column-names.js';

type ViewName = Pick<CreateView, 'name' | 'lifetime' | 'onConflict'>;
type ViewDefinition = ViewName & Pick<CreateView, 'query' | 'columns'>;

/** A view whose names are looked up again at each use. */
export async function createView(definition: ViewDefinition, run: StatementRun): Promise<void> {
  const output = outputOf(await run.analyze(definition.query));
  const produced = namesOf(output);
  const columnNames = definition.columns && namesOf(definition.columns);
  if (columnNames) checkArity(columnNames, produced);
  checkDistinctNames(columnNames ?? produced, run.settings);

  const { references } = run.environment;
  if (definition.lifetime === 'permanent') checkAllPermanent(references);
  const isAmbiguous = findRepeatedName(produced, run.settings) !== undefined;
  const query = isAmbiguous ? definition.query : selecting(produced, definition.query);
  const columnTypes = output.map(({ type }) => type);
  storeView(definition, { query, columnNames, columnTypes, references }, run);
}

/** Puts a view in the catalog, as its conflict rule allows. */
export function storeView(
  { name, lifetime, onConflict }: ViewName,
  contents: Pick<StoredView, 'query' | 'columnNames' | 'columnTypes' | 'references'>,
  { environment, state }: StatementRun,
): void {
  const { settings, parameters, currentDatabase: database } = environment;
  const stored = fullName(name, lifetime, environment);
  checkCreatable(state.catalog, stored);
  const view: StoredView = {
    kind: 'view',
    name: stored,
    lifetime,
    settings,
    parameters,
    database,
    ...contents,
  };

  const existing = entryNamed(state.catalog, stored);
  if (existing) {
    if (onConflict === 'ignore') return;
    checkReplaceable(existing, view, onConflict);
    if (dependenciesOf(state.catalog, view.references).has(existing)) {
      const message = `The view ${nameText(name)} would read itself. Give the new view another name.`;
      throw new SparkError('RECURSIVE_VIEW', message);
    }
    state.caches.remove(existing);
  }
  state.catalog = withEntry(state.catalog, view);
}

/** A view keeps the columns that it was created with, even if its `*` comes to stand for more. */
function selecting(names: readonly string[], query: Relation): Relation {
  return {
    kind: 'select',
    input: { kind: 'alias', input: query },
    items: names.map((name) => ({ kind: 'name', parts: [name] })),
  };
}

function checkArity(declared: readonly string[], produced: readonly string[]): void {
  if (declared.length === produced.length) return;
  const fault = declared.length > produced.length ? 'NOT_ENOUGH' : 'TOO_MANY';
  const message = `The view names the columns (${declared.join(', ')}), but its query gives (${produced.join(', ')}).`;
  throw new SparkError(`CREATE_VIEW_COLUMN_ARITY_MISMATCH.${fault}_DATA_COLUMNS`, message);
}

function checkAllPermanent({ relations, functions }: References): void {
  const temporary = [...relations, ...functions].find((name) => databaseOf(name) === undefined);
  if (!temporary) return;
  const message = `A permanent view cannot use ${nameText(temporary)}, which is temporary. Use CREATE TEMPORARY VIEW.`;
  throw new SparkError('INVALID_TEMP_OBJ_REFERENCE', message);
}

function checkReplaceable(existing: Entry, view: StoredView, onConflict: 'fail' | 'replace'): void {
  const name = nameText(view.name);
  if (onConflict === 'fail') {
    const isPermanent = view.lifetime === 'permanent';
    throw new SparkError(
      isPermanent ? 'TABLE_OR_VIEW_ALREADY_EXISTS' : 'TEMP_TABLE_OR_VIEW_ALREADY_EXISTS',
      `The ${existing.kind} ${name} already exists. Replace it, drop it, or choose another name.`,
    );
  }
  if (existing.kind === 'table') {
    const message = `${name} is a table, which a view cannot replace. Drop the table first.`;
    throw new SparkError('EXPECT_VIEW_NOT_TABLE.NO_ALTERNATIVE', message);
  }
}
