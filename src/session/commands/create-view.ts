import {
  checkCollationsKnown,
  checkDistinctNames,
  namesOf,
} from '../../analyzer/writes/column-names.js';
import { checkCreatable, dependenciesOf, entryNamed, withEntry } from '../../catalog/catalog.js';
import { declaredField } from '../../catalog/declared-type.js';
import { NO_REFERENCES, type References, type StoredView } from '../../catalog/entries.js';
import type { ViewSchema } from '../../catalog/environment.js';
import { databaseOf, fullName, nameText } from '../../catalog/names.js';
import { SparkError } from '../../errors/spark-error.js';
import type { Column } from '../../logical/expression.js';
import { outputOf } from '../../logical/plan-tree.js';
import { setting, type Settings, withSetting } from '../../settings/settings.js';
import type { ReadRelation } from '../../syntax/relation.js';
import type { CreateFileView, CreateView, Lifetime, SchemaMode } from '../../syntax/statement.js';
import { structType } from '../../types/data-type.js';
import type { StatementRun } from '../statement-run.js';
import { described } from './properties.js';
import { alreadyExists } from './targets.js';
import { checkAllNamed } from './view-names.js';

type ViewName = Pick<CreateView, 'name' | 'lifetime' | 'onConflict'>;
type ViewDefinition = Omit<CreateView, 'kind'>;

type ViewContents = Pick<StoredView, 'query'> &
  Partial<Pick<StoredView, 'schema' | 'queryText' | 'comment' | 'properties'>> & {
    readonly references: References;
  };

/** A view whose names are looked up again at each use. */
export async function createView(definition: ViewDefinition, outer: StatementRun): Promise<void> {
  const { query, queryText, lifetime, collation } = definition;
  // A view keeps the settings that it was made under.
  const run = collation
    ? outer.next({ settings: withSetting(outer.settings, 'kindling.defaultCollation', collation) })
    : outer;
  if (definition.schemaMode) checkTakesMode(lifetime);
  const schema = schemaOfView(definition, outputOf(await run.analyze(query)), run.settings);
  const { references } = run.environment.origin;
  if (lifetime === 'permanent') {
    checkAllPermanent(references, 'view');
    if (!definition.columns) checkAllNamed(query, run.settings);
  }
  const contents = { query, queryText, schema, references, ...described(definition, 'TABLE') };
  storeView(definition, contents, run);
}

export async function createFileView(command: CreateFileView, run: StatementRun): Promise<void> {
  const { path, ...options } = command.options;
  const query: ReadRelation = {
    kind: 'read',
    format: command.format,
    paths: path === undefined ? [] : [path],
    options,
    schema: command.columns && structType(command.columns),
  };
  await run.analyze(query);
  storeView(command, { query, references: NO_REFERENCES }, run);
}

/** Puts a view in the catalog, as its conflict rule allows. */
export function storeView(
  { name, lifetime, onConflict }: ViewName,
  { references, ...contents }: ViewContents,
  { environment, state }: StatementRun,
): void {
  const stored = fullName(name, lifetime, environment);
  checkCreatable(state.catalog, stored);
  const existing = entryNamed(state.catalog, stored);
  if (existing) {
    if (onConflict === 'ignore') return;
    if (onConflict === 'fail') throw alreadyExists(existing);
    if (existing.kind === 'table') {
      const message = `${nameText(stored)} is a table, which a view cannot replace. Drop the table first.`;
      throw new SparkError('EXPECT_VIEW_NOT_TABLE.NO_ALTERNATIVE', message);
    }
    if (dependenciesOf(state.catalog, references).has(existing)) {
      const message = `The view ${nameText(name)} would read itself. Give the new view another name.`;
      throw new SparkError('RECURSIVE_VIEW', message);
    }
    state.caches.remove(existing);
  }
  state.catalog = withEntry(state.catalog, {
    kind: 'view',
    name: stored,
    lifetime,
    origin: { ...environment.origin, references },
    createdAt: Date.now(),
    properties: {},
    ...contents,
  });
}

export function checkTakesMode(lifetime: Lifetime): void {
  if (lifetime === 'permanent') return;
  const condition = 'UNSUPPORTED_FEATURE.TEMPORARY_VIEW_WITH_SCHEMA_BINDING_MODE';
  throw new SparkError(condition, 'Only a permanent view can have WITH SCHEMA.');
}

export function checkAllPermanent(references: References, owner: 'view' | 'function'): void {
  const { relations, functions, variables } = references;
  const names = [...relations, ...functions, ...variables];
  const temporary = names.find((name) => databaseOf(name) === undefined);
  if (!temporary) return;
  const message = `A permanent ${owner} cannot use ${nameText(temporary)}, which is temporary. Make the ${owner} TEMPORARY.`;
  throw new SparkError('INVALID_TEMP_OBJ_REFERENCE', message);
}

function schemaOfView(
  definition: ViewDefinition,
  output: readonly Column[],
  settings: Settings,
): ViewSchema {
  const declared = definition.columns;
  const sourceNames = namesOf(output);
  if (declared) checkArity(namesOf(declared), sourceNames);
  const columns = output.map(declaredField).map((field, index) => {
    const { name = field.name, comment } = declared?.[index] ?? {};
    return { ...field, name, metadata: comment === undefined ? field.metadata : { comment } };
  });
  checkDistinctNames(namesOf(columns), settings);
  checkCollationsKnown(columns);
  return { mode: modeOf(definition, settings), columns, sourceNames };
}

function modeOf({ lifetime, schemaMode, columns }: ViewDefinition, settings: Settings): SchemaMode {
  // Names that the user gave cannot evolve.
  if (schemaMode) return schemaMode === 'EVOLUTION' && columns ? 'TYPE EVOLUTION' : schemaMode;
  const compensates =
    lifetime === 'permanent' &&
    setting(settings, 'spark.sql.legacy.viewSchemaBindingMode') &&
    setting(settings, 'spark.sql.legacy.viewSchemaCompensation');
  return compensates ? 'COMPENSATION' : 'BINDING';
}

function checkArity(declared: readonly string[], produced: readonly string[]): void {
  if (declared.length === produced.length) return;
  const fault = declared.length > produced.length ? 'NOT_ENOUGH' : 'TOO_MANY';
  const message = `The view names the columns (${declared.join(', ')}), but its query gives (${produced.join(', ')}).`;
  throw new SparkError(`CREATE_VIEW_COLUMN_ARITY_MISMATCH.${fault}_DATA_COLUMNS`, message);
}
