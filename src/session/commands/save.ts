/** What `df.write` does. */
import { findColumn } from '../../analyzer/writes/column-names.js';
import { analyzeSave } from '../../analyzer/writes/write.js';
import { entryNamed, requireTable } from '../../catalog/catalog.js';
import { isDelta, type StoredTable } from '../../catalog/entries.js';
import { checkDeltaOptions, checkNotAppendOnly } from '../../catalog/managed-delta.js';
import { fullName, nameText } from '../../catalog/names.js';
import { notImplemented, SparkError } from '../../errors/spark-error.js';
import { isLossless } from '../../functions/cast/legality.js';
import { OptionReader } from '../../functions/records/options.js';
import { outputOf } from '../../logical/plan-tree.js';
import { parseQualifiedName } from '../../parser/parse.js';
import { foldName, setting } from '../../settings/settings.js';
import type { QualifiedName } from '../../syntax/expression.js';
import type { Relation } from '../../syntax/relation.js';
import type { Options } from '../../syntax/snapshot.js';
import type { WriteRequest } from '../session.js';
import type { StatementRun } from '../statement-run.js';
import { storeTable } from './create-table.js';
import { insert } from './insert.js';
import { alreadyExists } from './targets.js';

export async function save(
  query: Relation,
  request: WriteRequest,
  run: StatementRun,
): Promise<void> {
  const { target, mode, options, partitionedBy } = request;
  if (target.kind === 'save') {
    if (request.buckets) throw notImplemented('buckets outside saveAsTable');
    const format = request.format ?? setting(run.settings, 'spark.sql.sources.default');
    const address = { format, options, paths: target.path === undefined ? [] : [target.path] };
    await run.collect(await analyzeSave({ address, mode, partitionedBy, query }, run));
    return;
  }
  const table = parseQualifiedName(target.table, run.settings);
  if (target.kind === 'saveAsTable') return saveAsTable(table, query, request, run);
  const entry = run.environment.requireRelation(table);
  const passed = entry.kind === 'table' ? optionsFor(entry, request) : undefined;
  const how = { overwrite: mode === 'overwrite', partition: [], byName: false, options: passed };
  return insert({ kind: 'insert', table, ...how, query }, run);
}

/** Appending matches columns by name. Overwriting replaces the definition too, except in Delta. */
async function saveAsTable(
  given: QualifiedName,
  query: Relation,
  request: WriteRequest,
  run: StatementRun,
): Promise<void> {
  const { mode, options } = request;
  const name = fullName(given, 'permanent', run.environment);
  const existing = entryNamed(run.state.catalog, name);
  if (existing && mode === 'ignore') return;
  if (existing && mode === 'error') throw alreadyExists(existing);
  const table = existing && requireTable(existing, name, 'saveAsTable');
  const keepsDefinition =
    table && isDelta(table) && !new OptionReader(options).flag('overwriteSchema');
  if (table && (mode === 'append' || keepsDefinition)) {
    await checkSameLayout(query, request, table, run);
    const how = {
      overwrite: mode === 'overwrite',
      partition: [],
      byName: true,
      options: optionsFor(table, request),
    };
    return insert({ kind: 'insert', table: name, ...how, query }, run);
  }
  const isOfDelta = table !== undefined && isDelta(table);
  if (isOfDelta) {
    checkDeltaOptions(options);
    checkNotAppendOnly(table);
  }
  const onConflict = mode === 'overwrite' ? 'replace' : 'fail';
  const properties = isOfDelta ? table.properties : {};
  return storeTable(
    name,
    { ...request, kind: 'createTable', name, query, onConflict, properties },
    run,
  );
}

/** As in Spark, a table of plain files that is there already goes by its own options alone. */
function optionsFor(table: StoredTable, { options }: WriteRequest): Options | undefined {
  return isDelta(table) ? options : undefined;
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
  if (isDelta(table)) {
    // Delta fills the columns that are missing. It refuses or evolves where others would cast.
    const stranger = produced.find(({ name, type }) => {
      const column = findColumn(table.columns, name, run.settings);
      return !column || !isLossless(type, column.type);
    });
    if (!stranger) return;
    const what = `changing the schema of the Delta table ${nameText(table.name)} for \`${stranger.name}\``;
    throw notImplemented(`${what}, other than by overwriteSchema`);
  }
  if (produced.length !== table.columns.length) {
    throw mismatch('a column count of', String(table.columns.length), String(produced.length));
  }
}
