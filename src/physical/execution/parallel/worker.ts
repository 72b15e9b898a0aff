/** The script of a worker thread. It takes jobs one at a time. */
import { findFunction } from '../../../functions/registry.js';
import { runtime } from '../../../platform/index.js';
import type { Expression } from '../../../logical/expression.js';
import { childrenOf } from '../../../logical/expression-tree.js';
import { countRows } from '../../../vector/batch.js';
import { adopted, remade } from '../../../vector/shared-memory.js';
import type { Vector } from '../../../vector/vector.js';
import { RunningJoin } from '../join/hash-join.js';
import { Memory } from '../memory/memory.js';
import { Control } from '../control.js';
import type { Morsels } from '../morsels.js';
import { runtimeFiltersOf } from '../runtime-filters.js';
import { startOperator } from '../start.js';
import { withoutPauses } from '../running.js';
import { Claims } from './claims.js';
import { expressionsIn, type FromWorker, type Job, type ToWorker } from './job.js';
import { runSegments } from './segment.js';

/** The columns of the tables in memory, by table and ordinal. */
const tables = new Map<number, Map<number, readonly Vector[]>>();
let queue = Promise.resolve();

const send: ((message: FromWorker) => void) | undefined = runtime.serveParent?.((received) => {
  const message = received as ToWorker;
  if (message.kind === 'forget') return void tables.delete(message.tableId);
  const { job } = message;
  const morsels = morselsOf(job);
  // A failure here is a bug. It ends the thread, which fails the query.
  queue = queue.then(() => run(job, morsels));
});
send?.({ kind: 'ready' });

async function run(job: Job, morsels: Morsels): Promise<void> {
  const { id: jobId, settings, stage, memoryLimit } = job;
  const claims = new Claims(job.claims);
  if (!claims.isCancelled) {
    for (const expression of expressionsIn(job.operators, stage)) await loadLibraries(expression);
    const resources = { settings, memory: new Memory(memoryLimit, false) };
    const buildSides = job.buildSides.map((side) => side && adopted(side));
    const operators = job.operators.map((operator, at) =>
      startOperator(operator, buildSides[at], resources),
    );
    // Morsels are taken only once they can be worked on, so that nobody waits for these tables.
    for (const operator of operators)
      if (operator instanceof RunningJoin && !claims.isCancelled) withoutPauses(operator.prepare());
    const runtimeFilters = runtimeFiltersOf(morsels, job.operators, buildSides, settings);
    const pace = { settings, control: new Control({ isCancelled: () => claims.isCancelled }) };
    for await (const segment of runSegments(
      { stage, morsels, runtimeFilters, operators, claims, memoryLimit },
      pace,
    ))
      send?.({ kind: 'segment', jobId, segment });
  }
  send?.({ kind: 'done', jobId });
}

async function loadLibraries(expression: Expression): Promise<void> {
  const pending = [expression];
  for (const node of pending) {
    const library = 'settings' in node && 'name' in node && findFunction(node.name)?.library;
    if (library && !library.isLoaded) await library.load();
    for (const child of childrenOf(node)) pending.push(child);
  }
}

function morselsOf({ morsels }: Job): Morsels {
  if (morsels.kind !== 'resident') return morsels;
  const { tableId, ordinals, rowCounts, newColumns } = morsels;
  const table = tables.get(tableId) ?? new Map<number, readonly Vector[]>();
  for (const [ordinal, vectors] of newColumns) table.set(ordinal, vectors.map(remade));
  tables.set(tableId, table);
  const columns = ordinals.map((ordinal) => table.get(ordinal) as readonly Vector[]);
  const pieces = rowCounts.map((rowCount, at) => ({
    columns: columns.map((vectors) => vectors[at]),
    rowCount,
  }));
  return {
    kind: 'memory',
    pieces,
    ordinals: ordinals.map((_, at) => at),
    rowCount: countRows(pieces),
  };
}
