import type { Area } from '../engine/protocol.js';

export interface Cell {
  readonly row: number;
  readonly column: number;
}

/** The rectangle between two cells. */
export function areaBetween(a: Cell, b: Cell): Area {
  return {
    top: Math.min(a.row, b.row),
    bottom: Math.max(a.row, b.row),
    left: Math.min(a.column, b.column),
    right: Math.max(a.column, b.column),
  };
}

export function isIn({ row, column }: Cell, { top, bottom, left, right }: Area): boolean {
  return row >= top && row <= bottom && column >= left && column <= right;
}

/** Where a key takes the cursor, as in a spreadsheet. `last` is the bottom right cell. */
export function cellAfter(
  event: KeyboardEvent,
  { row, column }: Cell,
  last: Cell,
  pageRows: number,
): Cell | undefined {
  const isFar = event.ctrlKey || event.metaKey;
  const step = isFar ? Infinity : 1;
  const moves: Partial<Record<string, readonly [number, number]>> = {
    ArrowUp: [-step, 0],
    ArrowDown: [step, 0],
    ArrowLeft: [0, -step],
    ArrowRight: [0, step],
    PageUp: [-pageRows, 0],
    PageDown: [pageRows, 0],
    ' ': [event.shiftKey ? -pageRows : pageRows, 0],
    Home: [isFar ? -Infinity : 0, -Infinity],
    End: [isFar ? Infinity : 0, Infinity],
  };
  const move = event.altKey ? undefined : moves[event.key];
  return (
    move && {
      row: clamped(row + move[0], last.row),
      column: clamped(column + move[1], last.column),
    }
  );
}

export function clamped(value: number, most: number): number {
  return Math.max(0, Math.min(value, most));
}
