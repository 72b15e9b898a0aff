/** The script of a worker thread. It takes jobs and tasks one at a time. */
import { claimTask, runTask, type TaskRequest } from '../../../formats/tasks.js';
import { findFunction } from '../../../functions/registry.js';
import { childrenOf } from '../../../logical/expression-tree.js';
import type { Expression } from '../../../logical/expression.js';
import { runtime } from '../../../platform/index.js';
import type { Answer, WorkerRequest } from '../../../platform/workers.js';
import type { DataFile } from '../../../syntax/snapshot.js';
import { countRows } from '../../../vector/batch.js';
import { adopted, remade } from '../../../vector/shared-memory.js';
import type { Vector } from '../../../vector/vector.js';
import { Control } from '../control.js';
import { RunningJoin } from '../join/hash-join.js';
import { Memory } from '../memory/memory.js';
import type { Morsels } from '../morsels.js';
import { adoptedPortion, withoutPauses } from '../running.js';
import { runtimeFiltersOf } from '../runtime-filters.js';
import { startOperator } from '../start.js';
import { Claims } from './claims.js';
import { expressionsIn, type Job, type ResidentMorsels, type ToWorker } from './job.js';
import { runSegments, type Segment } from './segment.js';

/** The columns of the tables in memory, by table and ordinal. */
const tables = new Map<number, Map<number, readonly Vector[]>>();
/** What has been learnt of a file, such as its footer, is remembered by the file's object. */
const fileLists = new Map<number, readonly DataFile[]>();
let queue = Promise.resolve();

const send: ((answer: Answer) => void) | undefined = runtime.serveParent?.((received) => {
  const { id, body } = received as WorkerRequest<ToWorker>;
  if (body.kind === 'forget')
    return void (tables.delete(body.tableId) || fileLists.delete(body.tableId));
  const answer = (message: unknown) => send?.({ kind: 'message', id, message });
  const morsels = body.kind === 'job' ? morselsOf(body) : undefined;
  // A failure here is a bug. It ends the thread, which fails the query.
  queue = queue.then(async () => {
    await (morsels
      ? runJob(body as Job, morsels, answer)
      : runUnlessTaken(body as TaskRequest, answer));
    send?.({ kind: 'done', id });
  });
});
send?.({ kind: 'ready' });

/** With no answer, the sender does the task itself, and meets any error there. */
async function runUnlessTaken(
  { name, input, claim }: TaskRequest,
  answer: (result: unknown) => void,
): Promise<void> {
  if (claimTask(claim)) await runTask(name, input).then(answer, () => undefined);
}

async function runJob(
  job: Job,
  morsels: Morsels,
  answer: (segment: Segment) => void,
): Promise<void> {
  const { settings, stage, memoryLimit } = job;
  const claims = new Claims(job.claims);
  if (claims.isCancelled) return;
  const earlier = morsels.kind === 'partitions' ? expressionsIn([], morsels.stage) : [];
  for (const expression of [...earlier, ...expressionsIn(job.operators, stage)])
    await loadLibraries(expression);
  const resources = { settings, memory: new Memory(memoryLimit, false) };
  const buildSides = job.buildSides.map((side) => side && adopted(side));
  const operators = job.operators.map((operator, at) =>
    startOperator(operator, buildSides[at], resources),
  );
  // Morsels are taken only once they can be worked on, so that nobody waits for these tables.
  for (const [at, operator] of operators.entries())
    if (operator instanceof RunningJoin) withoutPauses(operator.prepare(job.joinTables[at]));
  const runtimeFilters = runtimeFiltersOf(morsels, job.operators, buildSides, settings);
  const pace = { settings, control: new Control({ isCancelled: () => claims.isCancelled }) };
  const task = { stage, morsels, runtimeFilters, operators, claims, memoryLimit };
  for await (const segment of runSegments(task, pace)) answer(segment);
}

async function loadLibraries(expression: Expression): Promise<void> {
  const pending = [expression];
  for (const node of pending) {
    const library = 'settings' in node && 'name' in node && findFunction(node.name)?.library;
    if (library && !library.isLoaded) await library.load();
    for (const child of childrenOf(node)) pending.push(child);
  }
}

function morselsOf({ morsels, filesId }: Job): Morsels {
  switch (morsels.kind) {
    case 'resident':
      return residentMorselsOf(morsels);
    case 'partitions':
      return { ...morsels, contents: morsels.contents.map(adoptedPortion) };
    case 'source': {
      const { table } = morsels;
      if (filesId === undefined || table.storage.kind !== 'files') return morsels;
      const files = fileLists.get(filesId) ?? table.storage.files;
      fileLists.set(filesId, files);
      return { ...morsels, table: { ...table, storage: { ...table.storage, files } } };
    }
    case 'range':
      return morsels;
  }
}

function residentMorselsOf(morsels: ResidentMorsels): Morsels {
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
