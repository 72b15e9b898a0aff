/** The results of aggregates and window functions, put beside the columns of their rows. */
import { located } from '../../errors/spark-error.js';
import type { Expression } from '../../logical/expression.js';
import type { Value } from '../../types/value.js';
import { type Batch, BATCH_BYTES, BATCH_SIZE } from '../../vector/batch.js';
import { vectorOf } from '../../vector/build.js';
import { sliceBatch } from '../../vector/reshape.js';
import { type Sizer, sizerFor } from '../../vector/size.js';
import type { Vector } from '../../vector/vector.js';

/** It is asked for each row once, in order. */
export interface Results {
  result(row: number): Value;
}

export class ResultColumn {
  readonly #sizer: Sizer | undefined;
  /** Those that have been computed, and not yet taken. */
  #values: Value[] = [];
  #bytes = 0;

  constructor(
    private readonly call: Pick<Expression, 'type' | 'span'>,
    private readonly results: Results,
  ) {
    this.#sizer = sizerFor(call.type);
  }

  /** Computes up to `most` rows from `first` on, fewer if they are large, and tells how many. */
  prepare(first: number, most: number): number {
    const sizer = this.#sizer;
    if (!sizer) return most;
    located(this.call.span, () => this.#computeWhileSmall(first, most, sizer));
    return Math.min(most, this.#values.length);
  }

  take(first: number, count: number): Vector {
    const { type, span } = this.call;
    const sizer = this.#sizer;
    if (!sizer)
      return vectorOf(
        type,
        located(span, () => valuesFrom(this.results, first, count)),
      );
    const taken = this.#values;
    this.#values = taken.splice(count);
    this.#bytes = this.#values.reduce((bytes: number, value) => bytes + sizer(value), 0);
    return vectorOf(type, taken);
  }

  #computeWhileSmall(first: number, most: number, sizer: Sizer): void {
    const values = this.#values;
    while (values.length < most && this.#bytes < BATCH_BYTES) {
      const value = this.results.result(first + values.length);
      values.push(value);
      this.#bytes += sizer(value);
    }
  }
}

function valuesFrom(results: Results, first: number, count: number): Value[] {
  const values = new Array<Value>(count);
  for (let index = 0; index < count; index++) values[index] = results.result(first + index);
  return values;
}

/** The rows, which have no selection, with the results from `offset` on after their own columns. */
export function* withResults(
  rows: Batch,
  results: readonly ResultColumn[],
  offset = 0,
): Generator<Batch> {
  for (let first = 0; first < rows.rowCount;) {
    let rowCount = Math.min(BATCH_SIZE, rows.rowCount - first);
    for (const column of results) rowCount = column.prepare(offset + first, rowCount);
    const { columns } = sliceBatch(rows, first, first + rowCount);
    yield {
      columns: [...columns, ...results.map((column) => column.take(offset + first, rowCount))],
      rowCount,
    };
    first += rowCount;
  }
}
