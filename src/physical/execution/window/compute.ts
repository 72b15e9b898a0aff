import { calledDeclaration } from '../../../functions/bind.js';
import { boundCallOf } from '../../../functions/call-site.js';
import type { WindowCall } from '../../../logical/expression.js';
import { comparatorFor } from '../../../types/compare.js';
import type { DataType } from '../../../types/data-type.js';
import { type Reader, readerOf } from '../../../vector/access.js';
import { type Batch, BATCH_SIZE, selectColumns } from '../../../vector/batch.js';
import { takeRows } from '../../../vector/reshape.js';
import type { OrderKey, WindowColumn, WindowSink } from '../../plan.js';
import { PagedRows } from '../memory/paged-rows.js';
import { SpilledRows } from '../memory/spilled-rows.js';
import { ResultColumn, withResults } from '../result-columns.js';
import { sortRows } from '../sort/sort-rows.js';
import { framesOf, type Runs, runsEndingAt, runsOf, type SortedWindow } from './frames.js';
import { SlidingAggregate } from './sliding-aggregate.js';

/** Whole partitions are worked on together up to about this many rows, which stay in the cache. */
const CHUNK_ROWS = BATCH_SIZE;

export function windowKeysOf({ partitionBy, orderBy }: WindowSink): OrderKey[] {
  return [
    ...partitionBy.map((position) => ({ position, ascending: true, nullsFirst: true })),
    ...orderBy,
  ];
}

/** Sorts whole partitions by their keys and order, and computes each function in one pass. */
export function* computeWindow(sink: WindowSink, all: Batch): Generator<Batch> {
  const { partitionBy, orderBy, kept } = sink;
  const keys = windowKeysOf(sink);
  const types = all.columns.map(({ type }) => type);
  const { rows, sharedKeys } = yield* sortRows(all, keys);
  for (let start = 0, end = 0; start < rows.length; start = end) {
    end = partitionEnd(sharedKeys, Math.min(start + CHUNK_ROWS, rows.length), partitionBy.length);
    const shared = sharedKeys.subarray(start, end);
    const batch = takeRows(all, rows.subarray(start, end));
    const results = resultColumns(sink, () => ({
      orderBy,
      types,
      partitions: runsOf(shared, partitionBy.length),
      peers: runsOf(shared, keys.length),
      readerOf: (position) => readerOf(batch.columns[position]),
    }));
    yield* withResults(selectColumns(batch, kept), results);
  }
}

/** The same for sorted rows on disk, of which only a few pieces are in memory at a time. */
export function* computeSpilledWindow(
  sink: WindowSink,
  sorted: SpilledRows,
  types: readonly DataType[],
): Generator<Batch> {
  const { partitionBy, orderBy, kept } = sink;
  const keys = windowKeysOf(sink);
  const rows = new PagedRows(sorted);
  const runsBy = (own: readonly OrderKey[]) => {
    const readers = own.map(({ position }) => rows.readerOf(position));
    const comparators = own.map(({ position }) => comparatorFor(types[position]));
    return runsEndingAt((start) => {
      const key = readers.map((read) => read(start));
      const hasKey = (row: number) =>
        readers.every((read, at) => comparators[at](read(row), key[at]) === 0);
      let end = own.length === 0 ? sorted.tally.rowCount : start + 1;
      while (end < sorted.tally.rowCount && hasKey(end)) end++;
      return end;
    });
  };
  const results = resultColumns(sink, () => ({
    orderBy,
    types,
    partitions: runsBy(keys.slice(0, partitionBy.length)),
    peers: runsBy(keys),
    readerOf: (position) => rows.readerOf(position),
  }));
  let first = 0;
  for (const batch of sorted) {
    yield* withResults(selectColumns(batch, kept), results, first);
    first += batch.rowCount;
  }
}

function partitionEnd(sharedKeys: Int32Array, from: number, keyCount: number): number {
  let end = from;
  while (end < sharedKeys.length && sharedKeys[end] >= keyCount) end++;
  return end;
}

/** Each function goes through the rows at its own pace, and so has a window of its own. */
function resultColumns({ functions }: WindowSink, open: () => SortedWindow): ResultColumn[] {
  return functions.map(
    (column) => new ResultColumn(column.call, { result: resultReader(open(), column) }),
  );
}

/** Gives a function's result for each row, which must be asked for in order. */
function resultReader(window: SortedWindow, column: WindowColumn): Reader {
  const { call } = column;
  const operands = column.arguments.map((position) => window.readerOf(position));
  const frames = framesOf(window, column.start, column.end);
  if (call.kind === 'window') return partitionReader(window, call, operands, frames);
  const filter = column.filter === undefined ? undefined : window.readerOf(column.filter);
  const aggregate = new SlidingAggregate(call, operands, filter);
  return (row) => aggregate.over(frames.start(row), frames.end(row));
}

function partitionReader(
  { partitions, peers }: SortedWindow,
  call: WindowCall,
  operands: readonly Reader[],
  frames: Runs,
): Reader {
  const open = calledDeclaration(call, 'window').bind(boundCallOf(call));
  let [first, end] = [0, 0];
  let read: Reader = () => null;
  const partition = {
    size: 0,
    argument: (index: number, row: number) => operands[index](first + row),
    peerStart: (row: number) => peers.start(first + row) - first,
    peerEnd: (row: number) => peers.end(first + row) - first,
    frameStart: (row: number) => frames.start(first + row) - first,
    frameEnd: (row: number) => frames.end(first + row) - first,
  };
  return (row) => {
    if (row === end) {
      first = row;
      end = partitions.end(row);
      partition.size = end - first;
      read = open(partition);
    }
    return read(row - first);
  };
}
