/** The partitions, peers and frames of sorted rows. Rows count over all partitions here. */
import type { DataType } from '../../../types/data-type.js';
import type { Reader } from '../../../vector/access.js';
import type { OrderKey, Position, WindowBound } from '../../plan.js';
import { orderComparator } from '../sort/order-comparator.js';

/** Gives a row's edge. Rows are asked for in order, and no edge ever moves back. */
export type Edge = (row: number) => number;

/** For each row, where the run of rows that share some keys with it starts and ends. */
export interface Runs {
  readonly start: Edge;
  readonly end: Edge;
}

export interface SortedWindow {
  readonly orderBy: readonly OrderKey[];
  readonly types: readonly DataType[];
  readonly partitions: Runs;
  readonly peers: Runs;
  readerOf(position: Position): Reader;
}

/** `sharedKeys` has how many leading keys each row shares with the one before. */
export function runsOf(sharedKeys: Int32Array, keyCount: number): Runs {
  return runsEndingAt((start) => {
    let end = start + 1;
    while (end < sharedKeys.length && sharedKeys[end] >= keyCount) end++;
    return end;
  });
}

/** `endOf` gives the end of the run that starts at a row. */
export function runsEndingAt(endOf: (start: number) => number): Runs {
  let [start, end] = [0, 0];
  const reach = (row: number): void => {
    while (row >= end) end = endOf((start = end));
  };
  return { start: (row) => (reach(row), start), end: (row) => (reach(row), end) };
}

/** For each row, the first row of its frame and the one after its last. */
export function framesOf(window: SortedWindow, from: WindowBound, to: WindowBound): Runs {
  const end = edgeOf(window, to, 'end', window.partitions.end);
  // With ANSI off a bound can wrap around. The rows that follow must not lose their frames by it.
  return { start: edgeOf(window, from, 'start', end), end };
}

/** The search for a value stops at `limit`. */
function edgeOf(window: SortedWindow, bound: WindowBound, side: keyof Runs, limit: Edge): Edge {
  const { partitions, peers } = window;
  switch (bound.kind) {
    case 'unbounded':
      return partitions[side];
    case 'peers':
      return peers[side];
    case 'rows': {
      const offset = bound.offset + (side === 'end' ? 1 : 0);
      return (row) => Math.max(partitions.start(row), Math.min(row + offset, partitions.end(row)));
    }
    case 'value':
      return valueEdge(window, bound.edge, side, limit);
  }
}

function valueEdge(window: SortedWindow, edge: Position, side: keyof Runs, limit: Edge): Edge {
  const { partitions, orderBy, types } = window;
  const [keyAt, edgeAt] = [window.readerOf(orderBy[0].position), window.readerOf(edge)];
  const compare = orderComparator(orderBy[0], types[orderBy[0].position]);
  let next = 0;
  return (row) => {
    const [value, end] = [edgeAt(row), limit(row)];
    for (next = Math.max(next, partitions.start(row)); next < end; next++) {
      const order = compare(keyAt(next), value);
      if (order > 0 || (order === 0 && side === 'start')) break;
    }
    return next;
  };
}
