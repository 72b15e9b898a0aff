/** Tables whose rows are where their LOCATION or options say. They are listed anew at each read. */
import { SparkError } from '../errors/spark-error.js';
import type { Table } from '../logical/table.js';
import type { TableAddress } from '../tables/address.js';
import { TABLE_KINDS } from '../tables/kinds.js';
import { snapshotOfBatches } from '../tables/memory/rows.js';
import { isDelta, schemaOfTable, type TableDefinition } from './entries.js';
import { lastPart } from './names.js';

export type TablePlace = Pick<TableDefinition, 'format' | 'location' | 'options' | 'isManaged'>;

export function isExternal({ format, location, isManaged }: TablePlace): boolean {
  if (isManaged) return false;
  return location !== undefined || TABLE_KINDS.get(format.toLowerCase())?.isAlwaysExternal === true;
}

export function addressOfPlace({ format, location, options }: TablePlace): TableAddress {
  return { format, paths: location === undefined ? [] : [location], options };
}

/** The columns of a Delta or an Iceberg table are whatever its own metadata now says. */
export function addressOfTable(table: TableDefinition): TableAddress {
  const hasOwnSchema = isDelta(table) || table.format.toLowerCase() === 'iceberg';
  return { ...addressOfPlace(table), schema: hasOwnSchema ? undefined : schemaOfTable(table) };
}

/** As in Spark, a table may be created before its folder. */
export function emptyUntilWritten(table: Table, definition: TableDefinition): Table {
  const empty = (error: unknown) => {
    if (!(error instanceof SparkError) || error.condition !== 'PATH_NOT_FOUND') throw error;
    return snapshotOfBatches(lastPart(definition.name), schemaOfTable(definition), []);
  };
  return { ...table, snapshot: () => table.snapshot().catch(empty) };
}
