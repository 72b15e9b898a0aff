/** The node that every write ends in. */
import { schemaOfTable, type StoredTable } from '../../catalog/entries.js';
import { notImplemented } from '../../errors/spark-error.js';
import { OptionReader } from '../../functions/records/options.js';
import { newColumn } from '../../logical/build.js';
import type { LogicalPlan } from '../../logical/logical.js';
import { schemaOf } from '../../logical/result-schema.js';
import type { Capability, Change, Table } from '../../logical/table.js';
import type { Write } from '../../logical/write.js';
import { setting, type Settings } from '../../settings/settings.js';
import type { Relation } from '../../syntax/relation.js';
import type { SaveMode } from '../../syntax/statement.js';
import type { Options } from '../../syntax/snapshot.js';
import type { TableAddress } from '../../tables/address.js';
import type { WriteScope } from './scope.js';

const VERBS: Record<Capability, string> = {
  append: 'writing',
  overwrite: 'overwriting',
  overwritePartitions: 'overwriting partitions of',
};

/** A write to a table that the catalog need not know, as by `df.write.save`. */
export interface Save {
  readonly address: TableAddress;
  readonly mode: SaveMode;
  readonly partitionedBy: readonly string[];
  readonly query: Relation;
}

export async function analyzeSave(save: Save, scope: WriteScope): Promise<Write> {
  const { address, mode, partitionedBy } = save;
  const table = await scope.tableAt(address);
  const input = await scope.analyze(save.query);
  const isDynamic =
    mode === 'overwrite' &&
    partitionedBy.length > 0 &&
    overwritesDynamically(address.options, scope.settings);
  const partitions = isDynamic ? 'written' : undefined;
  return writeNode(
    table,
    address.format,
    { mode, schema: schemaOf(input), partitionedBy, partitions },
    input,
  );
}

/** `input` gives the rows as the table stores them. */
export async function writeToStored(
  entry: StoredTable,
  input: LogicalPlan,
  { options, ...how }: Pick<Change, 'mode' | 'partitions'> & { readonly options?: Options },
  scope: WriteScope,
): Promise<Write> {
  const change = { ...how, schema: schemaOfTable(entry), partitionedBy: entry.partitionedBy };
  return writeNode(await scope.tableOf(entry, options), entry.format, change, input);
}

/** Removes all of a table's rows, or those of some partitions. */
export function deletion(
  entry: StoredTable,
  partitions: Change['partitions'],
  scope: WriteScope,
): Promise<Write> {
  const columns = entry.columns.map(({ name, type }) => newColumn(name, type, true));
  return writeToStored(
    entry,
    { kind: 'values', columns, rows: [] },
    { mode: 'overwrite', partitions },
    scope,
  );
}

/** Whether an overwrite replaces only the partitions that it has rows for. */
export function overwritesDynamically(options: Options, settings: Settings): boolean {
  const mode =
    new OptionReader(options).choice('partitionOverwriteMode', ['STATIC', 'DYNAMIC']) ??
    setting(settings, 'spark.sql.sources.partitionOverwriteMode');
  return mode === 'DYNAMIC';
}

function writeNode(table: Table, format: string, change: Change, input: LogicalPlan): Write {
  const { mode, partitions } = change;
  const overwriting = partitions ? 'overwritePartitions' : 'overwrite';
  const needed: Capability[] = mode === 'overwrite' ? ['append', overwriting] : ['append'];
  const missing = needed.find((capability) => !table.capabilities.includes(capability));
  if (missing) throw notImplemented(`${VERBS[missing]} the ${format.toLowerCase()} format`);
  return { kind: 'write', table, change, input };
}
