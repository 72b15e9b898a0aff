/** A table, a range or the partitions of a stage, cut into pieces that any thread can read in any order. */
import type { MalformedRecords } from '../../formats/format.js';
import type { RuntimeFilter } from '../../formats/runtime-filter.js';
import type { ScanFilter } from '../../logical/scan-filter.js';
import type { ScanHints } from '../../logical/scan-hints.js';
import { freeSpentArrays } from '../../platform/spent-arrays.js';
import { setting, type Settings } from '../../settings/settings.js';
import type { MemoryStorage, Snapshot } from '../../syntax/snapshot.js';
import { listSplits, readSplit } from '../../tables/scan.js';
import {
  type Batch,
  BATCHES_PER_MORSEL,
  countRows,
  MORSEL_SIZE,
  selectColumns,
  sequence,
} from '../../vector/batch.js';
import { splitBatch } from '../../vector/reshape.js';
import type { RangeSource, ScanSource, Stage } from '../plan.js';
import { finishPartition } from './memory/exchange.js';
import { PART_COUNT } from './memory/partitions.js';
import { divideRange, rangeBatches, rangeLength } from './operators/range.js';
import type { Piece, Resources } from './running.js';
import { startSink } from './start.js';

/** Plain data. The pieces are in the order of their rows. */
export type Morsels = { readonly rowCount: number } & (
  | {
      readonly kind: 'memory';
      readonly pieces: readonly Batch[];
      readonly ordinals: readonly number[];
    }
  | { readonly kind: 'range'; readonly pieces: readonly RangeSource[] }
  | {
      /** Each is finished by a sink of its own. */
      readonly kind: 'partitions';
      readonly pieces: readonly number[];
      readonly stage: Stage;
      readonly contents: readonly Piece[];
    }
  | {
      readonly kind: 'source';
      readonly pieces: readonly unknown[];
      readonly table: Snapshot;
      readonly ordinals: readonly number[];
      readonly filters: readonly ScanFilter[];
      readonly hints: ScanHints;
    }
);

/** What reading has met so far. */
export interface ScanLog {
  rowsRead: number;
  readonly losses: MalformedRecords[];
}

export async function divide(
  source: ScanSource | RangeSource,
  settings: Settings,
): Promise<Morsels> {
  const batchSize = setting(settings, 'kindling.batchSize');
  if (source.kind === 'range') {
    return { kind: 'range', pieces: divideRange(source, batchSize), rowCount: rangeLength(source) };
  }
  const { table, ordinals, filters, hints } = source;
  const { storage } = table;
  if (storage.kind === 'memory') {
    const pieces = piecesOf(storage, BATCHES_PER_MORSEL * batchSize);
    return { kind: 'memory', pieces, ordinals, rowCount: countRows(pieces) };
  }
  const pieces = await listSplits({ snapshot: table, ordinals, filters, settings });
  return {
    kind: 'source',
    pieces,
    table,
    ordinals,
    filters,
    hints,
    rowCount: storage.estimatedRowCount,
  };
}

export function partitionMorsels(stage: Stage, contents: readonly Piece[]): Morsels {
  const rowCount = countRows(contents.map(({ rows }) => rows));
  return { kind: 'partitions', pieces: [...sequence(PART_COUNT)], stage, contents, rowCount };
}

/** Where it can, the table's own array, by which workers know a table that they have seen. */
function piecesOf({ batches }: MemoryStorage, size: number): readonly Batch[] {
  if (batches.every(({ rowCount }) => rowCount <= size)) return batches;
  return batches.flatMap((batch) => [...splitBatch(batch, size)]);
}

/** How one thread reads the morsels of one pipeline. */
export interface MorselReading {
  readonly morsels: Morsels;
  readonly runtimeFilters: readonly RuntimeFilter[];
}

/** The rows of some pieces. The next index is asked for when the last piece has been consumed. */
export async function* readMorsels(
  reading: MorselReading,
  indexes: Iterable<number>,
  resources: Resources,
  log: ScanLog,
): AsyncGenerator<Batch> {
  for (const index of indexes) {
    for await (const batch of readPiece(reading, index, resources, log)) {
      if (reading.morsels.kind !== 'partitions') log.rowsRead += batch.rowCount;
      yield batch;
    }
    if (reading.morsels.rowCount >= MORSEL_SIZE) freeSpentArrays();
  }
}

function readPiece(
  { morsels, runtimeFilters }: MorselReading,
  index: number,
  resources: Resources,
  log: ScanLog,
) {
  const { settings } = resources;
  switch (morsels.kind) {
    case 'partitions':
      return finishPartition(morsels.contents, index, () => startSink(morsels.stage, resources, 1));
    case 'memory':
      return [selectColumns(morsels.pieces[index], morsels.ordinals)];
    case 'range':
      return rangeBatches(morsels.pieces[index], setting(settings, 'kindling.batchSize'));
    case 'source': {
      const { table, pieces, ordinals, filters } = morsels;
      return readSplit(
        pieces[index],
        { snapshot: table, ordinals, filters, settings },
        {
          ...morsels.hints,
          runtimeFilters: runtimeFilters.map((filter) => countingSkipped(filter, log)),
          onMalformed: (loss) => log.losses.push(loss),
        },
      );
    }
  }
}

function countingSkipped(filter: RuntimeFilter, log: ScanLog): RuntimeFilter {
  return {
    ...filter,
    select(batch) {
      const kept = filter.select(batch);
      if (kept) log.rowsRead += batch.rowCount - kept.length;
      return kept;
    },
  };
}
