import type { GroupBy } from '../plan/syntax/relation.js';
import { type Column, namedColumns, operandOf } from './column.js';
import type { DataFrame } from './data-frame.js';
import { count } from './functions/aggregate.js';
import { lit } from './functions/columns.js';

/** A DataFrame with its grouping keys, waiting for the aggregates. */
export class GroupedData {
  readonly #frame: DataFrame;
  readonly #keys: readonly Column[];

  /** @internal */
  constructor(frame: DataFrame, keys: readonly Column[]) {
    this.#frame = frame;
    this.#keys = keys;
  }

  /**
   * One row a group: the keys, then the aggregates.
   * @example df.groupBy('store').agg(F.sum('qty')) // SELECT store, sum(qty) … GROUP BY store
   */
  agg(...aggregates: readonly (Column | readonly Column[])[]): DataFrame {
    const columns = [...this.#keys, ...namedColumns(aggregates)];
    return this.#frame.derive((input, settings) => {
      const groupBy: GroupBy = {
        elements: this.#keys.map((key) => ({ kind: 'terms', terms: [operandOf(key, settings)] })),
        ordinals: false,
      };
      return {
        kind: 'select',
        input,
        items: columns.map((item) => item.toTerm(settings)),
        groupBy,
      };
    });
  }

  /** The keys, and the number of rows in a column named `count`. */
  count(): DataFrame {
    return this.agg(count(lit(1)).alias('count'));
  }
}
