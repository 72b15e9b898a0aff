import { type Entry, lifetimeOf } from '../../../catalog/entries.js';
import {
  catalogName,
  databaseName,
  lastPart,
  nameText,
  partsOfDatabase,
} from '../../../catalog/names.js';
import { SparkError } from '../../../errors/spark-error.js';
import { redactedValue } from '../../../settings/redaction.js';
import type {
  ShowColumns,
  ShowCurrentDatabase,
  ShowObjects,
  ShowPartitions,
  ShowProperties,
  ShowTableDetails,
} from '../../../syntax/inspection.js';
import type { Relation } from '../../../syntax/relation.js';
import { foldName } from '../../../settings/settings.js';
import { BOOLEAN } from '../../../types/data-type.js';
import { treeString } from '../../../types/tree-string.js';
import type { Value } from '../../../types/value.js';
import {
  columnsOf,
  listDatabases,
  listFunctions,
  listRelations,
  matchesPattern,
} from '../../listing.js';
import type { StatementRun } from '../../statement-run.js';
import { namesOf } from '../../../analyzer/writes/column-names.js';
import { output } from '../output.js';
import { hasValues, listPartitions, partitionPath } from '../partitions.js';
import { selectedValues } from '../../../analyzer/writes/partition-clause.js';
import { namedTable } from '../targets.js';
import { describePartition } from './describe.js';
import { type Details, detailsOf, factText, shownProperties } from './details.js';
import { catalogNames } from '../../../catalog/catalogs.js';
import { isDatabricks } from '../../../settings/dialect.js';

const IS_TEMPORARY = ['isTemporary', BOOLEAN] as const;

export function showObjects(command: ShowObjects, run: StatementRun): Relation {
  const { objects, pattern, origin = 'ALL' } = command;
  const matches = (name: string) => matchesPattern(name, pattern);
  switch (objects) {
    case 'catalogs':
      return oneColumn('catalog', catalogNames(run.state.catalog).filter(matches));
    case 'databases': {
      const written = isDatabricks(run.settings) ? command.database?.[0] : undefined;
      const databases = listDatabases(run, written && catalogName(written, run.settings));
      const names = databases.map(({ name }) => partsOfDatabase(name)[1]);
      return oneColumn(
        isDatabricks(run.settings) ? 'databaseName' : 'namespace',
        names.filter(matches),
      );
    }
    case 'functions': {
      const names = listFunctions(databaseName(command.database, run.environment), run)
        .filter(({ builtIn }) => origin === 'ALL' || builtIn === (origin === 'SYSTEM'))
        .filter(({ name }) => matches(lastPart(name)))
        .map(({ name }) => name.join('.'));
      return oneColumn('function', [...new Set(names)]);
    }
    case 'tables':
      return output(['namespace', 'tableName', IS_TEMPORARY], matching(command, run).map(entryRow));
    case 'views': {
      const views = matching(command, run).filter(({ kind }) => kind === 'view');
      return output(['namespace', 'viewName', IS_TEMPORARY], views.map(entryRow));
    }
  }
}

export async function showTableDetails(
  command: ShowTableDetails,
  run: StatementRun,
): Promise<Relation> {
  const { database = [], pattern, partition } = command;
  const entries =
    partition.length === 0
      ? matching(command, run)
      : [run.environment.requireRelation([...database, pattern])];
  const rows: Value[][] = [];
  for (const entry of entries) {
    const details = (await describePartition(partition, entry, run)) ?? (await inFull(entry, run));
    const lines = details.map(([label, fact]) => `${label}: ${factText(fact)}\n`);
    rows.push([...entryRow(entry), lines.join('')]);
  }
  return output(['namespace', 'tableName', IS_TEMPORARY, 'information'], rows);
}

export function showCurrentDatabase(_: ShowCurrentDatabase, run: StatementRun): Relation {
  return output(['catalog', 'namespace'], [partsOfDatabase(run.environment.currentDatabase)]);
}

export async function showColumns(command: ShowColumns, run: StatementRun): Promise<Relation> {
  const { name, database = [] } = command;
  const entry = run.environment.requireRelation(name.length === 1 ? [...database, ...name] : name);
  if (command.database && foldName(lastPart(database), run.settings) !== entry.name.at(-2)) {
    const message = `${nameText(name)} is not in the database ${nameText(database)}.`;
    throw new SparkError('SHOW_COLUMNS_WITH_CONFLICT_NAMESPACE', message);
  }
  return oneColumn('col_name', namesOf(await columnsOf(entry, run)));
}

export function showProperties({ name, key }: ShowProperties, run: StatementRun): Relation {
  const entry = run.environment.requireRelation(name);
  const options = Object.entries(entry.kind === 'table' ? entry.options : {});
  const all = {
    ...Object.fromEntries(options.map(([option, value]) => [`option.${option}`, value])),
    ...entry.properties,
  };
  const valueOf = (wanted: string) =>
    Object.hasOwn(all, wanted)
      ? redactedValue(wanted, all[wanted], run.settings)
      : `Table ${nameText(entry.name)} does not have property: ${wanted}`;
  const rows =
    key === undefined ? Object.entries(shownProperties(all, run.settings)) : [[key, valueOf(key)]];
  return output(['key', 'value'], lifetimeOf(entry) === 'permanent' ? rows : []);
}

export async function showPartitions(
  command: ShowPartitions,
  run: StatementRun,
): Promise<Relation> {
  const table = namedTable(command.name, 'SHOW PARTITIONS', run);
  if (table.partitionedBy.length === 0) {
    const message = `${nameText(table.name)} is not partitioned.`;
    throw new SparkError('INVALID_PARTITION_OPERATION.PARTITION_SCHEMA_IS_EMPTY', message);
  }
  const given = await selectedValues(command.partition, table, run);
  const paths = (await listPartitions(table, run))
    .filter(hasValues(given, table, run.settings))
    .map((partition) => partitionPath(partition, table));
  return oneColumn('partition', paths);
}

function matching({ database, pattern }: ShowObjects | ShowTableDetails, run: StatementRun) {
  return listRelations(databaseName(database, run.environment), run).filter(({ name }) =>
    matchesPattern(lastPart(name), pattern),
  );
}

async function inFull(entry: Entry, run: StatementRun): Promise<Details> {
  const partitionedBy = entry.kind === 'table' ? entry.partitionedBy : [];
  return [
    ...detailsOf(entry, run.settings),
    ...(partitionedBy.length > 0 ? [['Partition Columns', partitionedBy] as const] : []),
    ['Schema', treeString(await columnsOf(entry, run))],
  ];
}

function entryRow(entry: Entry): Value[] {
  return [entry.name.at(-2) ?? '', lastPart(entry.name), lifetimeOf(entry) !== 'permanent'];
}

function oneColumn(name: string, values: readonly string[]): Relation {
  const rows = values.map((value) => [value]);
  return output([name], rows);
}
