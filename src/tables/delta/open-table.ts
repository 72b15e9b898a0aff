/** A Delta table that a statement is about to change. */
import { contextOf } from '../../formats/context.js';
import { type Settings, withSetting } from '../../settings/settings.js';
import type { Options } from '../../syntax/snapshot.js';
import { type LogState, stateAt } from './log-state.js';
import { listLog, type Log, notADeltaTable } from './log.js';
import type { DeltaPlace } from './snapshot.js';

export interface OpenTable extends DeltaPlace {
  /** A table that is yet to be created has neither. */
  readonly log?: Log;
  readonly state?: LogState;
  /** Waits for the queries that must not see the change. */
  beforeWrite(): Promise<void>;
}

export type ExistingTable = Required<OpenTable>;

export async function openTable(
  table: Pick<OpenTable, 'name' | 'beforeWrite'> & {
    readonly path: string;
    readonly options: Options;
  },
  settings: Settings,
): Promise<OpenTable> {
  // A file that was passed over would lose its rows when it is rewritten.
  const options = { ...table.options, ignorecorruptfiles: 'false', ignoremissingfiles: 'false' };
  const exact = withSetting(settings, 'spark.sql.parquet.outputTimestampType', 'TIMESTAMP_MICROS');
  const context = contextOf(options, exact);
  const root = context.files.resolve(table.path);
  const log = await listLog(root, context.files);
  const state = log && (await stateAt(log, log.latestVersion, context));
  return { ...table, root, options, context, log, state };
}

export function existing(table: OpenTable): ExistingTable {
  const { log, state } = table;
  if (!log || !state) throw notADeltaTable(table.root);
  return { ...table, log, state };
}
