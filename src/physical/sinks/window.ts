import { located } from '../../errors/spark-error.js';
import { declarationOf } from '../../functions/bind.js';
import { boundCallOf } from '../../functions/call-site.js';
import type { Column, WindowCall } from '../../plan/expression.js';
import type { Value } from '../../types/value.js';
import { type Reader, readerOf } from '../../vector/access.js';
import { BATCH_SIZE, selectColumns } from '../../vector/batch.js';
import { vectorOf } from '../../vector/build.js';
import { concatenateBatches } from '../../vector/concatenate.js';
import { splitBatch, takeRows } from '../../vector/reshape.js';
import type { WindowColumn, WindowSink } from '../plan.js';
import type { RunningSink } from '../running.js';
import { sortRows } from '../sort/sort-rows.js';
import { edgesOf, type Runs, runsOf, type SortedWindow } from '../window/frames.js';
import { SlidingAggregate } from '../window/sliding-aggregate.js';
import { startCollect } from './collect.js';

/** Sorts by partition and order, and then computes each function in one pass over the rows. */
export function startWindow(
  { partitionBy, orderBy, functions, kept }: WindowSink,
  columns: readonly Column[],
): RunningSink {
  const collect = startCollect();
  return {
    ...collect,
    finish() {
      const all = concatenateBatches(
        columns.map(({ type }) => type),
        collect.finish(),
      );
      if (all.rowCount === 0) return [];
      const keys = [
        ...partitionBy.map((position) => ({ position, ascending: true, nullsFirst: true })),
        ...orderBy,
      ];
      const { rows, sharedKeys } = sortRows(all, keys);
      const window: SortedWindow = {
        batch: takeRows(all, rows),
        orderBy,
        partitions: runsOf(sharedKeys, partitionBy.length),
        peers: runsOf(sharedKeys, keys.length),
      };
      const readers = functions.map((column) => resultReader(window, column));
      return [...splitBatch(selectColumns(window.batch, kept), BATCH_SIZE)].map((batch, at) => {
        const results = functions.map(({ call }, which) => {
          const values = new Array<Value>(batch.rowCount);
          located(call.span, () => {
            for (let row = 0; row < values.length; row++)
              values[row] = readers[which](at * BATCH_SIZE + row);
          });
          return vectorOf(call.type, values);
        });
        return { ...batch, columns: [...batch.columns, ...results] };
      });
    },
  };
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
  const open = declarationOf(call, 'window').bind(boundCallOf(call));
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
