import { internalError } from '../errors/spark-error.js';
import type { Column } from '../logical/expression.js';
import type { Position } from './plan.js';

/** Finds columns in the batches of one stream. */
export type ColumnLayout = (column: Column) => Position;

const layouts = new WeakMap<readonly Column[], ColumnLayout>();

export function columnLayoutOf(columns: readonly Column[]): ColumnLayout {
  let layout = layouts.get(columns);
  if (!layout) {
    const positions = new Map(columns.map(({ id }, position) => [id, position]));
    layout = ({ id, name }) => {
      const position = positions.get(id);
      if (position === undefined) throw internalError(`No input has the column ${name}#${id}.`);
      return position;
    };
    layouts.set(columns, layout);
  }
  return layout;
}
