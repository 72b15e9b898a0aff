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
import { historyOf, newestCommits, snapshotOfRecords } from '../../../tables/delta/history.js';
import { sum } from '../../../tables/delta/metrics.js';
import type { StatementRun } from '../../statement-run.js';
import { locationText, shownProperties } from '../inspect/details.js';
import type { DeltaName } from './route.js';
import { describedBy, openExisting, requireDelta } from './subject.js';

const DETAIL = `format STRING, id STRING, name STRING, description STRING, location STRING,
  createdAt TIMESTAMP, lastModified TIMESTAMP, partitionColumns ARRAY<STRING>,
  clusteringColumns ARRAY<STRING>, numFiles BIGINT, sizeInBytes BIGINT, properties MAP<STRING, STRING>,
  minReaderVersion INT, minWriterVersion INT, tableFeatures ARRAY<STRING>`;

export async function describeHistory(
  { name, limit }: DescribeHistory,
  run: StatementRun,
): Promise<Relation> {
  const { table } = await openExisting(requireDelta(name, 'DESCRIBE HISTORY', run), run);
  return { kind: 'local', table: await historyOf(table.log, table.context, limit) };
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
    lastModified: (await newestCommits(table.log, table.context, 1)).at(0)?.time,
    clusteringColumns: describedBy(storedDefinitionOf(table.state)).clusteredBy ?? [],
    numFiles: files.length,
    sizeInBytes: sum(files.map(({ size }) => size)),
    properties: shownProperties(properties, run.settings),
    tableFeatures: featuresOf(protocol).toSorted(),
  };
  return { kind: 'local', table: snapshotOfRecords(parseSchema(DETAIL, run.settings), [detail]) };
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
