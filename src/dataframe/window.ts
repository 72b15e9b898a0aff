import type { FrameBoundSyntax, FrameSyntax, WindowDefinition } from '../syntax/expression.js';
import type { Settings } from '../settings/settings.js';
import { wrongArgument } from './arguments.js';
import { type Column, type ColumnList, namedColumns, operandOf } from './column.js';
import { literalOf } from './values/literal.js';

interface Clauses {
  readonly partitionBy: readonly Column[];
  readonly orderBy: readonly Column[];
  readonly frame?: FrameSyntax;
}

/** What SQL writes after OVER. Each method gives a new window. */
export class WindowSpec {
  readonly #clauses: Clauses;

  /** @internal */
  constructor(clauses: Clauses) {
    this.#clauses = clauses;
  }

  partitionBy(...columns: ColumnList): WindowSpec {
    return new WindowSpec({ ...this.#clauses, partitionBy: namedColumns(columns) });
  }

  orderBy(...columns: ColumnList): WindowSpec {
    return new WindowSpec({ ...this.#clauses, orderBy: namedColumns(columns) });
  }

  /** @example rowsBetween(-2, Window.currentRow) // ROWS BETWEEN 2 PRECEDING AND CURRENT ROW */
  rowsBetween(start: number, end: number): WindowSpec {
    return this.#framed('rows', start, end);
  }

  /** As `rowsBetween`, with distances in the values of the sort key. */
  rangeBetween(start: number, end: number): WindowSpec {
    return this.#framed('range', start, end);
  }

  /** @internal */
  toDefinition(settings: Settings): WindowDefinition {
    const { partitionBy, orderBy, frame } = this.#clauses;
    return {
      partitionBy: partitionBy.map((column) => operandOf(column, settings)),
      orderBy: orderBy.map((column) => column.toSortTerm(settings)),
      frame,
    };
  }

  #framed(unit: FrameSyntax['unit'], start: number, end: number): WindowSpec {
    return new WindowSpec({
      ...this.#clauses,
      frame: { unit, start: boundAt(start), end: boundAt(end) },
    });
  }
}

function boundAt(distance: number): FrameBoundSyntax {
  if (distance === 0) return { kind: 'currentRow' };
  if (distance <= Number.MIN_SAFE_INTEGER) return { kind: 'unboundedPreceding' };
  if (distance >= Number.MAX_SAFE_INTEGER) return { kind: 'unboundedFollowing' };
  if (!Number.isInteger(distance))
    throw wrongArgument("A frame's bound", 'a whole number', distance);
  // Spark's column names show it so too: -2 FOLLOWING.
  return { kind: 'following', offset: literalOf(distance) };
}

const ALL_ROWS = new WindowSpec({ partitionBy: [], orderBy: [] });

/** Where a window starts: `Window.partitionBy('store').orderBy('day')`. */
export const Window = {
  unboundedPreceding: -Infinity,
  currentRow: 0,
  unboundedFollowing: Infinity,
  partitionBy: (...columns: ColumnList): WindowSpec => ALL_ROWS.partitionBy(...columns),
  orderBy: (...columns: ColumnList): WindowSpec => ALL_ROWS.orderBy(...columns),
  rowsBetween: (start: number, end: number): WindowSpec => ALL_ROWS.rowsBetween(start, end),
  rangeBetween: (start: number, end: number): WindowSpec => ALL_ROWS.rangeBetween(start, end),
} as const;
