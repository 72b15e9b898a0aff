/** The facts about a table or a view that DESCRIBE EXTENDED and SHOW TABLE EXTENDED list. */
import type { Entry, Partition, StoredTable, StoredView } from '../../../catalog/entries.js';
import { isExternal } from '../../../catalog/external-table.js';
import { lastPart, partsOfDatabase } from '../../../catalog/names.js';
import { shownPath } from '../../../errors/secrets.js';
import type { Properties, SchemaMode } from '../../../syntax/statement.js';
import { redactedOptions } from '../../../settings/redaction.js';
import { setting, type Settings } from '../../../settings/settings.js';
import { joinPath, schemeOf } from '../../../storage/path.js';
import { backquoted } from '../../../types/data-type.js';
import { sortedBy } from '../../listing.js';
import { partitionPath } from '../partitions.js';

export type Fact = string | number | Date | readonly string[] | Properties;
export type Details = readonly (readonly [label: string, fact: Fact])[];

export function detailsOf(entry: Entry, settings: Settings): Details {
  const { name, comment, properties } = entry;
  const table = entry.kind === 'table' ? entry : undefined;
  return known({
    Catalog: name.at(-3),
    Database: name.at(-2),
    Table: lastPart(name),
    'Created Time': new Date(entry.createdAt),
    'Last Access': 'UNKNOWN',
    'Created By': 'Kindling',
    Type: !table ? 'VIEW' : isExternal(table) ? 'EXTERNAL' : 'MANAGED',
    Provider: table?.format,
    ...(table && bucketFacts(table)),
    Comment: comment,
    ...(entry.kind === 'view' && viewFacts(entry, settings)),
    'Table Properties': shownProperties(properties, settings),
    Statistics: table?.statistics && `${table.statistics.rowCount} rows`,
    ...(table && storageFacts(table, settings)),
    'Partition Provider': table?.partitionedBy.length ? 'Catalog' : undefined,
  });
}

export function partitionDetails(
  partition: Partition,
  table: StoredTable,
  settings: Settings,
): Details {
  const values = table.partitionedBy.map((name, at) => [name, partition[at] ?? 'null'] as const);
  const location = table.location && joinPath(table.location, partitionPath(partition, table));
  return known({
    'Partition Values': Object.fromEntries(values),
    ...storageFacts({ ...table, location }, settings),
    'Last Access': 'UNKNOWN',
  });
}

export function storageDetails(table: StoredTable, settings: Settings): Details {
  return known({ ...bucketFacts(table), ...storageFacts(table, settings) });
}

export function factText(fact: Fact): string {
  if (typeof fact !== 'object') return String(fact);
  if (fact instanceof Date) {
    const [weekday, day, month, year, time] = fact.toUTCString().split(/,? /);
    return `${weekday} ${month} ${day} ${time} UTC ${year}`;
  }
  const items = Array.isArray(fact)
    ? fact.map(backquoted)
    : Object.entries(fact).map(([key, value]) => `${key}=${value}`);
  return `[${items.join(', ')}]`;
}

/** In the order of their keys, with no secrets. */
export function shownProperties(properties: Properties, settings: Settings): Properties {
  const entries = Object.entries(redactedOptions(properties, settings));
  return Object.fromEntries(sortedBy(entries, ([key]) => key));
}

export function locationText(location: string): string {
  return schemeOf(location) === undefined && location.startsWith('/')
    ? `file:${location}`
    : shownPath(location);
}

export function shownMode({ schema }: StoredView, settings: Settings): SchemaMode | undefined {
  return setting(settings, 'spark.sql.legacy.viewSchemaBindingMode') ? schema?.mode : undefined;
}

type Facts = Readonly<Record<string, Fact | undefined>>;

function known(facts: Facts): Details {
  return Object.entries(facts).flatMap(([label, fact]) =>
    fact === undefined || factText(fact) === '[]' ? [] : [[label, fact] as const],
  );
}

function bucketFacts({ buckets }: StoredTable): Facts {
  return {
    'Num Buckets': buckets?.count,
    'Bucket Columns': buckets?.columns,
    'Sort Columns': buckets?.sortedBy,
  };
}

function storageFacts({ location, options }: StoredTable, settings: Settings): Facts {
  return {
    Location: location && locationText(location),
    'Storage Properties': shownProperties(options, settings),
  };
}

function viewFacts(view: StoredView, settings: Settings): Facts {
  return {
    'View Text': view.queryText,
    'View Original Text': view.lifetime === 'permanent' ? view.queryText : undefined,
    'View Schema Mode': shownMode(view, settings),
    'View Catalog and Namespace': view.schema && partsOfDatabase(view.origin.database).join('.'),
    'View Query Output Columns': view.schema?.sourceNames,
  };
}
