/** What `df.write` does. */
import { analyzeSave } from '../../analyzer/writes/write.js';
import { entryNamed, requireTable } from '../../catalog/catalog.js';
import { isDelta, type StoredTable } from '../../catalog/entries.js';
import { fullName, nameText } from '../../catalog/names.js';
import { notImplemented, SparkError } from '../../errors/spark-error.js';
import { outputOf } from '../../logical/plan-tree.js';
import { parseQualifiedName } from '../../parser/parse.js';
import { foldName, setting } from '../../settings/settings.js';
import type { QualifiedName } from '../../syntax/expression.js';
import type { Relation } from '../../syntax/relation.js';
import type { WriteRequest } from '../session.js';
import type { StatementRun } from '../statement-run.js';
import { storeTable } from './create-table.js';
import { deltaCommands, findDelta } from './delta/route.js';
import { insert } from './insert.js';
import { alreadyExists } from './targets.js';

export async function save(
  query: Relation,
  request: WriteRequest,
  run: StatementRun,
): Promise<void> {
  const { target, mode, options, partitionedBy } = request;
  if (isOfDelta(request, run)) return (await deltaCommands()).save(query, request, run);
  if (target.kind === 'save') {
    if (request.buckets) throw notImplemented('buckets outside saveAsTable');
    const format = request.format ?? setting(run.settings, 'spark.sql.sources.default');
    const address = { format, options, paths: target.path === undefined ? [] : [target.path] };
    await run.collect(await analyzeSave({ address, mode, partitionedBy, query }, run));
    return;
  }
  const table = parseQualifiedName(target.table, run.settings);
  if (target.kind === 'saveAsTable') return saveAsTable(table, query, request, run);
  // As in Spark, a table of plain files that is there already goes by its own options alone.
  const passed = findDelta(table, run.environment) && options;
  const how = { overwrite: mode === 'overwrite', partition: [], byName: false, options: passed };
  return insert({ kind: 'insert', table, ...how, query }, run);
}

/** Appending matches columns by name. Overwriting replaces the definition too. */
async function saveAsTable(
  given: QualifiedName,
  query: Relation,
  request: WriteRequest,
  run: StatementRun,
): Promise<void> {
  const { mode } = request;
  const name = fullName(given, 'permanent', run.environment);
  const existing = entryNamed(run.state.catalog, name);
  if (existing && mode === 'ignore') return;
  if (existing && mode === 'error') throw alreadyExists(existing);
  const table = existing && requireTable(existing, name, 'saveAsTable');
  if (table && mode === 'append') {
    await checkSameLayout(query, request, table, run);
    return insert(
      { kind: 'insert', table: name, overwrite: false, partition: [], byName: true, query },
      run,
    );
  }
  const onConflict = mode === 'overwrite' ? 'replace' : 'fail';
  return storeTable(
    name,
    { ...request, kind: 'createTable', name, query, onConflict, properties: {} },
    run,
  );
}

/** A table that is there already keeps its format, unless the writer names another. */
function isOfDelta(
  { target, format }: WriteRequest,
  { environment, settings, state }: StatementRun,
): boolean {
  if (target.kind === 'insertInto') return false;
  const name = target.kind === 'save' ? undefined : parseQualifiedName(target.table, settings);
  const existing = name && entryNamed(state.catalog, fullName(name, 'permanent', environment));
  const own =
    existing?.kind === 'table' ? existing.format : setting(settings, 'spark.sql.sources.default');
  return isDelta({ format: format ?? own });
}

async function checkSameLayout(
  query: Relation,
  { format, partitionedBy }: WriteRequest,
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
  const produced = outputOf(await run.analyze(query));
  if (produced.length !== table.columns.length) {
    throw mismatch('a column count of', String(table.columns.length), String(produced.length));
  }
}
