/** The Delta table that a command is about, and its entry in the catalog, which follows its log. */
import { analyzeWith } from '../../../analyzer/analyze.js';
import type { Context } from '../../../analyzer/context.js';
import { namedValues, planInsertion } from '../../../analyzer/writes/delta/insertion.js';
import type { DeltaPlan } from '../../../analyzer/writes/delta/stored-rows.js';
import { entryNamed, withEntry } from '../../../catalog/catalog.js';
import type { StoredTable, TableDefinition } from '../../../catalog/entries.js';
import { nameText } from '../../../catalog/names.js';
import { shownPath } from '../../../errors/secrets.js';
import { SparkError } from '../../../errors/spark-error.js';
import { outputOf } from '../../../logical/plan-tree.js';
import type { Write } from '../../../logical/write.js';
import { parseNamedTerm } from '../../../parser/parse.js';
import { DEFAULT_SETTINGS } from '../../../settings/default-settings.js';
import { MemoryStore } from '../../../storage/memory.js';
import { joinPath } from '../../../storage/path.js';
import type { QualifiedName } from '../../../syntax/expression.js';
import type { Options } from '../../../syntax/snapshot.js';
import type { ColumnDefinition } from '../../../syntax/statement.js';
import { mapFields, withoutInternalMetadata } from '../../../tables/delta/columns.js';
import {
  definitionOf,
  MAPPING_MODE,
  needsMapping,
  type StoredDefinition,
  storedDefinitionOf,
  storeDefinition,
} from '../../../tables/delta/definition.js';
import { checkWritable, protocolProperties } from '../../../tables/delta/features.js';
import { isRepeatedWrite } from '../../../tables/delta/idempotence.js';
import { type Counts, noCounts } from '../../../tables/delta/metrics.js';
import {
  existing,
  type ExistingTable,
  openTable,
  type OpenTable,
} from '../../../tables/delta/open-table.js';
import { FEATURE_PREFIX, propertyKey } from '../../../tables/delta/properties.js';
import { renamed } from '../../../tables/delta/renamed.js';
import { RowTransaction } from '../../../tables/delta/row-write.js';
import { snapshotOfFiles } from '../../../tables/delta/snapshot.js';
import { type Field, structType } from '../../../types/data-type.js';
import type { StatementRun } from '../../statement-run.js';
import { rowsIn } from '../partitions.js';
import { replaceEntry } from '../targets.js';
import { type DeltaName, findDelta } from './route.js';

export interface Subject<Table extends OpenTable = ExistingTable> {
  readonly table: Table;
  /** As it is, or is about to be. A path has none. */
  readonly entry?: StoredTable;
}

/** A write that is planned, and what the catalog must hear once it has run. */
export interface PlannedWrite extends DeltaPlan {
  readonly entry?: StoredTable;
}

export function requireDelta(name: QualifiedName, verb: string, run: StatementRun): DeltaName {
  const found = findDelta(name, run.environment);
  if (found) return found;
  const { kind } = run.environment.requireRelation(name);
  const message = `${verb} needs a Delta table, and ${nameText(name)} is a ${kind} of another kind.`;
  throw new SparkError('DELTA_ONLY_OPERATION', message);
}

/** The table may not exist yet. */
export async function openSubject(
  given: DeltaName,
  run: StatementRun,
  added: Options = {},
): Promise<Subject<OpenTable>> {
  const entry = given.entry?.rows ? await migrated(given.entry, run) : given.entry;
  const path = given.entry ? (entry?.location ?? '') : given.path;
  const options = { ...(given.entry ?? given).options, ...added };
  const name = entry ? nameText(entry.name) : shownPath(path);
  const beforeWrite = () => run.state.beforeDeltaWrite(path);
  return { entry, table: await openTable({ name, path, options, beforeWrite }, run.settings) };
}

export async function openExisting(
  given: DeltaName,
  run: StatementRun,
  added?: Options,
): Promise<Subject> {
  const { table, entry } = await openSubject(given, run, added);
  return { table: existing(table), entry };
}

export async function openWritable(
  given: DeltaName,
  run: StatementRun,
  added?: Options,
): Promise<Subject> {
  const subject = await openExisting(given, run, added);
  checkWritable(subject.table.state.protocol, subject.table.name);
  return subject;
}

/** Where a new table with no LOCATION goes. No two tables ever have the same place. */
export function managedPlace(
  name: QualifiedName,
  run: StatementRun,
): Pick<StoredTable, 'location' | 'isManaged' | 'stores'> {
  const folder = `${name.slice(1).join('.')}-${crypto.randomUUID().slice(0, 13)}`;
  const location = run.state.newFolder(folder);
  if (location !== undefined) return { location, isManaged: true };
  const store = new MemoryStore();
  return { location: joinPath(store.root, folder), isManaged: true, stores: [store] };
}

/** Resolves terms that stand outside any query. */
export function withContext<Result>(
  run: StatementRun,
  build: (context: Context) => Result,
): Promise<Result> {
  return analyzeWith([], run.environment, build);
}

export function writeNode(
  { input, write }: DeltaPlan,
  onBegin?: (transaction: RowTransaction) => void,
): Write {
  const { table, definition, operation, removes = [] } = write;
  const { schema, partitionedBy } = definitionOf(definition);
  const mode = removes.length > 0 ? 'overwrite' : 'append';
  return {
    kind: 'write',
    input,
    change: {
      mode,
      schema,
      partitionedBy,
      operation: operation.name === 'WRITE' ? undefined : operation.name,
    },
    table: {
      name: table.name,
      capabilities: [],
      snapshot: () => Promise.resolve(snapshotOfFiles(table, definition, table.state?.files ?? [])),
      begin(_, signal) {
        const transaction = new RowTransaction(write, signal);
        onBegin?.(transaction);
        return Promise.resolve(transaction);
      },
    },
  };
}

export async function runWrite(planned: PlannedWrite, run: StatementRun): Promise<Counts> {
  let counts = noCounts();
  const { table, definition, operation } = planned.write;
  if (isRepeatedWrite(table, operation.name)) {
    if (table.state) register(planned.entry, storedDefinitionOf(table.state), run);
    return counts;
  }
  checkWritable(definition.protocol, table.name);
  await run
    .collect(writeNode(planned, (transaction) => (counts = transaction.counts)))
    .catch((error: unknown) => {
      const changesRows = ['UPDATE', 'MERGE'].includes(operation.name);
      throw renamed(error, {
        EXCEED_LIMIT_LENGTH: 'DELTA_EXCEED_CHAR_VARCHAR_LIMIT',
        CAST_OVERFLOW_IN_TABLE_INSERT: changesRows
          ? 'DELTA_CAST_OVERFLOW_IN_TABLE_WRITE'
          : undefined,
      });
    });
  register(planned.entry, definition, run);
  return counts;
}

/** Brings the catalog up to date with a table's log. */
export function register(
  entry: StoredTable | undefined,
  stored: StoredDefinition,
  run: StatementRun,
): void {
  run.state.forgetDeltaVersions();
  if (!entry) return;
  const known = entryNamed(run.state.catalog, entry.name);
  const described = describedBy(stored);
  const textOf = ({
    columns,
    partitionedBy,
    properties,
    comment,
    clusteredBy,
    statistics,
  }: Partial<TableDefinition>) =>
    JSON.stringify([
      columns?.map((it) => ({ ...it, default: undefined })),
      partitionedBy,
      properties,
      comment,
      clusteredBy,
      statistics,
    ]);
  if (known === entry && textOf(entry) === textOf(described)) return;
  if (known) replaceEntry(known, { ...entry, ...described }, run);
  else run.state.catalog = withEntry(run.state.catalog, { ...entry, ...described });
}

export function describedBy(stored: StoredDefinition) {
  const { schema, partitionedBy, configuration, comment, clusteredBy } = definitionOf(stored);
  const given = [...configuration].map(([key, value = '']) => [key, value] as const);
  const clustering = clusteredBy
    ? [['clusteringColumns', JSON.stringify(clusteredBy)] as const]
    : [];
  return {
    columns: mapFields(schema, withoutInternalMetadata).fields.map(columnOf),
    partitionedBy,
    properties: Object.fromEntries([
      ...given,
      ...clustering,
      ...protocolProperties(stored.protocol),
    ]),
    comment,
    clusteredBy: clusteredBy?.map((path) => path.join('.')),
    statistics: undefined,
  };
}

export function columnOf(field: Field): ColumnDefinition {
  const text = field.metadata?.CURRENT_DEFAULT;
  if (typeof text !== 'string') return field;
  return { ...field, default: parseNamedTerm(text, DEFAULT_SETTINGS), defaultText: text };
}

export function fieldOfColumn({
  name,
  type,
  nullable,
  metadata,
  defaultText,
}: ColumnDefinition): Field {
  const defaults = defaultText === undefined ? {} : { CURRENT_DEFAULT: defaultText };
  return { name, type, nullable, metadata: { ...metadata, ...defaults } };
}

/**
 * Copies a table whose rows the catalog keeps into a Delta table, as its version 0. The catalog
 * turns to the copy when the statement commits, and so keeps the rows if that fails.
 */
export async function migrated(old: StoredTable, run: StatementRun): Promise<StoredTable> {
  const schema = structType(old.columns.map(fieldOfColumn));
  const given = [
    ...Object.entries(old.options).filter(([key]) => key.startsWith('delta.')),
    ...Object.entries(old.properties),
  ];
  // A table with no log had no protocol, and no features that a property could ask for.
  const kept = given.filter(([key]) => !/^delta\.(feature\.|min(Reader|Writer)Version)/i.test(key));
  const configuration = new Map(kept.map(([key, value]) => [propertyKey(key), value]));
  if (needsMapping(schema)) configuration.set(MAPPING_MODE, 'name');
  if (
    old.columns.some((column) => column.default) ||
    given.some(([key]) => /allowColumnDefaults$/i.test(key))
  ) {
    configuration.set(`${FEATURE_PREFIX}allowColumnDefaults`, 'supported');
  }
  const { partitionedBy, comment } = old;
  const clusteredBy = old.clusteredBy?.map((name) => [name]);
  const definition = storeDefinition(
    { schema, partitionedBy, configuration, comment, clusteredBy },
    undefined,
  );
  const moved = {
    format: 'delta',
    rows: undefined,
    options: {},
    declaredPartitions: [],
    buckets: undefined,
  };
  const entry = { ...old, ...moved, ...managedPlace(old.name, run) };
  const { table } = await openSubject({ entry }, run);
  const input = await run.analyze(await rowsIn(old, run));
  const insertion = {
    table,
    definition,
    operation: { name: 'CONVERT' },
    input,
    values: namedValues(outputOf(input)),
  };
  await runWrite(
    {
      ...(await withContext(run, (context) =>
        planInsertion({ ...insertion, fields: 'position' }, context),
      )),
      entry,
    },
    run,
  );
  return entryNamed(run.state.catalog, old.name) as StoredTable;
}
