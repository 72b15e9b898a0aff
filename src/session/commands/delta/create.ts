/** CREATE TABLE and REPLACE TABLE, USING delta. */
import { checkDistinctNames, findColumn, namesOf } from '../../../analyzer/writes/column-names.js';
import { namedValues, planInsertion } from '../../../analyzer/writes/delta/insertion.js';
import { checkExpressions } from '../../../analyzer/writes/delta/stored-rows.js';
import { checkCreatable, entryNamed } from '../../../catalog/catalog.js';
import { declaredField } from '../../../catalog/declared-type.js';
import { isDelta, type StoredTable } from '../../../catalog/entries.js';
import { fullName, nameText } from '../../../catalog/names.js';
import { shownPath } from '../../../errors/secrets.js';
import { SparkError } from '../../../errors/spark-error.js';
import type { LogicalPlan } from '../../../logical/logical.js';
import { outputOf } from '../../../logical/plan-tree.js';
import { Files } from '../../../storage/files.js';
import type { CreateTable } from '../../../syntax/statement.js';
import {
  type Definition,
  definitionOf,
  storedDefinitionOf,
  storeDefinition,
} from '../../../tables/delta/definition.js';
import { isProtocolProperty } from '../../../tables/delta/features.js';
import { existing, type ExistingTable, type OpenTable } from '../../../tables/delta/open-table.js';
import { checkedProperties, defaultProperties } from '../../../tables/delta/properties.js';
import { checkType, newField } from '../../../tables/delta/schema-merge.js';
import * as types from '../../../types/data-type.js';
import type { Field } from '../../../types/data-type.js';
import type { StatementRun } from '../../statement-run.js';
import { checkDefault } from '../check-default.js';
import { described } from '../properties.js';
import { alreadyExists } from '../targets.js';
import { isDeltaPath } from './route.js';
import {
  fieldOfColumn,
  managedPlace,
  openSubject,
  type PlannedWrite,
  register,
  runWrite,
  type Subject,
  withContext,
} from './subject.js';
import { isDatabricks } from '../../../settings/dialect.js';

export type NewTable = Pick<
  CreateTable,
  'name' | 'onConflict' | 'location' | 'options' | 'mustExist'
>;
type Shape = Pick<
  CreateTable,
  'partitionedBy' | 'clusteredBy' | 'buckets' | 'comment' | 'properties' | 'options'
>;

/** Options that are about one write, and so no part of the table's entry. */
const OF_ONE_WRITE =
  /^(delta\.|path$|txn|usermetadata$|replacewhere$|(merge|overwrite)schema$|partitionoverwritemode$)/;
const MOST_CLUSTERING_COLUMNS = 4;

export async function createTable(command: CreateTable, run: StatementRun): Promise<void> {
  const subject = await newSubject(command, run);
  if (!subject) return;
  if (subject.table.state && command.onConflict !== 'replace' && !command.query) {
    return attach(command, { ...subject, table: existing(subject.table) }, run);
  }
  await runWrite(await planCreation(command, subject, run), run);
}

/** The place of a table that is to be made or replaced. There is none if it is to be left alone. */
export async function newSubject(
  command: NewTable,
  run: StatementRun,
): Promise<Subject<OpenTable> | undefined> {
  const { onConflict, options } = command;
  const { catalog } = run.state;
  const missing = () =>
    new SparkError(
      'TABLE_OR_VIEW_NOT_FOUND',
      `There is no table ${nameText(command.name)} to replace.`,
    );
  if (isDeltaPath(command.name)) {
    const subject = await openSubject({ path: command.name[1], options }, run);
    if (!subject.table.state && command.mustExist) throw missing();
    if (!subject.table.state || onConflict === 'replace') return subject;
    if (onConflict === 'ignore') return undefined;
    throw new SparkError(
      'TABLE_OR_VIEW_ALREADY_EXISTS',
      `There is a Delta table at ${subject.table.name} already.`,
    );
  }
  const name = fullName(command.name, 'permanent', run.environment);
  const path = command.location ?? options.path;
  const location = path === undefined ? undefined : new Files(run.settings).resolve(path);
  const known = entryNamed(catalog, name);
  if (known) {
    if (onConflict === 'ignore') return undefined;
    if (onConflict === 'fail') throw alreadyExists(known);
    if (known.kind !== 'table' || !isDelta(known)) {
      const message = `${nameText(name)} is not a Delta table, and only one of those can be replaced. Drop it first.`;
      throw new SparkError('DELTA_NOT_A_DELTA_TABLE', message);
    }
    if (location === undefined || location === known.location)
      return openSubject({ entry: known }, run, options);
    const message = `${nameText(name)} is not at ${shownPath(location)}. Leave the location out, or drop the table first.`;
    throw new SparkError('DELTA_TABLE_LOCATION_MISMATCH', message);
  }
  if (command.mustExist) throw missing();
  checkCreatable(catalog, name);
  const entry: StoredTable = {
    kind: 'table',
    name,
    format: 'delta',
    ...{ columns: [], partitionedBy: [], declaredPartitions: [], properties: {} },
    options: Object.fromEntries(Object.entries(options).filter(([key]) => !OF_ONE_WRITE.test(key))),
    createdAt: Date.now(),
    ...(location === undefined ? managedPlace(name, run) : { location }),
  };
  return openSubject({ entry }, run, options);
}

async function planCreation(
  command: CreateTable,
  { table, entry }: Subject<OpenTable>,
  run: StatementRun,
): Promise<PlannedWrite> {
  const isReplacement = command.onConflict === 'replace';
  if (!table.state || !isReplacement) await checkVacant(table);
  const input: LogicalPlan = command.query
    ? await run.analyze(command.query)
    : { kind: 'values', columns: [], rows: [] };
  if (!command.query && !command.columns) {
    const message = `${table.name} has no columns, and there is no Delta table at its location. List them, or add AS SELECT.`;
    throw new SparkError('DELTA_CREATE_EXTERNAL_TABLE_WITHOUT_SCHEMA', message);
  }
  for (const column of command.columns ?? []) await checkDefault(column, run);
  const fields = command.columns?.map(fieldOfColumn) ?? fieldsOfQuery(input);
  const wanted = newDefinition(fields, command, run);
  // Databricks lets the first COPY INTO give a table its columns.
  const mayBeEmpty = !command.query && isDatabricks(run.settings);
  const definition = storeDefinition(wanted, table.state, { isReplacement, mayBeEmpty });
  const verb = command.mustExist ? 'REPLACE' : isReplacement ? 'CREATE OR REPLACE' : 'CREATE';
  const operation = {
    name: `${verb} TABLE${command.query ? ' AS SELECT' : ''}`,
    parameters: {
      partitionBy: wanted.partitionedBy,
      clusterBy: wanted.clusteredBy?.map((path) => path.join('.')) ?? [],
      description: wanted.comment,
      isManaged: entry?.isManaged === true,
      properties: Object.fromEntries(definition.metadata.configuration ?? []),
    },
  };
  const plan = await withContext(run, (context) => {
    checkExpressions(wanted, context);
    const values = namedValues(outputOf(input));
    return planInsertion(
      {
        table,
        definition,
        operation,
        input,
        values,
        fields: 'position',
        replaces: table.state && 'all',
      },
      context,
    );
  });
  return { ...plan, entry };
}

/** As in Delta, a column that can hold only NULL is left out. */
export function fieldsOfQuery(plan: LogicalPlan): Field[] {
  return outputOf(plan)
    .filter(({ type }) => type.kind !== 'void')
    .map(declaredField)
    .map(newField);
}

export function newDefinition(
  fields: readonly Field[],
  shape: Shape,
  { settings }: StatementRun,
): Definition {
  if (shape.buckets) {
    throw new SparkError(
      'DELTA_OPERATION_NOT_ALLOWED_DETAIL',
      'A Delta table has no buckets. Use CLUSTER BY.',
    );
  }
  checkDistinctNames(namesOf(fields), settings);
  for (const field of fields) checkType(field);
  const partitionedBy = shape.partitionedBy.map((name) => {
    const field = findColumn(fields, name, settings);
    if (field && !types.isNested(field.type) && field.type.kind !== 'variant') return field.name;
    const message = `The table cannot be partitioned by \`${name}\`. Choose a column of a plain type among ${namesOf(fields).join(', ')}.`;
    throw new SparkError(
      field ? 'INVALID_PARTITION_COLUMN_DATA_TYPE' : 'DELTA_PARTITION_COLUMN_NOT_FOUND',
      message,
    );
  });
  const { comment, properties } = described(shape, 'TABLE');
  const options = Object.entries(shape.options).filter(([key]) => key.startsWith('delta.'));
  const configuration = new Map(
    checkedProperties([...defaultProperties(settings), ...options, ...Object.entries(properties)]),
  );
  const clusteredBy = shape.clusteredBy?.length
    ? clusteringOf(shape.clusteredBy, partitionedBy)
    : undefined;
  return { schema: types.structType(fields), partitionedBy, configuration, comment, clusteredBy };
}

export function clusteringOf(
  names: readonly string[],
  partitionedBy: readonly string[],
): string[][] {
  if (partitionedBy.length > 0) {
    throw new SparkError(
      'DELTA_ALTER_TABLE_CLUSTER_BY_ON_PARTITIONED_TABLE_NOT_ALLOWED',
      'A partitioned table cannot be clustered.',
    );
  }
  if (names.length <= MOST_CLUSTERING_COLUMNS) return names.map((name) => [name]);
  const message = `A table is clustered by at most ${MOST_CLUSTERING_COLUMNS} columns.`;
  throw new SparkError('DELTA_CLUSTER_BY_INVALID_NUM_COLUMNS', message);
}

/** VACUUM would take the files that are there for the table's own leavings. */
export async function checkVacant({ root, state, context }: OpenTable): Promise<void> {
  if (!state && (await context.files.list(root)).every(({ name }) => /^[_.]/.test(name))) return;
  const message = `${shownPath(root)} is not empty, so no new table can be made there.`;
  throw new SparkError('DELTA_CREATE_TABLE_WITH_NON_EMPTY_LOCATION', message);
}

/** Gives a name to a table that is there already. What the statement says of it must be true. */
function attach(
  command: CreateTable,
  { table, entry }: Subject<ExistingTable>,
  run: StatementRun,
): void {
  const stored = storedDefinitionOf(table.state);
  const actual = definitionOf(stored);
  const spelled = (fields: readonly Field[]) =>
    fields
      .map((it) => `${it.name} ${types.typeSql(it.type)}`.toLowerCase())
      .sort()
      .join(', ');
  if (command.columns && spelled(command.columns) !== spelled(actual.schema.fields)) {
    const message = `The table at that location has the columns (${spelled(actual.schema.fields)}). List those, or none.`;
    throw new SparkError('DELTA_CREATE_TABLE_SCHEME_MISMATCH', message);
  }
  const [given, own] = [command, actual].map(({ partitionedBy }) =>
    partitionedBy.join(', ').toLowerCase(),
  );
  if ((command.columns || given) && given !== own) {
    throw new SparkError(
      'DELTA_CREATE_TABLE_WITH_DIFFERENT_PARTITIONING',
      `The table at that location is partitioned by (${own}).`,
    );
  }
  const other = checkedProperties(Object.entries(command.properties)).find(
    ([key, value]) => !isProtocolProperty(key) && actual.configuration.get(key) !== value,
  );
  if (other) {
    const message = `The table at that location has another value for ${other[0]}. Change it with ALTER TABLE.`;
    throw new SparkError('DELTA_CREATE_TABLE_WITH_DIFFERENT_PROPERTY', message);
  }
  register(entry, stored, run);
}
