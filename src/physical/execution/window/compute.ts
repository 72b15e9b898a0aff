import { calledDeclaration } from '../../../functions/bind.js';
import { boundCallOf } from '../../../functions/call-site.js';
import type { WindowCall } from '../../../logical/expression.js';
import { type Reader, readerOf } from '../../../vector/access.js';
import { type Batch, BATCH_SIZE, selectColumns } from '../../../vector/batch.js';
import { takeRows } from '../../../vector/reshape.js';
import type { WindowColumn, WindowSink } from '../../plan.js';
import { ResultColumn, withResults } from '../result-columns.js';
import { sortRows } from '../sort/sort-rows.js';
import { edgesOf, type Runs, runsOf, type SortedWindow } from './frames.js';
import { SlidingAggregate } from './sliding-aggregate.js';

/** Whole partitions are worked on together up to about this many rows, which stay in the cache. */
const CHUNK_ROWS = BATCH_SIZE;

/** Sorts whole partitions by their keys and order, and computes each function in one pass. */
export function* computeWindow(sink: WindowSink, all: Batch): Generator<Batch> {
  const { partitionBy, orderBy } = sink;
  const keys = [
    ...partitionBy.map((position) => ({ position, ascending: true, nullsFirst: true })),
    ...orderBy,
  ];
  const { rows, sharedKeys } = yield* sortRows(all, keys);
  for (let start = 0, end = 0; start < rows.length; start = end) {
    end = partitionEnd(sharedKeys, Math.min(start + CHUNK_ROWS, rows.length), partitionBy.length);
    const shared = sharedKeys.subarray(start, end);
    yield* computeChunk(sink, {
      batch: takeRows(all, rows.subarray(start, end)),
      orderBy,
      partitions: runsOf(shared, partitionBy.length),
      peers: runsOf(shared, keys.length),
    });
  }
}

function partitionEnd(sharedKeys: Int32Array, from: number, keyCount: number): number {
  let end = from;
  while (end < sharedKeys.length && sharedKeys[end] >= keyCount) end++;
  return end;
}

function computeChunk({ functions, kept }: WindowSink, window: SortedWindow): Generator<Batch> {
  return withResults(
    selectColumns(window.batch, kept),
    functions.map(
      (column) => new ResultColumn(column.call, { result: resultReader(window, column) }),
    ),
  );
}

/** Gives a function's result for each row, which must be asked for in order. */
function resultReader(window: SortedWindow, column: WindowColumn): Reader {
  const { call } = column;
  const read = (position: number) => readerOf(window.batch.columns[position]);
  const operands = column.arguments.map(read);
  const frames = {
    starts: edgesOf(window, column.start, 'starts'),
    ends: edgesOf(window, column.end, 'ends'),
  };
  if (call.kind === 'window') return partitionReader(window, call, operands, frames);
  const filter = column.filter === undefined ? undefined : read(column.filter);
  const aggregate = new SlidingAggregate(call, operands, filter);
  return (row) => aggregate.over(frames.starts[row], frames.ends[row]);
}

function partitionReader(
  { partitions, peers }: SortedWindow,
  call: WindowCall,
  operands: readonly Reader[],
  frames: Runs,
): Reader {
  const open = calledDeclaration(call, 'window').bind(boundCallOf(call));
  let first = -1;
  let read: Reader = () => null;
  const partition = {
    size: 0,
    argument: (index: number, row: number) => operands[index](first + row),
    peerStart: (row: number) => peers.starts[first + row] - first,
    peerEnd: (row: number) => peers.ends[first + row] - first,
    frameStart: (row: number) => frames.starts[first + row] - first,
    frameEnd: (row: number) => frames.ends[first + row] - first,
  };
  return (row) => {
    if (partitions.starts[row] !== first) {
      first = row;
      partition.size = partitions.ends[row] - first;
      read = open(partition);
    }
    return read(row - first);
  };
}
