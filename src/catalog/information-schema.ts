/** The views of `information_schema`, made from the catalog when a query names one. */
import type { QualifiedName } from '../syntax/expression.js';
import { keysOf } from '../syntax/table-keys.js';
import { snapshotOfBatches } from '../tables/memory/rows.js';
import { type DataType, INT, STRING, structType, TIMESTAMP, typeName } from '../types/data-type.js';
import { schemaTypeName } from '../types/tree-string.js';
import type { Value } from '../types/value.js';
import { batchesOf } from '../vector/build.js';
import type { Catalog } from './catalog.js';
import { catalogNames, commentOfCatalog } from './catalogs.js';
import type { ColumnDefinition } from '../syntax/statement.js';
import type { Entry, Origin, StoredView } from './entries.js';
import { nameText, partsOfDatabase } from './names.js';
import { commentOf } from './sql-text.js';

interface Listing {
  readonly columns: string;
  /** The first value of a row is its catalog. */
  readonly rows: (catalog: Catalog) => (Value | undefined)[][];
}

const TABLE = 'table_catalog table_schema table_name';
const CONSTRAINT = `constraint_catalog constraint_schema constraint_name ${TABLE}`;
const TYPES: Readonly<Record<string, DataType>> = {
  ordinal_position: INT,
  numeric_precision: INT,
  numeric_scale: INT,
  partition_index: INT,
  created: TIMESTAMP,
};

function entriesOf({ relations }: Catalog): Entry[] {
  return relations.values().filter(({ name }) => name.length === 3);
}

function keyedTables(catalog: Catalog) {
  return entriesOf(catalog).flatMap(({ name, properties }) =>
    keysOf(properties).map((key) => ({ key, names: [name[0], name[1], key.name, ...name] })),
  );
}

function columnRows(entry: Entry): (Value | undefined)[][] {
  const columns: readonly ColumnDefinition[] =
    entry.kind === 'table' ? entry.columns : (entry.schema?.columns ?? []);
  const partitions = entry.kind === 'table' ? entry.partitionedBy : [];
  return columns.map((column, position) => {
    const { name, type, nullable, defaultText } = column;
    const simpleName = type.kind === 'int' ? 'int' : schemaTypeName(type).replace(/\W.*/, '');
    const digits = type.kind === 'decimal' ? [type.precision, type.scale] : [null, null];
    const partition = partitions.includes(name) ? partitions.indexOf(name) : null;
    return [
      ...entry.name,
      name,
      position,
      defaultText,
      nullable ? 'YES' : 'NO',
      typeName(type),
      simpleName.toUpperCase(),
      ...digits,
      partition,
      commentOf(column),
    ];
  });
}

function tableRow(entry: Entry): (Value | undefined)[] {
  const table = entry.kind === 'table' ? entry : undefined;
  const kind = !table
    ? 'VIEW'
    : table.location === undefined || table.isManaged
      ? 'MANAGED'
      : 'EXTERNAL';
  return [...entry.name, kind, entry.comment, entry.createdAt * 1000, table?.format.toUpperCase()];
}

const LISTINGS = new Map<string, Listing>(
  Object.entries({
    catalogs: {
      columns: 'catalog_name comment',
      rows: (catalog) =>
        catalogNames(catalog).map((name) => [name, commentOfCatalog(catalog, name)]),
    },
    schemata: {
      columns: 'catalog_name schema_name comment',
      rows: ({ databases }) =>
        databases.values().map(({ name, comment }) => [...partsOfDatabase(name), comment]),
    },
    tables: {
      columns: `${TABLE} table_type comment created data_source_format`,
      rows: (catalog) => entriesOf(catalog).map(tableRow),
    },
    columns: {
      columns: `${TABLE} column_name ordinal_position column_default is_nullable full_data_type data_type numeric_precision numeric_scale partition_index comment`,
      rows: (catalog) => entriesOf(catalog).flatMap(columnRows),
    },
    views: {
      columns: `${TABLE} view_definition`,
      rows: (catalog) =>
        entriesOf(catalog).flatMap((entry) =>
          entry.kind === 'view' ? [[...entry.name, entry.queryText]] : [],
        ),
    },
    routines: {
      columns: 'routine_catalog routine_schema routine_name routine_definition comment',
      rows: ({ sqlFunctions }) =>
        sqlFunctions
          .values()
          .filter(({ name }) => name.length === 3)
          .map(({ name, bodyText, comment }) => [...name, bodyText, comment]),
    },
    table_constraints: {
      columns: `${CONSTRAINT} constraint_type enforced`,
      rows: (catalog) => keyedTables(catalog).map(({ key, names }) => [...names, key.kind, 'NO']),
    },
    key_column_usage: {
      columns: `${CONSTRAINT} column_name ordinal_position`,
      rows: (catalog) =>
        keyedTables(catalog).flatMap(({ key, names }) =>
          key.columns.map((column, at) => [...names, column, at + 1]),
        ),
    },
  } satisfies Record<string, Listing>),
);

/** The analyzer knows a view by its identity, so each is made once for a catalog. */
const made = new WeakMap<Catalog, Map<string, StoredView>>();

/** That of the catalog `system` lists all catalogs, and any other only its own. */
export function informationView(
  catalog: Catalog,
  name: QualifiedName,
  origin: Origin,
): StoredView | undefined {
  const listing = LISTINGS.get(name[2]);
  if (!listing || ![...catalogNames(catalog), 'system'].includes(name[0])) return undefined;
  const views = made.get(catalog) ?? new Map<string, StoredView>();
  const known = views.get(nameText(name));
  if (known) return known;
  const fields = listing.columns
    .split(' ')
    .map((column) => ({ name: column, type: TYPES[column] ?? STRING, nullable: true }));
  const rows = listing.rows(catalog).filter(([owner]) => name[0] === 'system' || owner === name[0]);
  const batches = batchesOf(
    fields.map(({ type }) => type),
    rows.map((row) => row.map((value) => value ?? null)),
  );
  const query = {
    kind: 'local',
    table: snapshotOfBatches(name[2], structType(fields), batches),
  } as const;
  const view: StoredView = {
    kind: 'view',
    name,
    query,
    origin,
    lifetime: 'permanent',
    properties: {},
    createdAt: 0,
  };
  made.set(catalog, views.set(nameText(name), view));
  return view;
}
