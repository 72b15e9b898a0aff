/** Joins rows that no hash can divide, as those of one key: each block of the build side meets all the probe. */
import { setting, type Settings } from '../../../settings/settings.js';
import { valuesOf } from '../../../vector/access.js';
import { type Batch, selectColumns } from '../../../vector/batch.js';
import { concatenateBatches } from '../../../vector/concatenate.js';
import { applySelection, splitBatch } from '../../../vector/reshape.js';
import { constantVector } from '../../../vector/vector.js';
import type { HashJoin } from '../../plan.js';
import { HeldRows } from '../memory/held-rows.js';
import { Memory } from '../memory/memory.js';
import { SpilledRows } from '../memory/spilled-rows.js';
import { type Pausable, PAUSE, type Resources } from '../running.js';
import { flaggedRows, JOIN_FOOTPRINT, RunningJoin, tooManyMatches } from './hash-join.js';

/** What is known of a probe row's matches. Over the blocks, the greatest counts. */
const [NO_MATCH, UNKNOWN_MATCH, MATCH] = [0, 1, 2];

/** However low the limit, since each block costs a pass over the probe. */
const LEAST_BLOCK_BYTES = 2 ** 20;

export function* joinWithBlock(
  join: HashJoin,
  build: Batch,
  probe: SpilledRows,
  settings: Settings,
): Generator<Batch> {
  const running = new RunningJoin(join, build, settings);
  for (const piece of probe) {
    for (const batch of splitBatch(piece, setting(settings, 'kindling.batchSize')))
      yield* running.process(batch);
    yield PAUSE;
  }
  if (join.buildRows !== 'none') yield* running.buildRows();
}

export function* joinInBlocks(
  join: HashJoin,
  build: SpilledRows,
  probe: SpilledRows,
  { memory, settings }: Resources,
): Generator<Batch> {
  const { pairs, probeRows, buildRows, single } = join;
  const matches = new Uint8Array(probeRows === 'none' ? 0 : probe.tally.rowCount);
  const marking: HashJoin = {
    ...join,
    pairs: false,
    probeRows: 'marked',
    buildRows: 'none',
    probeOutput: [],
  };
  for (const block of blocksOf(build, join, memory)) {
    // The whole join raises the error for two matches within the block.
    if (single)
      for (const rows = joinWithBlock(join, block, probe, settings); !rows.next().done;)
        yield PAUSE;
    if (pairs || buildRows !== 'none')
      yield* joinWithBlock({ ...join, probeRows: 'none' }, block, probe, settings);
    if (probeRows !== 'none')
      yield* noteMatches(joinWithBlock(marking, block, probe, settings), matches, single);
  }
  if (probeRows !== 'none') yield* probeRowsOf(join, probe, matches);
}

function* blocksOf(build: SpilledRows, join: HashJoin, memory: Memory): Generator<Batch> {
  const types = join.build.input.columns.map(({ type }) => type);
  const held = new HeldRows(types, JOIN_FOOTPRINT, memory);
  for (const batch of build) {
    if (held.add(batch) || held.tally.size < LEAST_BLOCK_BYTES) continue;
    yield concatenateBatches(types, held.batches);
    held.release();
  }
  if (held.tally.rowCount > 0) yield concatenateBatches(types, held.batches);
  held.release();
}

/** `marks` has a row for each probe row, in order. */
function* noteMatches(marks: Iterable<Batch>, matches: Uint8Array, single: boolean): Pausable {
  let next = 0;
  for (const batch of marks) {
    for (const mark of batch.rowCount > 0 ? valuesOf(batch.columns[0]) : []) {
      if (single && mark && matches[next] === MATCH) throw tooManyMatches();
      matches[next] = Math.max(
        matches[next],
        mark === null ? UNKNOWN_MATCH : mark ? MATCH : NO_MATCH,
      );
      next++;
    }
    yield PAUSE;
  }
}

function* probeRowsOf(join: HashJoin, probe: SpilledRows, matches: Uint8Array): Generator<Batch> {
  const { probeOutput, probeRows, pairs, buildOutput, build } = join;
  let first = 0;
  for (const batch of probe) {
    const own = matches.subarray(first, (first += batch.rowCount));
    const flags = own.map((match) => +(match === MATCH));
    const validity = own.includes(UNKNOWN_MATCH)
      ? own.map((match) => +(match !== UNKNOWN_MATCH))
      : null;
    const { columns, rowCount } = applySelection(
      flaggedRows(selectColumns(batch, probeOutput), probeRows, flags, validity),
    );
    const padding = (pairs ? buildOutput : []).map((at) =>
      constantVector(build.input.columns[at].type, null, rowCount),
    );
    yield { columns: [...columns, ...padding], rowCount };
  }
}
