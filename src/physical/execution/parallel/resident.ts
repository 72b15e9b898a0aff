/** What a worker keeps of the tables that it has scanned, for as long as this thread keeps them. */
import { startedWorkers, WorkerThread } from '../../../platform/workers.js';
import type { Morsels } from '../morsels.js';
import { type Job, portable, type ResidentMorsels, type ToWorker } from './job.js';

const tableIds = new WeakMap<object, number>();
let lastTableId = 0;
/** For each worker and table, the ordinals of the columns that it holds. */
const heldBy = new WeakMap<WorkerThread, Map<number, Set<number>>>();
const droppedTables = new FinalizationRegistry((tableId: number) => {
  for (const worker of startedWorkers())
    if (heldBy.get(worker)?.delete(tableId))
      worker.request({ kind: 'forget', tableId } satisfies ToWorker);
});

/** The morsels as they are sent to a worker. */
export function morselsFor(
  worker: WorkerThread,
  morsels: Morsels,
): Pick<Job, 'morsels' | 'filesId'> {
  switch (morsels.kind) {
    case 'memory':
      return { morsels: residentMorsels(worker, morsels) };
    case 'partitions':
      return { morsels: { ...morsels, stage: portable([], morsels.stage).stage } };
    case 'source': {
      const { storage } = morsels.table;
      return {
        morsels,
        filesId: storage.kind === 'files' ? held(worker, storage.files).tableId : undefined,
      };
    }
    case 'range':
      return { morsels };
  }
}

function held(worker: WorkerThread, table: object): { tableId: number; ordinals: Set<number> } {
  const tableId = tableIds.get(table) ?? ++lastTableId;
  if (!tableIds.has(table)) droppedTables.register(table, tableId);
  tableIds.set(table, tableId);
  const tables = heldBy.get(worker) ?? new Map<number, Set<number>>();
  const ordinals = tables.get(tableId) ?? new Set();
  heldBy.set(worker, tables.set(tableId, ordinals));
  return { tableId, ordinals };
}

function residentMorsels(
  worker: WorkerThread,
  { pieces, ordinals }: Extract<Morsels, { kind: 'memory' }>,
): ResidentMorsels {
  const { tableId, ordinals: known } = held(worker, pieces);
  const fresh = ordinals.filter((ordinal) => !known.has(ordinal));
  for (const ordinal of fresh) known.add(ordinal);
  return {
    kind: 'resident',
    tableId,
    ordinals,
    rowCounts: pieces.map(({ rowCount }) => rowCount),
    newColumns: new Map(
      fresh.map((ordinal) => [ordinal, pieces.map(({ columns }) => columns[ordinal])]),
    ),
  };
}
