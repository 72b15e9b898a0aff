import { internalError } from '../../../errors/spark-error.js';
import { compileExpression, type Evaluator } from '../../../functions/evaluate.js';
import type { Column, Expression } from '../../../logical/expression.js';
import { type Reader, readerOf } from '../../../vector/access.js';
import type { Batch } from '../../../vector/batch.js';
import type { Position } from '../../plan.js';

/** Finds columns in the batches of one stream. */
export type Layout = (column: Column) => Position;

const layouts = new WeakMap<readonly Column[], Layout>();

export function layoutOf(columns: readonly Column[]): Layout {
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

/** Evaluates expressions over the rows of a batch, with no generated code. */
export class RowProgram {
  /** The position that the evaluators read. */
  row = 0;
  readonly evaluators: readonly Evaluator[];
  readonly #inputs = new Map<Position, { read: Reader }>();

  constructor(expressions: readonly Expression[], layout: Layout) {
    const source = (column: Column): Evaluator => {
      const position = layout(column);
      const input: { read: Reader } = this.#inputs.get(position) ?? { read: () => null };
      this.#inputs.set(position, input);
      return () => input.read(this.row);
    };
    this.evaluators = expressions.map((expression) => compileExpression(expression, source));
  }

  load(batch: Batch): void {
    for (const [position, input] of this.#inputs) {
      input.read = readerOf(batch.columns[position], batch.rowCount);
    }
  }
}
