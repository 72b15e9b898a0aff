/** Whether a commit may follow one that another writer made after it began. */
import type { Condition } from '../../errors/conditions.js';
import { SparkError } from '../../errors/spark-error.js';
import type { Action, RemovedFile } from './actions.js';
import { located } from './log-state.js';
import type { OpenTable } from './open-table.js';

/** Whether a file could hold rows that the transaction read. A blind append reads none. */
export type ReadSet = (file: RemovedFile) => boolean;

export const WHOLE_TABLE: ReadSet = () => true;

interface Winner {
  readonly version: number;
  readonly actions: readonly Action[];
}

export function checkNoConflict(
  table: OpenTable,
  mine: readonly Action[],
  reads: ReadSet | undefined,
  { version, actions: theirs }: Winner,
): void {
  const conflict = (condition: Condition, deed: string) =>
    new SparkError(
      condition,
      `Another writer ${deed} in version ${version} of ${table.name}. Nothing was committed: run the statement again.`,
    );
  const locationOf = (file: RemovedFile) => located(file, table.root, table.context).location;
  const shared = (keyOf: (action: Action) => string | undefined) => {
    const own = new Set(mine.map(keyOf));
    return theirs.map(keyOf).some((key) => key !== undefined && own.has(key));
  };
  if (theirs.some(({ protocol }) => protocol)) {
    throw conflict(
      'DELTA_PROTOCOL_CHANGED',
      version === 0 ? 'made the table' : 'changed the protocol',
    );
  }
  if (theirs.some(({ metaData }) => metaData)) {
    throw conflict('DELTA_METADATA_CHANGED', "changed the table's definition");
  }
  // Rows that only moved to other files are no new rows.
  if (reads && theirs.some(({ add }) => add && add.dataChange !== false && reads(add))) {
    throw conflict('DELTA_CONCURRENT_APPEND', 'added rows that this statement would have read');
  }
  if (reads && theirs.some(({ remove }) => remove && (!remove.partitionValues || reads(remove)))) {
    throw conflict('DELTA_CONCURRENT_DELETE_READ', 'removed a file that this statement read');
  }
  if (shared(({ remove }) => remove && locationOf(remove))) {
    throw conflict('DELTA_CONCURRENT_DELETE_DELETE', 'removed a file that this statement removes');
  }
  if (shared(({ txn }) => txn?.appId)) {
    throw conflict('DELTA_CONCURRENT_TRANSACTION', 'used the same txnAppId');
  }
  if (shared(({ domainMetadata }) => domainMetadata?.domain)) {
    throw conflict('DELTA_CONCURRENT_TRANSACTION', 'changed the same domain of metadata');
  }
}
