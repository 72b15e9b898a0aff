import type { Described, StoredTable, StoredView } from '../../../catalog/entries.js';
import { nameText } from '../../../catalog/names.js';
import { columnDefinition, commentSuffix } from '../../../catalog/sql-text.js';
import { SparkError } from '../../../errors/spark-error.js';
import type { Settings } from '../../../settings/settings.js';
import type { ShowCreateTable } from '../../../syntax/inspection.js';
import type { Relation } from '../../../syntax/relation.js';
import type { Properties } from '../../../syntax/statement.js';
import { quoteIfNeeded } from '../../../types/data-type.js';
import { quoteString } from '../../../types/value-text.js';
import { columnsOf } from '../../listing.js';
import type { StatementRun } from '../../statement-run.js';
import { output } from '../output.js';
import { checkPermanent } from '../targets.js';
import { locationText, shownMode, shownProperties } from './details.js';

/** A clause that does not apply is empty or `undefined`. */
type Lines = (string | undefined)[];

export async function showCreateTable(
  { name, asSerde }: ShowCreateTable,
  run: StatementRun,
): Promise<Relation> {
  const entry = run.environment.requireRelation(name);
  checkPermanent(entry, 'SHOW CREATE TABLE');
  if (asSerde && entry.kind === 'table') {
    const condition = 'UNSUPPORTED_SHOW_CREATE_TABLE.ON_DATA_SOURCE_TABLE_WITH_AS_SERDE';
    throw new SparkError(condition, `${nameText(name)} has no SerDe. Leave out AS SERDE.`);
  }
  const lines =
    entry.kind === 'table' ? tableLines(entry, run.settings) : await viewLines(entry, run);
  return output(['createtab_stmt'], [[`${lines.filter(Boolean).join('\n')}\n`]]);
}

function tableLines(table: StoredTable, settings: Settings): Lines {
  const { name, columns, buckets, location } = table;
  return [
    `CREATE TABLE ${nameText(name)} ${block(columns.map((column) => columnDefinition(column)))}`,
    `USING ${table.format}`,
    pairs('OPTIONS', table.options, settings),
    columnList('PARTITIONED BY', table.partitionedBy),
    columnList('CLUSTER BY', table.clusteredBy),
    columnList('CLUSTERED BY', buckets?.columns),
    columnList('SORTED BY', buckets?.sortedBy),
    buckets && `INTO ${buckets.count} BUCKETS`,
    commentLine(table),
    location && !table.isManaged ? `LOCATION ${quoteString(locationText(location))}` : undefined,
    pairs('TBLPROPERTIES', table.properties, settings),
  ];
}

async function viewLines(view: StoredView, run: StatementRun): Promise<Lines> {
  const columns = (await columnsOf(view, run)).map(
    (column) => quoteIfNeeded(column.name) + commentSuffix(column),
  );
  const mode = shownMode(view, run.settings);
  return [
    `CREATE VIEW ${nameText(view.name.slice(1))} ${block(columns)}`,
    commentLine(view),
    pairs('TBLPROPERTIES', view.properties, run.settings),
    mode && `WITH SCHEMA ${mode}`,
    `AS ${view.queryText ?? ''}`,
  ];
}

function commentLine({ comment }: Described): string | undefined {
  return comment && `COMMENT ${quoteString(comment)}`;
}

function columnList(title: string, names: readonly string[] = []): string {
  return names.length === 0 ? '' : `${title} (${names.map(quoteIfNeeded).join(', ')})`;
}

function pairs(title: string, properties: Properties, settings: Settings): string {
  const items = Object.entries(shownProperties(properties, settings)).map((pair) =>
    pair.map(quoteString).join(' = '),
  );
  return items.length === 0 ? '' : `${title} ${block(items)}`;
}

function block(items: readonly string[]): string {
  return `(\n  ${items.join(',\n  ')})`;
}
