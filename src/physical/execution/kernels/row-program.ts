import { compileExpression, type Evaluator } from '../../../functions/evaluate.js';
import type { Column, Expression } from '../../../logical/expression.js';
import { type Reader, readerOf } from '../../../vector/access.js';
import type { Batch } from '../../../vector/batch.js';
import type { ColumnLayout } from '../../column-positions.js';
import type { Position } from '../../plan.js';

/** Evaluates expressions over the rows of a batch, with no generated code. */
export class RowProgram {
  /** The position that the evaluators read. */
  row = 0;
  readonly evaluators: readonly Evaluator[];
  readonly #inputs = new Map<Position, { read: Reader }>();

  constructor(expressions: readonly Expression[], layout: ColumnLayout) {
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
