/** DESCRIBE HISTORY and DESCRIBE DETAIL, and the statements that show a table's definition. */
import { withEntry } from '../../../catalog/catalog.js';
import type { StoredTable } from '../../../catalog/entries.js';
import { fullName } from '../../../catalog/names.js';
import { parseSchema } from '../../../parser/parse.js';
import type { DescribeDetail, DescribeHistory } from '../../../syntax/delta.js';
import type { QualifiedName } from '../../../syntax/expression.js';
import type { Relation } from '../../../syntax/relation.js';
import { storedDefinitionOf } from '../../../tables/delta/definition.js';
import { featuresOf } from '../../../tables/delta/features.js';
import { readInOrder } from '../../../tables/delta/log-files.js';
import { sum } from '../../../tables/delta/metrics.js';
import type { ExistingTable } from '../../../tables/delta/open-table.js';
import { commitsFromNewest } from '../../../tables/delta/time-travel.js';
import type { DataType } from '../../../types/data-type.js';
import { multiplyExact } from '../../../types/exact.js';
import type { Value } from '../../../types/value.js';
import type { StatementRun } from '../../statement-run.js';
import { locationText, shownProperties } from '../inspect/details.js';
import { output } from '../output.js';
import type { DeltaName } from './route.js';
import { describedBy, openExisting, requireDelta } from './subject.js';

const HISTORY = `version BIGINT, timestamp TIMESTAMP, userId STRING, userName STRING, operation STRING,
  operationParameters MAP<STRING, STRING>, job STRUCT<jobId: STRING, jobName: STRING,
  jobRunId: STRING, runId: STRING, jobOwnerId: STRING, triggerType: STRING>,
  notebook STRUCT<notebookId: STRING>, clusterId STRING, readVersion BIGINT, isolationLevel STRING,
  isBlindAppend BOOLEAN, operationMetrics MAP<STRING, STRING>, userMetadata STRING, engineInfo STRING`;

const DETAIL = `format STRING, id STRING, name STRING, description STRING, location STRING,
  createdAt TIMESTAMP, lastModified TIMESTAMP, partitionColumns ARRAY<STRING>,
  clusteringColumns ARRAY<STRING>, numFiles BIGINT, sizeInBytes BIGINT, properties MAP<STRING, STRING>,
  minReaderVersion INT, minWriterVersion INT, tableFeatures ARRAY<STRING>`;

export async function describeHistory(
  { name, limit = Infinity }: DescribeHistory,
  run: StatementRun,
): Promise<Relation> {
  const { table } = await openExisting(requireDelta(name, 'DESCRIBE HISTORY', run), run);
  const commits = await newestCommits(table, limit);
  const records: object[] = [];
  for await (const actions of readInOrder(
    commits.map(({ file }) => file),
    table.context,
  )) {
    const { version, time } = commits[records.length];
    records.push({
      ...actions.find(({ commitInfo }) => commitInfo)?.commitInfo,
      version,
      timestamp: time,
    });
  }
  return outputOfRecords(HISTORY, records, run);
}

export async function describeDetail(
  { name }: DescribeDetail,
  run: StatementRun,
): Promise<Relation> {
  const { table, entry } = await openExisting(requireDelta(name, 'DESCRIBE DETAIL', run), run);
  const { metadata, protocol, files } = table.state;
  const properties = Object.fromEntries(
    [...(metadata.configuration ?? [])].map(([key, value = '']) => [key, value]),
  );
  const detail = {
    ...metadata,
    ...protocol,
    format: 'delta',
    name: entry ? table.name : metadata.name,
    location: locationText(table.root),
    createdAt: metadata.createdTime,
    lastModified: (await newestCommits(table, 1)).at(0)?.time,
    clusteringColumns: describedBy(storedDefinitionOf(table.state)).clusteredBy ?? [],
    numFiles: files.length,
    sizeInBytes: sum(files.map(({ size }) => size)),
    properties: shownProperties(properties, run.settings),
    tableFeatures: featuresOf(protocol).toSorted(),
  };
  return outputOfRecords(DETAIL, [detail], run);
}

/** Runs a statement that only looks, on a catalog that has the table as its log now has it. */
export async function withCurrentEntry<Result>(
  name: QualifiedName,
  found: DeltaName,
  run: StatementRun,
  look: (run: StatementRun) => Result | Promise<Result>,
): Promise<Result> {
  const { state } = run;
  const { table, entry } = await openExisting(found, run);
  const { catalog } = state;
  const ofPath = {
    format: 'delta',
    location: table.root,
    options: {},
    declaredPartitions: [],
    createdAt: table.state.metadata.createdTime ?? 0,
  };
  const own = entry ?? {
    kind: 'table',
    name: fullName(name, 'permanent', run.environment),
    ...ofPath,
  };
  const current: StoredTable = {
    ...own,
    ...describedBy(storedDefinitionOf(table.state)),
    statistics: entry?.statistics,
  };
  state.catalog = withEntry(catalog, current);
  const next = run.next();
  state.catalog = catalog;
  return look(next);
}

async function newestCommits({ log, context }: ExistingTable, limit: number) {
  const commits = [];
  for await (const commit of commitsFromNewest(log, context)) {
    if (commits.length >= limit) break;
    commits.push(commit);
  }
  return commits;
}

function outputOfRecords(
  columns: string,
  records: readonly object[],
  { settings }: StatementRun,
): Relation {
  const schema = parseSchema(columns, settings);
  const rows = records.map((record) => valueOfJson(record, schema) as Value[]);
  return output(
    schema.fields.map(({ name, type }) => [name, type]),
    rows,
    { nullable: true },
  );
}

/** A writer may put anything in a commit's description. What does not fit is NULL. */
function valueOfJson(json: unknown, type: DataType): Value {
  if (json === undefined || json === null) return null;
  const fields = typeof json === 'object' ? (json as Readonly<Record<string, unknown>>) : undefined;
  switch (type.kind) {
    case 'string':
      return typeof json === 'string' ? json : JSON.stringify(json);
    case 'boolean':
      return typeof json === 'boolean' ? json : null;
    case 'array':
      return Array.isArray(json) ? json.map((item) => valueOfJson(item, type.element)) : null;
    case 'map':
      return fields
        ? {
            keys: Object.keys(fields),
            values: Object.values(fields).map((it) => valueOfJson(it, type.value)),
          }
        : null;
    case 'struct':
      return fields
        ? type.fields.map((field) => valueOfJson(fields[field.name], field.type))
        : null;
    default:
      if (!Number.isSafeInteger(json)) return null;
      return multiplyExact(json as number, type.kind === 'timestamp' ? 1000 : 1);
  }
}
