/** The partitions, peers and frames of sorted rows. Rows count over all partitions here. */
import { readerOf } from '../../../vector/access.js';
import type { Batch } from '../../../vector/batch.js';
import type { OrderKey, WindowBound } from '../../plan.js';
import { orderComparator } from '../sort/order-comparator.js';

/** For each row, where the run of rows that share some keys with it starts and ends. */
export interface Runs {
  readonly starts: Int32Array;
  readonly ends: Int32Array;
}

export interface SortedWindow {
  readonly batch: Batch;
  readonly orderBy: readonly OrderKey[];
  readonly partitions: Runs;
  readonly peers: Runs;
}

export function runsOf(sharedKeys: Int32Array, keyCount: number): Runs {
  const { length } = sharedKeys;
  const starts = new Int32Array(length);
  const ends = new Int32Array(length);
  for (let row = 0; row < length; row++) {
    starts[row] = sharedKeys[row] < keyCount ? row : starts[row - 1];
  }
  for (let row = length - 1; row >= 0; row--) {
    ends[row] = row + 1 === length || sharedKeys[row + 1] < keyCount ? row + 1 : ends[row + 1];
  }
  return { starts, ends };
}

/** For each row, the first row of its frame, or the one after its last. Neither ever moves back. */
export function edgesOf(window: SortedWindow, bound: WindowBound, side: keyof Runs): Int32Array {
  const { partitions, peers } = window;
  switch (bound.kind) {
    case 'unbounded':
      return partitions[side];
    case 'peers':
      return peers[side];
    case 'rows': {
      const offset = bound.offset + (side === 'ends' ? 1 : 0);
      return partitions.starts.map((start, row) =>
        Math.max(start, Math.min(row + offset, partitions.ends[row])),
      );
    }
    case 'value':
      return valueEdges(window, bound.edge, side);
  }
}

function valueEdges(
  { batch, orderBy: [key], partitions }: SortedWindow,
  edge: number,
  side: keyof Runs,
): Int32Array {
  const keyAt = readerOf(batch.columns[key.position]);
  const edgeAt = readerOf(batch.columns[edge]);
  const compare = orderComparator(key, batch.columns[key.position].type);
  let next = 0;
  return partitions.starts.map((start, row) => {
    const value = edgeAt(row);
    for (next = Math.max(next, start); next < partitions.ends[row]; next++) {
      const order = compare(keyAt(next), value);
      if (order > 0 || (order === 0 && side === 'starts')) break;
    }
    return next;
  });
}
