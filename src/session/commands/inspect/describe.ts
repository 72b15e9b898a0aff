import { declaredField } from '../../../catalog/declared-type.js';
import { type Entry, partitionColumns, type StoredTable } from '../../../catalog/entries.js';
import { CATALOG_NAME, lastPart, nameText } from '../../../catalog/names.js';
import { commentOf } from '../../../catalog/sql-text.js';
import { SparkError } from '../../../errors/spark-error.js';
import { outputOf } from '../../../logical/plan-tree.js';
import type { QualifiedName } from '../../../syntax/expression.js';
import type { DescribeObject, DescribeQuery, DescribeTable } from '../../../syntax/inspection.js';
import type { Relation } from '../../../syntax/relation.js';
import type { ColumnDefinition, PartitionClause } from '../../../syntax/statement.js';
import { type Field, typeName } from '../../../types/data-type.js';
import { columnsOf } from '../../listing.js';
import type { StatementRun } from '../../statement-run.js';
import { requireColumn } from '../../../analyzer/writes/column-names.js';
import { namedDatabase } from '../databases.js';
import { columnsOutput, output } from '../output.js';
import { allValues } from '../../../analyzer/writes/partition-clause.js';
import { requirePartitions } from '../partitions.js';
import { describeAsJson } from './describe-json.js';
import {
  type Details,
  detailsOf,
  factText,
  locationText,
  partitionDetails,
  shownProperties,
  storageDetails,
} from './details.js';

type Row = readonly (string | null)[];

const INFO = ['info_name', 'info_value'];
const BLANK: Row = ['', '', ''];
const FIGURES = [
  ...['min', 'max', 'num_nulls', 'distinct_count'],
  ...['avg_col_len', 'max_col_len', 'histogram'],
];

export async function describeQuery(
  { query }: DescribeQuery,
  run: StatementRun,
): Promise<Relation> {
  return columnsOutput(
    outputOf(await run.analyze(query))
      .map(declaredField)
      .map(columnRow),
  );
}

export async function describeTable(command: DescribeTable, run: StatementRun): Promise<Relation> {
  checkForm(command);
  const { extended } = command;
  const entry = run.environment.requireRelation(command.name);
  const columns = await columnsOf(entry, run);
  if (command.column) return describeColumn(command.column, columns, entry, extended, run);

  const partition = await describePartition(command.partition, entry, run);
  if (command.asJson) {
    return describeAsJson(entry, columns, [
      ...detailsOf(entry, run.settings),
      ...(partition ?? []),
    ]);
  }
  const rows = columns.map(columnRow);
  if (entry.kind === 'table') rows.push(...layoutRows(entry));
  if (extended && entry.kind === 'table' && partition) {
    const names: Details = [
      ['Database', entry.name[1]],
      ['Table', lastPart(entry.name)],
    ];
    rows.push(...section('Detailed Partition Information', [...names, ...partition]));
    rows.push(...section('Storage Information', storageDetails(entry, run.settings)));
  } else if (extended && entry.name.length === 3) {
    rows.push(...section('Detailed Table Information', detailsOf(entry, run.settings)));
  }
  return columnsOutput([...rows, ...defaultRows(columns)]);
}

export function describeDatabase(
  { name, extended }: DescribeObject<'describeDatabase'>,
  run: StatementRun,
): Relation {
  const database = namedDatabase(name, run);
  const rows = [
    ['Catalog Name', CATALOG_NAME],
    ['Namespace Name', database.name],
    ['Comment', database.comment ?? ''],
    ['Location', locationText(database.location ?? '')],
    ['Owner', ''],
  ];
  const properties = shownProperties(database.properties, run.settings);
  const pairs = Object.entries(properties).map(([a, b]) => `(${a},${b})`);
  if (extended) rows.push(['Properties', pairs.length > 0 ? `(${pairs.join(', ')})` : '']);
  return output(INFO, rows);
}

/** The details of the one partition that a clause names, if there is a clause. */
export async function describePartition(
  clause: PartitionClause,
  entry: Entry,
  run: StatementRun,
): Promise<Details | undefined> {
  if (clause.length === 0) return undefined;
  if (entry.kind === 'view') {
    const message = `${nameText(entry.name)} is a view, and has no partitions.`;
    throw new SparkError('FORBIDDEN_OPERATION', message);
  }
  const [partition] = await requirePartitions(await allValues(clause, entry, run), entry, run);
  return partitionDetails(partition, entry, run.settings);
}

function checkForm({ extended, column, partition, asJson }: DescribeTable): void {
  if (asJson && !extended) {
    throw new SparkError('DESCRIBE_JSON_NOT_EXTENDED', 'AS JSON needs DESCRIBE EXTENDED.');
  }
  if (!column || !(asJson || partition.length > 0)) return;
  throw new SparkError(
    `UNSUPPORTED_FEATURE.DESC_TABLE_COLUMN_${asJson ? 'JSON' : 'PARTITION'}`,
    'DESCRIBE of one column takes neither PARTITION nor AS JSON.',
  );
}

function describeColumn(
  name: QualifiedName,
  columns: readonly ColumnDefinition[],
  entry: Entry,
  extended: boolean,
  { settings }: StatementRun,
): Relation {
  const qualifier = nameText(name.slice(0, -1)).toLowerCase();
  const isQualified = qualifier === nameText(entry.name.slice(1 - name.length)).toLowerCase();
  const column = requireColumn(columns, isQualified ? lastPart(name) : name[0], settings);
  if (name.length > 1 && !isQualified) {
    throw new SparkError(
      'INVALID_QUERY',
      `DESCRIBE takes a column, and ${nameText(name)} is a field.`,
    );
  }
  const rows = [
    ['col_name', column.name],
    ['data_type', typeName(column.type)],
    ['comment', commentOf(column) ?? 'NULL'],
  ];
  if (extended) {
    const figures = entry.kind === 'table' ? entry.statistics?.columns[column.name] : undefined;
    rows.push(...FIGURES.map((figure) => [figure, figures?.[figure] ?? 'NULL']));
    if (column.defaultText !== undefined) rows.push(['default', column.defaultText]);
  }
  return output(INFO, rows);
}

function columnRow(column: Field): Row {
  return [column.name, typeName(column.type), commentOf(column) ?? null];
}

function layoutRows(table: StoredTable): Row[] {
  const clustering = table.columns.filter(({ name }) => table.clusteredBy?.includes(name));
  const listed = (title: string, columns: readonly Field[]): Row[] =>
    columns.length === 0
      ? []
      : [[`# ${title}`, '', ''], ['# col_name', 'data_type', 'comment'], ...columns.map(columnRow)];
  return [
    ...listed('Partition Information', partitionColumns(table)),
    ...listed('Clustering Information', clustering),
  ];
}

function defaultRows(columns: readonly ColumnDefinition[]): Row[] {
  const rows = columns.flatMap(({ name, type, defaultText }) =>
    defaultText === undefined ? [] : [[name, typeName(type), defaultText]],
  );
  return rows.length === 0 ? [] : [...section('Column Default Values', []), ...rows];
}

function section(title: string, details: Details): Row[] {
  const rows = details.map(([label, fact]) => [label, factText(fact), '']);
  return [BLANK, [`# ${title}`, '', ''], ...rows];
}
